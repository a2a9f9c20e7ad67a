package io.rowlock.engine.log;

import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.disk.DiskFile;
import io.rowlock.engine.disk.StorageException;
import java.util.List;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the log from a checkpoint on, and leaves it ready for appending.
 *
 * <p>A record is written only after the one before it was synced. So a bad record that no later
 * commit follows is a torn write that nobody was told of, and is erased; one that a later commit
 * follows was once durable, and is damage.
 */
public final class LogReplay {
  private static final Logger LOG = LoggerFactory.getLogger(LogReplay.class);

  /** Applies commits, in order. */
  @FunctionalInterface
  public interface Target {
    /** Reads exactly one commit from the input. */
    void apply(long commit, RecordInput input);
  }

  private final Disk disk;
  private final UUID store;
  private final Target target;
  private long nextCommit;

  /** Just past the last good record. */
  private LogPosition end;

  /** Where the last good record starts, in the same segment; the end if there is none. */
  private long lastRecordOffset;

  /** Where the bytes that follow the last good record stop, in the same segment. */
  private long debrisEnd;

  private LogReplay(Disk disk, UUID store, LogPosition start, long lastCommit, Target target) {
    this.disk = disk;
    this.store = store;
    this.target = target;
    this.nextCommit = lastCommit + 1;
    this.end = start;
    this.lastRecordOffset = start.offset();
  }

  /** Replays the commits after {@code lastCommit}, which ends at {@code start}; returns the end. */
  public static LogPosition run(
      Disk disk, UUID store, LogPosition start, long lastCommit, Target target) {
    List<Long> segments = Segment.list(disk);
    long newest = segments.stream().reduce(start.segment(), Math::max);
    LogReplay replay = new LogReplay(disk, store, start, lastCommit, target);
    for (long number = start.segment(); number <= newest; number++) {
      if (!segments.contains(number)) {
        throw new StorageException(
            StorageException.Reason.CORRUPT,
            "The log file " + Segment.nameOf(number) + " is missing from the data folder");
      }
      replay.read(number, number == start.segment() ? start.offset() : Segment.HEADER_BYTES);
    }
    replay.secureEnd();
    for (long number : segments) {
      if (number < start.segment() || number > replay.end.segment()) {
        disk.delete(Segment.nameOf(number));
      }
    }
    disk.delete(Segment.UNFINISHED_NAME);
    disk.syncFolder();
    return replay.end;
  }

  private void read(long number, long from) {
    try (Segment segment = Segment.open(disk, store, number)) {
      RecordInput input = new RecordInput(segment);
      long offset = from;
      RecordHeader header = input.enterRecord(offset);
      while (header != null && header.firstCommit() == nextCommit) {
        for (int i = 0; i < header.commits(); i++) {
          target.apply(nextCommit++, input);
        }
        if (input.position() != offset + RecordHeader.BYTES + header.bodyBytes()) {
          throw input.damaged("the record's length does not match its commits");
        }
        lastRecordOffset = offset;
        offset += header.recordBytes();
        end = new LogPosition(number, offset);
        header = input.enterRecord(offset);
      }
      long zeros = input.startOfZeros(offset);
      if (number == end.segment()) {
        debrisEnd = zeros;
      }
      if (input.hasCommitAfter(nextCommit, offset, zeros)) {
        boolean here = header == null && zeros > offset && debrisEnd == end.offset();
        throw damage(here ? new LogPosition(number, offset) : end);
      }
    }
  }

  private StorageException damage(LogPosition at) {
    try (DiskFile file = disk.open(Segment.nameOf(at.segment()))) {
      return StorageException.corrupt(
          file.name(),
          at.offset(),
          "commit " + nextCommit + " cannot be read, though later commits follow it");
    }
  }

  /**
   * The last record may be only in the kernel's cache, if the process died before its sync or the
   * sync failed. Nobody may see its rows before it is durable, so it is written and synced again.
   */
  private void secureEnd() {
    try (Segment segment = Segment.open(disk, store, end.segment())) {
      if (lastRecordOffset < end.offset()) {
        new RecordInput(segment).rewrite(lastRecordOffset, end.offset());
        segment.file().sync();
      }
      if (debrisEnd > end.offset()) {
        LOG.info(
            "Dropping an unfinished write at offset {} of {}", end.offset(), segment.file().name());
        segment.erase(end.offset(), debrisEnd);
      }
    }
  }
}
