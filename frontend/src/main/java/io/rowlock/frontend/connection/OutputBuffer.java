package io.rowlock.frontend.connection;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.rowlock.protocol.x.Compression;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.memory.ClientAccount;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The frames that a connection has yet to send. They gather in one buffer until it is flushed. */
public final class OutputBuffer {
  /** So much is worth sending though more is to come. */
  private static final int FULL_BYTES = 32 * 1024;

  private static final int INITIAL_BYTES = 512;

  private final Channel channel;
  private final ClientAccount memory;
  private final Sender sender;
  private final Runnable dueFlush = this::flushAsDue;
  private @Nullable ByteBuf gathered;
  private @Nullable Compression compression;
  private @Nullable CompletableFuture<Void> waiter;
  private boolean flushIsDue;
  private boolean closed;

  public OutputBuffer(Channel channel, ClientAccount memory) {
    this.channel = channel;
    this.memory = memory;
    this.sender = new Sender(channel, memory::hold, memory::release);
  }

  /** Where its unsent bytes are counted. */
  public ClientAccount memory() {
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

  public void compressWith(Compression agreed) {
    compression = agreed;
  }

  /** Whether the client keeps up with what it is sent. */
  public boolean hasRoom() {
    if (gathered != null && gathered.readableBytes() >= FULL_BYTES) {
      flush();
    }
    return channel.isWritable();
  }

  /** Completes once it does, and fails if the connection closes first. One waiter at a time. */
  public CompletableFuture<Void> whenRoom() {
    if (closed) {
      return CompletableFuture.failedFuture(ExecutionError.INTERRUPTED.error());
    }
    waiter = new CompletableFuture<>();
    return waiter;
  }

  /** To be called when the channel has become writable. */
  public void wake() {
    CompletableFuture<Void> waiting = waiter;
    if (waiting != null && channel.isWritable()) {
      waiter = null;
      waiting.complete(null);
    }
  }

  /** A failure to write reaches the pipeline's handler. */
  public void flush() {
    ByteBuf frames = gathered;
    if (frames != null) {
      gathered = null;
      sender.send(compressed(frames));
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

  /** Takes over many whole frames, and sends them after those that have gathered. */
  public void send(ByteBuf frames) {
    flush();
    if (closed) {
      frames.release();
    } else {
      sender.send(compressed(frames));
    }
  }

  /** Sends what has gathered, and discards whatever is written later. */
  public void close() {
    flush();
    closed = true;
    if (waiter != null) {
      waiter.completeExceptionally(ExecutionError.INTERRUPTED.error());
    }
  }

  private void flushAsDue() {
    flushIsDue = false;
    flush();
  }

  private ByteBuf compressed(ByteBuf frames) {
    if (compression == null || !Compression.isWorthwhile(frames.readableBytes())) {
      return frames;
    }
    try {
      ByteBuf out =
          frames.isDirect() ? channel.alloc().ioBuffer() : Unpooled.buffer(frames.readableBytes());
      compression.compress(frames, out);
      return out;
    } finally {
      frames.release();
    }
  }
}
