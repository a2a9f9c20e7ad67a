package io.rowlock.engine.store;

import io.rowlock.engine.checkpoint.Checkpoints;
import io.rowlock.engine.checkpoint.DataFile;
import io.rowlock.engine.checkpoint.Superblock;
import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.log.Log;
import io.rowlock.engine.log.LogPosition;
import io.rowlock.engine.log.LogReplay;
import io.rowlock.engine.log.RecordInput;
import io.rowlock.engine.row.PageMissListener;
import io.rowlock.engine.tree.Edit;
import io.rowlock.engine.tree.Forest;
import io.rowlock.engine.tree.RowCache;
import io.rowlock.engine.tree.TreeReader;
import io.rowlock.engine.version.Versions;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/**
 * An open store's parts.
 *
 * @param editBudgetBytes the heap past which one batch spills its nodes
 */
record StoreParts(
    DataFile data,
    TreeReader reader,
    Versions versions,
    Log log,
    Checkpoints checkpoints,
    CommitQueue queue,
    CommitFeed feed,
    List<ChangedKeys> changedKeys,
    DiskReserve reserve,
    long editBudgetBytes) {

  /** Loads the last checkpoint and replays the log over it. If this throws, nothing stays open. */
  static StoreParts recover(Disk disk, StoreOptions options, RowCache rows, Executor background) {
    DataFile data = DataFile.open(disk, options.pageBytes(), options.logSegmentBytes());
    try {
      return recover(disk, data, options, rows, background);
    } catch (RuntimeException | Error e) {
      data.close();
      throw e;
    }
  }

  private static StoreParts recover(
      Disk disk, DataFile data, StoreOptions options, RowCache rows, Executor background) {
    long beganNanos = System.nanoTime();
    Superblock start = data.superblock();
    Forest forest = data.forest();
    TreeReader reader = new TreeReader(data.pages(), options.nodeCacheBytes(), rows);
    CommitQueue queue = new CommitQueue();
    Versions versions =
        new Versions(
            data.pages().space(),
            options.snapshotBytes(),
            start.generation(),
            start.commit(),
            forest,
            queue::wake);

    // The tail's nodes were within the budget before, so replay as a rule needs no room on disk.
    Replay replay =
        new Replay(
            new Edit(reader, forest, start.generation() + 1, 2 * options.changedNodeBytes()));
    LogPosition end = LogReplay.run(disk, start.store(), start.log(), start.commit(), replay);

    Log log = new Log(disk, start.store(), start.log(), end, options.logSegmentBytes(), background);

    Checkpoints.Limits limits =
        new Checkpoints.Limits(options.changedNodeBytes(), options.logTailBytes());
    Checkpoints checkpoints =
        new Checkpoints(data, reader, versions, log, limits, background, queue::wake);
    if (replay.lastCommit > 0) {
      checkpoints.publish(replay.edit.finish(), replay.lastCommit, replay.logCost);
      LoggerFactory.getLogger(Store.class)
          .info(
              "Recovered from an unclean stop: replayed {} commit(s) from the log in {} ms",
              replay.lastCommit - start.commit(),
              TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - beganNanos));
    }
    return new StoreParts(
        data,
        reader,
        versions,
        log,
        checkpoints,
        queue,
        new CommitFeed(
            () ->
                new VersionSnapshot(
                    versions, reader, versions.retainCurrent(), PageMissListener.NONE),
            versions.current().commit(),
            options.changedNodeBytes() / 2),
        new CopyOnWriteArrayList<>(),
        new DiskReserve(disk, data.pages(), checkpoints, options.logSegmentBytes() / 2),
        options.changedNodeBytes() / 3);
  }

  /** Applies the log's whole tail in one edit. */
  private static final class Replay implements LogReplay.Target {
    final Edit edit;
    long lastCommit;
    long logCost;

    Replay(Edit edit) {
      this.edit = edit;
    }

    @Override
    public void apply(long commit, RecordInput input) {
      logCost += WriteSet.replay(input, edit, commit);
      lastCommit = commit;
    }
  }
}
