package io.rowlock.engine.checkpoint;

import io.rowlock.engine.log.LogPosition;
import io.rowlock.engine.tree.PageReclaimer;
import io.rowlock.engine.version.Version;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One checkpoint, from when the committer begins it until it is durable. */
final class Checkpoint {
  final Version version;
  final LogPosition logEnd;
  final CheckpointInterval interval;

  /** Whether to give all the free space back that can be, as the store is idle or was asked to. */
  final boolean tidy;

  /** The heap that it has yet to free. The checkpointer lowers it, and the committer reads it. */
  final AtomicLong unwrittenBytes;

  /** What its first attempt took apart, to be retired once it is durable. */
  @Nullable List<PageReclaimer.Dead> reclaimed;

  Checkpoint(Version version, LogPosition logEnd, CheckpointInterval interval, boolean tidy) {
    this.version = version;
    this.logEnd = logEnd;
    this.interval = interval;
    this.tidy = tidy;
    this.unwrittenBytes = new AtomicLong(interval.changedBytes);
  }
}
