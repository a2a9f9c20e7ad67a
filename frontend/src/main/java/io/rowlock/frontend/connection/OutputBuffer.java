package io.rowlock.frontend.connection;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.WriteBufferWaterMark;
import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.query.exec.ExecutionError;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The frames that a connection has yet to send. They gather in one buffer until it is flushed, and
 * whatever the socket does not take at once counts as a backlog. It belongs to the connection's
 * event loop.
 */
public final class OutputBuffer {
  /** So much is worth sending though more is to come. */
  private static final int FULL_BYTES = 32 * 1024;

  private static final int INITIAL_BYTES = 512;

  /** More goes in pieces, which are freed one by one and so show that the client is reading. */
  private static final int PIECE_BYTES = 128 * 1024;

  /** What Netty keeps for a write that is pending. */
  private static final int OVERHEAD_BYTES = 512;

  private final Channel channel;
  private final WriteBufferWaterMark window;
  private final MemoryAccount memory;
  private final Reservation unsent;
  private final Runnable onProgress;
  private final Runnable dueFlush = this::flushAsDue;
  private UnaryOperator<ByteBuf> encoder = UnaryOperator.identity();
  private @Nullable ByteBuf gathered;
  private @Nullable CompletableFuture<Void> waiter;
  private boolean flushIsDue;
  private boolean closed;

  /**
   * @param onProgress is run when a backlog begins, and whenever the client has taken some of it
   */
  OutputBuffer(
      Channel channel, WriteBufferWaterMark window, MemoryAccount memory, Runnable onProgress) {
    this.channel = channel;
    this.window = window;
    this.memory = memory;
    this.unsent = memory.open(MemoryUse.BACKLOG);
    this.onProgress = onProgress;
    channel.config().setWriteBufferWaterMark(window);
  }

  /** The connection's, for what is on its way here. */
  public MemoryAccount memory() {
    return memory;
  }

  /** Where to write whole frames, until the caller returns to the loop. Nobody else releases it. */
  public ByteBuf frames() {
    if (closed) {
      return Unpooled.buffer();
    }
    if (gathered == null) {
      gathered = channel.alloc().ioBuffer(INITIAL_BYTES);
    }
    return gathered;
  }

  /** From now on passes all frames through the encoder, which takes them over. */
  public void encodeWith(UnaryOperator<ByteBuf> agreed) {
    encoder = agreed;
  }

  /** Whether the client keeps up with what it is sent. */
  public boolean hasRoom() {
    if (gathered != null && gathered.readableBytes() >= FULL_BYTES) {
      flush();
    }
    return !closed && channel.isWritable();
  }

  /** Completes once it does, and fails if the connection closes first. One waiter at a time. */
  public CompletableFuture<Void> whenRoom() {
    if (hasRoom()) {
      return CompletableFuture.completedFuture(null);
    }
    if (closed) {
      return CompletableFuture.failedFuture(ExecutionError.INTERRUPTED.error());
    }
    waiter = new CompletableFuture<>();
    return waiter;
  }

  /** A failure to write reaches the pipeline's handler, or closes the channel. */
  public void flush() {
    ByteBuf frames = gathered;
    if (frames != null) {
      gathered = null;
      write(encoder.apply(frames));
    }
  }

  /**
   * Flushes once the loop has served its other connections that are ready. A write wakes a client
   * and runs much of the kernel, so writes between requests would leave each request a cold cache.
   */
  public void flushSoon() {
    if (gathered != null && !flushIsDue) {
      flushIsDue = true;
      channel.eventLoop().execute(dueFlush);
    }
  }

  /** Takes over many bytes, and sends them after those that have gathered. */
  public void send(ByteBuf frames) {
    flush();
    if (closed) {
      frames.release();
    } else {
      write(encoder.apply(frames));
    }
  }

  boolean hasBacklog() {
    return unsent.bytes() > 0;
  }

  /** To be called when the channel has become writable. */
  void wake() {
    CompletableFuture<Void> waiting = waiter;
    if (waiting != null && channel.isWritable()) {
      waiter = null;
      waiting.complete(null);
    }
  }

  /** Sends what has gathered, and discards whatever is written later. */
  void close() {
    try {
      flush();
    } finally {
      closed = true;
      if (waiter != null) {
        waiter.completeExceptionally(ExecutionError.INTERRUPTED.error());
      }
    }
  }

  private void flushAsDue() {
    flushIsDue = false;
    flush();
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private void write(ByteBuf bytes) {
    if (bytes.readableBytes() > PIECE_BYTES) {
      writeInPieces(bytes);
      return;
    }
    long weight = (long) bytes.capacity() + OVERHEAD_BYTES;
    // The usual write is taken at once, and needs no promise. A failure reaches the pipeline.
    channel.writeAndFlush(bytes, channel.voidPromise());
    if (channel.bytesBeforeUnwritable() < channel.config().getWriteBufferHighWaterMark()) {
      writeCounted(Unpooled.EMPTY_BUFFER, weight);
    }
  }

  private void writeInPieces(ByteBuf bytes) {
    try {
      while (bytes.isReadable() && channel.isActive()) {
        int size = Math.min(PIECE_BYTES, bytes.readableBytes());
        writeCounted(channel.alloc().ioBuffer(size, size).writeBytes(bytes, size), size);
      }
    } finally {
      // The client could make nothing of what follows half a message.
      if (bytes.isReadable()) {
        closed = true;
        Channels.close(channel);
      }
      bytes.release();
    }
  }

  private void writeCounted(ByteBuf bytes, long weight) {
    boolean begins = !hasBacklog();
    unsent.record(unsent.bytes() + weight);
    channel
        .config()
        .setWriteBufferWaterMark(
            memory.isScarce(MemoryUse.BACKLOG) ? WriteBufferWaterMark.DEFAULT : window);
    if (begins) {
      onProgress.run();
    }
    channel
        .writeAndFlush(bytes)
        .addListener(ChannelFutureListener.CLOSE_ON_FAILURE)
        .addListener(
            written -> {
              unsent.record(unsent.bytes() - weight);
              onProgress.run();
            });
  }
}
