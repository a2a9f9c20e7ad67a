package io.rowlock.engine.log;

import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.disk.DiskFile;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.thread.BackgroundTask;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Appends records. The committer owns it, but for {@link #trimBefore}.
 *
 * <p>The next segment is filled with zeros in the background, so that a commit's sync changes no
 * file metadata. Segments start small and double, which keeps a new or quiet store small. If no
 * next segment can be had, the current one grows.
 */
public final class Log implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Log.class);

  private static final int MAX_BUFFER_BYTES = 1 << 20;
  private static final int MAX_FIRST_SEGMENT_BYTES = 256 << 10;

  /** A record of more than this part of a segment extends the file instead of leaving a gap. */
  private static final int LARGE_RECORD_DIVISOR = 8;

  /** A segment takes at most this part of the disk's free space, if that is not below the least. */
  private static final int FREE_SPACE_DIVISOR = 8;

  private static final int MIN_SEGMENT_BYTES = 64 << 10;

  /** The high-water mark moves in steps of this size, so that small commits share its write. */
  private static final int MARK_STEP_BYTES = 4 << 10;

  private final Disk disk;
  private final UUID store;
  private final int maxSegmentBytes;
  private final Executor background;
  private final RecordOutput output;
  private final @Nullable DiskFile markFile;
  private Segment segment;
  private long offset;
  private @Nullable BackgroundTask nextSegment;

  /** Where a record whose writing failed would have ended; 0 if there is none. */
  private long unfinishedEnd;

  private LogPosition marked = new LogPosition(0, 0);
  private boolean markHasFailed;

  /** Belongs to whoever trims. */
  private long oldestSegment;

  /** Opens the log from a checkpoint's position to the end that {@link LogReplay} found. */
  public Log(
      Disk disk,
      UUID store,
      LogPosition start,
      LogPosition end,
      int maxSegmentBytes,
      Executor background) {
    this.disk = disk;
    this.store = store;
    this.maxSegmentBytes = maxSegmentBytes;
    this.background = background;
    this.output = new RecordOutput(Math.min(MAX_BUFFER_BYTES, maxSegmentBytes));
    this.segment = Segment.open(disk, store, end.segment());
    this.offset = end.offset();
    this.oldestSegment = start.segment();
    this.markFile = HighWaterMark.openFile(disk);
  }

  /** Makes the log of a new store, and returns its start. */
  public static LogPosition create(Disk disk, UUID store, int maxSegmentBytes) {
    Segment.create(disk, store, 1, Math.min(MAX_FIRST_SEGMENT_BYTES, maxSegmentBytes));
    return new LogPosition(1, Segment.HEADER_BYTES);
  }

  /** Whether a file of this name is a part of a log. */
  public static boolean isFileNamed(String name) {
    return Segment.isName(name) || name.equals(Segment.UNFINISHED_NAME);
  }

  public static boolean existsOn(Disk disk) {
    return !Segment.list(disk).isEmpty();
  }

  /**
   * Writes one record and syncs it. After an I/O failure the record may or may not be durable, and
   * nothing more may be appended. After any other, call {@link #eraseUnfinished}.
   */
  public void append(long firstCommit, int commits, long bodyBytes, Consumer<RecordOutput> body) {
    RecordHeader header = new RecordHeader(firstCommit, bodyBytes, commits);
    int room = segment.preallocatedBytes();
    if (offset + Math.min(header.recordBytes(), room / LARGE_RECORD_DIVISOR) > room) {
      advance();
    } else if (nextSegment == null && offset > room / 2) {
      Segment current = segment;
      nextSegment = BackgroundTask.start(background, () -> createAfter(current), () -> {});
    } else if (nextSegment != null && nextSegment.isDone()) {
      throwIfFatal(nextSegment.await());
    }
    unfinishedEnd = offset + header.recordBytes();
    output.write(segment, offset, header, body);
    // The commits become durable here. Only after this may anybody see them or hear of them.
    segment.file().sync();
    offset = unfinishedEnd;
    unfinishedEnd = 0;
  }

  /** Durably takes back what a failed {@link #append} wrote, if it wrote anything. */
  public void eraseUnfinished() {
    try {
      if (unfinishedEnd > 0) {
        segment.erase(offset, unfinishedEnd);
        unfinishedEnd = 0;
      }
    } catch (StorageException e) {
      throw new StorageException(
          StorageException.Reason.IO_FAILURE, "Cannot undo a write. " + e.getMessage(), e);
    }
  }

  /** Moves the {@link HighWaterMark} to the last commit that was appended, if that is due. */
  public void markDurable(long commit) {
    boolean newSegment = marked.segment() != segment.number();
    if (markFile == null || (!newSegment && offset - marked.offset() < MARK_STEP_BYTES)) {
      return;
    }
    try {
      new HighWaterMark(store, commit, segment.number()).writeTo(markFile);
      if (newSegment) {
        // One sync for each segment, so that even after a power cut its loss is noticed.
        markFile.sync();
      }
    } catch (StorageException e) {
      // The commit is durable all the same.
      if (!markHasFailed) {
        LOG.warn("The loss of the log's end may go unnoticed. {}", e.getMessage());
      }
      markHasFailed = true;
    }
    marked = end();
  }

  public LogPosition end() {
    return new LogPosition(segment.number(), offset);
  }

  /** Deletes the segments that a durable checkpoint has made needless. One thread at a time. */
  public void trimBefore(LogPosition position) {
    for (; oldestSegment < position.segment(); oldestSegment++) {
      disk.delete(Segment.nameOf(oldestSegment));
    }
  }

  private void advance() {
    Throwable failure = nextSegment == null ? null : nextSegment.await();
    throwIfFatal(failure);
    Segment full = segment;
    try {
      // What was lacking back then may not be now.
      if (nextSegment == null || failure != null) {
        createAfter(full);
      }
      segment = Segment.open(disk, store, full.number() + 1);
    } catch (StorageException e) {
      throwIfFatal(e);
      return;
    }
    offset = Segment.HEADER_BYTES;
    nextSegment = null;
    full.close();
  }

  private void createAfter(Segment previous) {
    long affordable = Math.max(MIN_SEGMENT_BYTES, disk.freeBytes() / FREE_SPACE_DIVISOR);
    long bytes = Math.min(Math.min(maxSegmentBytes, affordable), 2L * previous.preallocatedBytes());
    Segment.create(disk, store, previous.number() + 1, (int) bytes);
  }

  /** Passes over a lack of room, handles or heap. */
  private static void throwIfFatal(@Nullable Throwable failure) {
    if (failure instanceof StorageException e && e.reason() == StorageException.Reason.IO_FAILURE) {
      throw e;
    }
  }

  @Override
  public void close() {
    if (nextSegment != null) {
      // Recovery deletes an unused segment, whole or not; it only must not be in the making.
      nextSegment.await();
    }
    try (markFile) {
      segment.close();
    }
  }
}
