package io.rowlock.frontend.connection;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.util.concurrent.EventExecutor;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.thread.Futures;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.frame.FrameReader;
import io.rowlock.protocol.frame.Framing;
import io.rowlock.query.session.Connection;
import io.rowlock.sql.error.MemoryError;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What a client has sent and the server has not begun to answer. A large frame reserves its memory
 * as soon as its header has come. It belongs to the connection's event loop.
 */
public final class InputBuffer {
  /** A frame of up to so many bytes never waits for memory. */
  public static final int SMALL_FRAME_BYTES = 4096;

  /** While others wait for memory, a frame that has some must grow by so much in each interval. */
  static final int MIN_PROGRESS_BYTES = 64 * 1024;

  static final Duration PROGRESS_INTERVAL = Duration.ofSeconds(2);

  private final Connection connection;
  private final int copies;
  private final Runnable waitEnded;
  private final Deadline progress;
  private final Reservation backlog;
  private final FrameReader wire;

  /** The frames of a compressed message. They go before those of the wire. */
  private @Nullable FrameReader expanded;

  private @Nullable LargeFrame large;
  private Reservation requestMemory;
  private long keptBytes;

  InputBuffer(Connection connection, WireFormat format, EventExecutor loop, Runnable waitEnded) {
    this.connection = connection;
    this.copies = format.copies();
    this.waitEnded = waitEnded;
    progress = new Deadline(loop);
    wire = new FrameReader(format.framing());
    backlog = connection.memory().open(MemoryUse.BACKLOG);
    requestMemory = connection.memory().open(MemoryUse.INPUT);
  }

  /** That of the frame which was taken last. Parsing may add to it. */
  public Reservation requestMemory() {
    return requestMemory;
  }

  /** Hands that over, for a request that goes on while later frames are read. */
  public Reservation takeRequestMemory() {
    Reservation taken = requestMemory;
    requestMemory = connection.memory().open(MemoryUse.INPUT);
    return taken;
  }

  /** For a request that goes on in later frames: so much of its memory outlasts each of them. */
  public void keepRequestMemory(long bytes) {
    keptBytes = bytes;
  }

  /** Puts frames before all others. The request's memory covers them, and is kept for them. */
  public void addExpanded(FrameReader frames) {
    expanded = frames;
  }

  /** Removes the bytes that follow the last frame on the wire. */
  public ByteBuf drain() {
    expanded = null;
    return Unpooled.copiedBuffer(wire.take(Integer.MAX_VALUE));
  }

  /** The caller still releases the buffer. */
  void add(ByteBuf arrived) {
    if (large != null) {
      large.fill(arrived);
    }
    wire.add(arrived);
  }

  /**
   * The next frame, if it has all arrived. Fails as the protocol's {@link Framing} does, or with
   * {@link RefusedFrame}.
   */
  @Nullable Frame next(long maxBytes) {
    if (large == null) {
      FrameReader source = source();
      int size = source.nextPayloadBytes(maxBytes);
      boolean loggedIn = connection.principal() != null;
      if (size > maxBytes) {
        // The framing has let it through, so a client that is known is told once it has sent it
        // all.
        if (!loggedIn) {
          throw MemoryError.PACKET_TOO_LARGE.error();
        }
        large = new LargeFrame(source.takeHeader(), size);
        startReading(large, MemoryError.PACKET_TOO_LARGE.error());
      } else if (size <= SMALL_FRAME_BYTES || !loggedIn) {
        // Without a login a header sets no memory aside. Such frames are small, and count as they
        // come.
        return source.next(maxBytes);
      } else {
        reserveFor(new LargeFrame(source.takeHeader(), size), (long) copies * size);
      }
    }
    LargeFrame whole = requireNonNull(large);
    if (whole.missing() > 0) {
      return null;
    }
    large = null;
    progress.clear();
    return whole.finish();
  }

  /** For when the frame that was taken last has been answered. */
  void releaseRequestMemory() {
    if (expanded != null && expanded.size() == 0) {
      expanded = null;
    }
    requestMemory.resize(
        Math.min(requestMemory.bytes(), expanded == null ? keptBytes : expanded.capacity()));
  }

  /** The bytes that have been read ahead, without those of a large frame that is next. */
  int queuedBytes() {
    return wire.size();
  }

  boolean isWithinFrame() {
    return large != null || wire.size() > 0;
  }

  boolean isWaitingForMemory() {
    return large != null && large.isWaiting();
  }

  /** For when all that can be answered has been. */
  void countBacklog() {
    backlog.record(wire.capacity());
  }

  void close() {
    large = null;
    expanded = null;
    progress.close();
  }

  private FrameReader source() {
    return expanded != null && expanded.size() > 0 ? expanded : wire;
  }

  private void reserveFor(LargeFrame frame, long bytes) {
    large = frame;
    Futures.onOutcome(
        CompletableFuture.completedFuture(frame)
            .thenCompose(
                same -> {
                  connection.requirePossible(bytes);
                  return requestMemory.growWhenFree(
                      requestMemory.bytes() + bytes, connection.home());
                })
            .thenRun(frame::admit),
        (admitted, failure) -> {
          if (large == frame) {
            startReading(frame, failure);
          }
        });
  }

  private void startReading(LargeFrame frame, @Nullable Throwable refusal) {
    if (refusal != null) {
      refuse(frame, refusal);
    }
    frame.fill(source().take(frame.missing()));
    if (refusal == null && frame.missing() > 0) {
      watchProgress(frame);
    }
    waitEnded.run();
  }

  /** A client that stops half way would keep the memory from others until its read time-out. */
  private void watchProgress(LargeFrame frame) {
    int enough = Math.max(0, frame.missing() - MIN_PROGRESS_BYTES);
    progress.set(
        PROGRESS_INTERVAL,
        () -> {
          if (frame.missing() > enough && connection.memory().isContended()) {
            refuse(
                frame,
                MemoryError.NO_ROOM.error(
                    "the request was slow to arrive while others waited for its memory. It has not run, and can be sent again"));
          } else if (frame.missing() > 0) {
            watchProgress(frame);
          }
        });
  }

  private void refuse(LargeFrame frame, Throwable reason) {
    frame.refuse(reason);
    releaseRequestMemory();
  }
}
