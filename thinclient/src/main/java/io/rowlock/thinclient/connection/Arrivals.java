package io.rowlock.thinclient.connection;

import io.netty.channel.Channel;
import io.rowlock.protocol.thin.ThinFrameDecoder;
import io.rowlock.query.memory.ClientAccount;
import io.rowlock.query.memory.Parcel;
import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.query.variable.Variable;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers a connection's large frames. In the queue of frames each is stood for by its head, so
 * that small ones need no wrapper.
 */
final class Arrivals {
  private final Channel channel;
  private final ClientAccount memory;
  private final Consumer<String> drop;
  private final GlobalVariables globals;
  private final Queue<Parcel> whole = new ArrayDeque<>(0);
  private @Nullable Parcel arriving;
  private @Nullable Future<?> timer;

  /**
   * @param drop closes the connection, for a reason
   */
  Arrivals(Channel channel, ClientAccount memory, Consumer<String> drop, GlobalVariables globals) {
    this.channel = channel;
    this.memory = memory;
    this.drop = drop;
    this.globals = globals;
  }

  /** Returns the frame's head if this was its last piece. */
  byte @Nullable [] add(ThinFrameDecoder.Piece piece) {
    if (!channel.isActive()) {
      return null;
    }
    Parcel parcel = arriving != null ? arriving : memory.newParcel(piece.frameBytes());
    parcel.add(piece.bytes());
    if (parcel.missing() > 0) {
      arriving = parcel;
      if (timer == null) {
        watch(parcel);
      }
      return null;
    }
    arriving = null;
    stopWatching();
    whole.add(parcel);
    return parcel.head();
  }

  /** Hands over what the next of the queue stands for; null if that is a small frame itself. */
  @Nullable Parcel parcelOf(byte[] frame) {
    Parcel first = whole.peek();
    return first != null && first.head() == frame ? whole.remove() : null;
  }

  void close() {
    stopWatching();
    whole.forEach(Parcel::close);
    if (arriving != null) {
      arriving.close();
    }
  }

  private void watch(Parcel parcel) {
    int missing = parcel.missing();
    long seconds = globals.settings().number(Variable.MYSQLX_READ_TIMEOUT);
    timer =
        channel
            .eventLoop()
            .schedule(
                () -> {
                  if (parcel.missing() == missing && channel.config().isAutoRead()) {
                    drop.accept("it paused within a frame for " + seconds + " seconds");
                  } else {
                    watch(parcel);
                  }
                },
                seconds,
                TimeUnit.SECONDS);
  }

  private void stopWatching() {
    if (timer != null) {
      timer.cancel(false);
      timer = null;
    }
  }
}
