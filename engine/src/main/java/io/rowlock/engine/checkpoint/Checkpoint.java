package io.rowlock.engine.checkpoint;

import io.rowlock.engine.log.LogPosition;
import io.rowlock.engine.tree.PageReclaimer;
import io.rowlock.engine.version.Version;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * One checkpoint, from when the committer begins it until it is durable, with how far its attempts
 * have come.
 */
final class Checkpoint {
  final Version version;
  final LogPosition logEnd;
  final CheckpointInterval interval;

  /** Whether to give all the free space back that can be, as the store is idle or was asked to. */
  final boolean tidy;

  /** The size of the log that it makes needless; see {@link Checkpoints#publish}. */
  final long logCost;

  /** The heap that it has yet to free. The checkpointer lowers it, and the committer reads it. */
  final AtomicLong unwrittenBytes;

  /** The version of a stalled checkpoint that this one stands in for, until that is unpinned. */
  @Nullable Version replacedVersion;

  PageReclaimer.@Nullable Round reclaimed;

  /** Whether the page map has taken in the interval. */
  boolean accounted;

  /** From when this is set, a superblock on the disk may name the checkpoint. */
  DataFile.@Nullable Prepared prepared;

  /** Whether the checkpoint before it has been let go. */
  boolean durable;

  Checkpointer.Remainder remainder = Checkpointer.Remainder.NOTHING;

  Checkpoint(
      Version version,
      LogPosition logEnd,
      CheckpointInterval interval,
      boolean tidy,
      @Nullable Checkpoint replaced) {
    this.version = version;
    this.logEnd = logEnd;
    this.interval = interval;
    this.tidy = tidy;
    this.logCost = interval.logCost + (replaced == null ? 0 : replaced.logCost);
    this.unwrittenBytes =
        new AtomicLong(
            interval.changedBytes + (replaced == null ? 0 : replaced.unwrittenBytes.get()));
    this.replacedVersion = replaced == null ? null : replaced.version;
  }

  /** Whether, after a failed attempt, a checkpoint of a later version can carry on its work. */
  boolean isReplaceable() {
    return accounted && prepared == null;
  }
}
