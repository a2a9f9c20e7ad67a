package io.rowlock.engine.log;

import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.disk.StorageException;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Appends records. The committer owns it, but for {@link #trimBefore}.
 *
 * <p>The next segment is filled with zeros in the background, so that a commit's sync changes no
 * file metadata. Segments start small and double, which keeps a new or quiet store small.
 */
public final class Log implements AutoCloseable {
  private static final int MAX_BUFFER_BYTES = 1 << 20;
  private static final int MAX_FIRST_SEGMENT_BYTES = 256 << 10;

  /** A record of more than this part of a segment extends the file instead of leaving a gap. */
  private static final int LARGE_RECORD_DIVISOR = 8;

  private final Disk disk;
  private final UUID store;
  private final int maxSegmentBytes;
  private final Executor background;
  private final RecordOutput output;
  private Segment segment;
  private long offset;
  private @Nullable CompletableFuture<Void> nextSegment;

  /** Opens the log at the end that {@link LogReplay} found. */
  public Log(Disk disk, UUID store, LogPosition end, int maxSegmentBytes, Executor background) {
    this.disk = disk;
    this.store = store;
    this.maxSegmentBytes = maxSegmentBytes;
    this.background = background;
    this.output = new RecordOutput(Math.min(MAX_BUFFER_BYTES, maxSegmentBytes));
    this.segment = Segment.open(disk, store, end.segment());
    this.offset = end.offset();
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
   * Writes one record and syncs it. If the disk is full the log is as it was before. After any
   * other failure the record may or may not be durable, and nothing more may be appended.
   */
  public void append(long firstCommit, int commits, long bodyBytes, Consumer<RecordOutput> body) {
    RecordHeader header = new RecordHeader(firstCommit, bodyBytes, commits);
    if (nextSegment != null && nextSegment.isDone()) {
      succeeds(nextSegment);
    }
    int room = segment.preallocatedBytes();
    if (offset + Math.min(header.recordBytes(), room / LARGE_RECORD_DIVISOR) > room) {
      advance();
    }
    try {
      output.write(segment, offset, header, body);
    } catch (StorageException e) {
      if (e.reason() == StorageException.Reason.DISK_FULL) {
        erase(header);
      }
      throw e;
    }
    // The commits become durable here. Only after this may anybody see them or hear of them.
    segment.file().sync();
    offset += header.recordBytes();
    if (nextSegment == null && offset > segment.preallocatedBytes() / 2) {
      nextSegment = prepareNext();
    }
  }

  private void erase(RecordHeader header) {
    try {
      segment.erase(offset, offset + header.recordBytes());
    } catch (StorageException e) {
      throw new StorageException(
          StorageException.Reason.IO_FAILURE, "Cannot undo a write. " + e.getMessage(), e);
    }
  }

  public LogPosition end() {
    return new LogPosition(segment.number(), offset);
  }

  /** Deletes the segments that a durable checkpoint has made needless. Any thread. */
  public void trimBefore(LogPosition position) {
    for (long number : Segment.list(disk)) {
      if (number < position.segment()) {
        disk.delete(Segment.nameOf(number));
      }
    }
  }

  private void advance() {
    CompletableFuture<Void> prepared = nextSegment;
    nextSegment = null;
    // If the disk was full back then, it may not be now.
    if (prepared == null || !succeeds(prepared)) {
      createAfter(segment);
    }
    Segment full = segment;
    segment = Segment.open(disk, store, full.number() + 1);
    offset = Segment.HEADER_BYTES;
    full.close();
  }

  private CompletableFuture<Void> prepareNext() {
    Segment current = segment;
    return CompletableFuture.runAsync(() -> createAfter(current), background);
  }

  private void createAfter(Segment previous) {
    int bytes = (int) Math.min(maxSegmentBytes, 2L * previous.preallocatedBytes());
    Segment.create(disk, store, previous.number() + 1, bytes);
  }

  /** False if the disk was full; any other failure is thrown. */
  private static boolean succeeds(CompletableFuture<Void> preparation) {
    try {
      preparation.join();
      return true;
    } catch (CompletionException e) {
      if (!(e.getCause() instanceof StorageException failure)) {
        throw e;
      }
      if (failure.reason() != StorageException.Reason.DISK_FULL) {
        throw failure;
      }
      return false;
    }
  }

  @Override
  public void close() {
    if (nextSegment != null) {
      // Recovery deletes an unused segment, whole or not; it only must not be in the making.
      nextSegment.exceptionally(failure -> null).join();
    }
    segment.close();
  }
}
