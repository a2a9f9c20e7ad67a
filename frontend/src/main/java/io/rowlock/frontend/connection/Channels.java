package io.rowlock.frontend.connection;

import io.netty.channel.Channel;
import org.slf4j.LoggerFactory;

/** Closes channels for callers that do not wait for it. */
public final class Channels {
  private Channels() {}

  /** A failure to close is logged, and not lost with its future. */
  public static void close(Channel channel) {
    channel
        .close()
        .addListener(
            closed -> {
              if (!closed.isSuccess()) {
                LoggerFactory.getLogger(Channels.class)
                    .debug("Could not close {}", channel, closed.cause());
              }
            });
  }
}
