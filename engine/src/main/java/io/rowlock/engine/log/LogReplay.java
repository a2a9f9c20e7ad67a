package io.rowlock.engine.log;

import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.disk.DiskFile;
import io.rowlock.engine.disk.StorageException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Reads the log from a checkpoint on, and leaves it ready for appending.
 *
 * <p>A record is written only after the one before it was synced. So a bad or missing record was
 * once durable, and is damage, if a later commit follows it or the {@link HighWaterMark} lies past
 * it. Any other is taken for a torn write that nobody was told of: it is copied aside and erased.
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

  /** Bytes of a segment that follow the last good record. */
  private record Debris(long segment, long from, long until) {}

  private final List<Debris> debris = new ArrayList<>();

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
        throw new StorageException(StorageException.Reason.CORRUPT, missing(number));
      }
      replay.read(number, number == start.segment() ? start.offset() : Segment.HEADER_BYTES);
    }
    replay.requireMarkedCommits(newest);
    replay.secureEnd();
    replay.debris.forEach(replay::discard);
    for (long number : segments) {
      if (number < start.segment() || number > replay.end.segment()) {
        disk.delete(Segment.nameOf(number));
      }
    }
    disk.delete(Segment.UNFINISHED_NAME);
    disk.syncFolder();
    return replay.end;
  }

  private static String missing(long segment) {
    return "The log file " + Segment.nameOf(segment) + " is missing from the data folder";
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
        debris.clear();
        header = input.enterRecord(offset);
      }
      long zeros = input.startOfZeros(offset);
      if (zeros > offset) {
        debris.add(new Debris(number, offset, zeros));
      }
      if (input.hasCommitAfter(nextCommit, offset, zeros)) {
        boolean here = header == null && zeros > offset && debris.size() == 1;
        throw damage(
            here ? new LogPosition(number, offset) : end, "though later commits follow it");
      }
    }
  }

  private void requireMarkedCommits(long newestSegment) {
    HighWaterMark mark = HighWaterMark.read(disk, store);
    if (mark == null || mark.commit() < nextCommit) {
      return;
    }
    String loss =
        "though the commits up to %d were durable. To start without those after %d, remove %s"
            .formatted(mark.commit(), nextCommit - 1, HighWaterMark.NAME);
    throw mark.segment() > newestSegment
        ? new StorageException(
            StorageException.Reason.CORRUPT, missing(mark.segment()) + ", " + loss)
        : damage(
            debris.isEmpty() ? end : new LogPosition(debris.get(0).segment, debris.get(0).from),
            loss);
  }

  private StorageException damage(LogPosition at, String evidence) {
    try (DiskFile file = disk.open(Segment.nameOf(at.segment()))) {
      return StorageException.corrupt(
          file.name(), at.offset(), "commit " + nextCommit + " cannot be read, " + evidence);
    }
  }

  /**
   * The last record may be only in the kernel's cache, if the process died before its sync or the
   * sync failed. Nobody may see its rows before it is durable, so it is written and synced again.
   */
  private void secureEnd() {
    if (lastRecordOffset < end.offset()) {
      try (Segment segment = Segment.open(disk, store, end.segment())) {
        new RecordInput(segment)
            .copy(lastRecordOffset, end.offset(), segment.file(), lastRecordOffset);
        segment.file().sync();
      }
    }
  }

  private void discard(Debris bytes) {
    try (Segment segment = Segment.open(disk, store, bytes.segment)) {
      LOG.warn(
          "Dropping {} bytes at offset {} of {}, after commit {}. They are a write that a crash cut short, or else damage to the last commits. {}",
          bytes.until - bytes.from,
          bytes.from,
          segment.file().name(),
          nextCommit - 1,
          keepCopy(segment, bytes));
      segment.erase(bytes.from, bytes.until);
    }
  }

  /** Returns a sentence that says where the copy is. */
  private String keepCopy(Segment segment, Debris bytes) {
    String name = "dropped-" + Segment.nameOf(bytes.segment) + "-" + bytes.from;
    try (DiskFile copy = disk.create(name)) {
      new RecordInput(segment).copy(bytes.from, bytes.until, copy, 0);
      copy.sync();
    } catch (StorageException e) {
      if (e.reason() != StorageException.Reason.DISK_FULL) {
        throw e;
      }
      disk.delete(name);
      return "The disk has no room for a copy";
    }
    disk.syncFolder();
    return "A start keeps a copy in " + name;
  }
}
