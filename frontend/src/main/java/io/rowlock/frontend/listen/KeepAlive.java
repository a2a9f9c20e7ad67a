package io.rowlock.frontend.listen;

import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelOption;
import io.netty.channel.socket.nio.NioChannelOption;
import java.time.Duration;
import jdk.net.ExtendedSocketOptions;

/**
 * Has the operating system close a connection whose client has vanished without a word, which frees
 * its locks. Left alone, that takes over two hours.
 */
public final class KeepAlive {
  /** Six probes a second apart, after as long a silence. */
  public static final Duration SHORTEST = Duration.ofSeconds(12);

  public static final Duration LONGEST = Duration.ofHours(12);

  private static final int PROBES = 6;

  private KeepAlive() {}

  /**
   * Probes after half the time, and spreads the probes over the other half. A system that lacks
   * these options keeps its own times.
   *
   * @param time zero for no probes
   */
  static void apply(ChannelConfig socket, Duration time) {
    if (time.isZero()) {
      return;
    }
    int seconds = (int) time.toSeconds();
    int interval = seconds / 2 / PROBES;
    socket.setOption(ChannelOption.SO_KEEPALIVE, true);
    socket.setOption(
        NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPIDLE), seconds - PROBES * interval);
    socket.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPINTERVAL), interval);
    socket.setOption(NioChannelOption.of(ExtendedSocketOptions.TCP_KEEPCOUNT), PROBES);
  }
}
