package io.rowlock.frontend.connection;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.rowlock.engine.thread.Futures;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.query.session.Connections;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A connection of a protocol that answers one request at a time, and in order. */
public abstract class SerialConnection extends ClientConnection {
  private boolean answering;

  protected SerialConnection(Channel channel, Connections registry, WireFormat format) {
    super(channel, registry, format);
  }

  /** Writes the frame's reply, unless that is an error: then it throws, or the future fails. */
  protected abstract CompletableFuture<Void> answer(Frame frame);

  /** Writes the reply of a request that failed, or that was {@linkplain #refuse refused}. */
  protected abstract void writeFailure(Throwable failure);

  /** Whether the last reply has been written, and the connection is to be closed. */
  protected abstract boolean isOver();

  @Override
  protected final boolean isReady() {
    return !answering;
  }

  /**
   * Like {@link #answer}, for a protocol in which a frame that is passed over may need no reply.
   */
  protected CompletableFuture<Void> answerUnread(RefusedFrame frame) {
    throw frame;
  }

  @Override
  protected final void start(Frame frame) {
    run(() -> answer(frame));
  }

  @Override
  protected final void refuse(RuntimeException failure) {
    run(
        () ->
            failure instanceof RefusedFrame frame
                ? answerUnread(frame)
                : CompletableFuture.failedFuture(failure));
  }

  private void run(Supplier<CompletableFuture<Void>> request) {
    answering = true;
    connection.requestStarted();
    CompletableFuture<Void> reply;
    try {
      reply = request.get();
    } catch (RuntimeException | Error failure) {
      reply = CompletableFuture.failedFuture(failure);
    }
    if (reply.isDone() && !reply.isCompletedExceptionally()) {
      answered(null);
    } else {
      Futures.onOutcome(reply, (done, failure) -> answered(failure));
    }
  }

  private void answered(@Nullable Throwable failure) {
    answering = false;
    connection.requestEnded();
    input.releaseRequestMemory();
    if (hasEnded()) {
      return;
    }
    if (failure != null) {
      writeFailure(failure);
    }
    if (isOver()) {
      closeAfter(Unpooled.EMPTY_BUFFER);
    } else {
      serve();
    }
  }
}
