package io.rowlock.engine.checkpoint;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.log.Log;
import io.rowlock.engine.page.PageMap;
import io.rowlock.engine.tree.Compaction;
import io.rowlock.engine.tree.PageReclaimer;
import io.rowlock.engine.tree.Tree;
import io.rowlock.engine.tree.TreeLink;
import io.rowlock.engine.tree.TreeReader;
import io.rowlock.engine.tree.TreeWriter;
import io.rowlock.engine.version.Version;
import io.rowlock.engine.version.Versions;
import java.util.BitSet;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries out checkpoints, one at a time, on a background thread. */
final class Checkpointer {
  private static final Logger LOG = LoggerFactory.getLogger(Checkpointer.class);

  /** Bounds a checkpoint's time and memory, however much was dropped. */
  private static final int MAX_RECLAIMED_LINKS = 1 << 16;

  /** A file with fewer free pages than this is not worth compacting. */
  private static final int COMPACTION_SLACK_PAGES = 64;

  /**
   * What a checkpoint left for the next.
   *
   * @param again whether another should follow at once
   * @param moves what to rewrite before it, so that the file can shrink
   */
  record Remainder(boolean again, List<Compaction.Move> moves) {
    static final Remainder NOTHING = new Remainder(false, List.of());
  }

  private final DataFile data;
  private final TreeReader reader;
  private final Versions versions;
  private final Log log;
  private final long budgetBytes;
  private final PageReclaimer reclaimer;

  /** The version that recovery would start from. */
  private Version durable;

  /** The page from which a compaction under way empties the file; 0 if there is none. */
  private int compactionBoundary;

  private int pagesPastBoundary;

  Checkpointer(DataFile data, TreeReader reader, Versions versions, Log log, long budgetBytes) {
    this.data = data;
    this.reader = reader;
    this.versions = versions;
    this.log = log;
    this.budgetBytes = budgetBytes;
    this.reclaimer = new PageReclaimer(reader, data.manifest().dead());
    this.durable = versions.pinForCheckpoint();
  }

  /** If the disk is full, the checkpoint can be run again and goes on where it stopped. */
  Remainder run(Checkpoint checkpoint, Runnable onProgress) {
    if (checkpoint.reclaimed == null) {
      checkpoint.reclaimed = account(checkpoint.interval);
    }
    List<PageReclaimer.Dead> reclaimed = checkpoint.reclaimed;
    TreeWriter.write(
        reader,
        checkpoint.version.forest().trees().stream().map(Tree::root).toList(),
        (runs, freedHeapBytes) -> {
          runs.forEach(data.pageMap()::add);
          checkpoint.unwrittenBytes.addAndGet(-freedHeapBytes);
          onProgress.run();
        });
    data.store(checkpoint.version, reclaimer.pending(), checkpoint.logEnd);

    // Only now is the checkpoint before needless, with its pages and its log.
    versions.retire(reclaimed);
    versions.unpin(durable);
    durable = checkpoint.version;
    log.trimBefore(checkpoint.logEnd);
    data.pages().shrink(checkpoint.tidy ? 0 : 2 * budgetBytes);

    if (!data.manifest().dead().isEmpty()) {
      return new Remainder(true, List.of());
    }
    if (!checkpoint.tidy) {
      compactionBoundary = 0;
      return Remainder.NOTHING;
    }
    return planCompaction();
  }

  /** Brings the page map up to the interval's end, but for the nodes yet to be written. */
  private List<PageReclaimer.Dead> account(CheckpointInterval interval) {
    PageMap map = data.pageMap();
    map.addAll(interval.spilled);
    interval.replaced.forEach(node -> map.remove(node.pointer()));
    int budget = (int) Math.min(MAX_RECLAIMED_LINKS, budgetBytes / 4 / TreeLink.HEAP_BYTES);
    List<PageReclaimer.Dead> reclaimed = reclaimer.advance(interval.dropped, budget);
    for (PageReclaimer.Dead dead : reclaimed) {
      if (dead.link().isWritten()) {
        map.remove(dead.link().pointer());
      }
    }
    return reclaimed;
  }

  /** Starts when the file is more than half empty, and goes on while each round gains something. */
  private Remainder planCompaction() {
    BitSet taken = data.pages().space().takenPages();
    if (compactionBoundary == 0) {
      int used = taken.cardinality();
      if (taken.length() - used <= used + 2 * COMPACTION_SLACK_PAGES) {
        return Remainder.NOTHING;
      }
      compactionBoundary = used + used / 4 + COMPACTION_SLACK_PAGES;
      pagesPastBoundary = Integer.MAX_VALUE;
    }
    taken.clear(0, compactionBoundary);
    if (taken.isEmpty() || taken.cardinality() >= pagesPastBoundary) {
      compactionBoundary = 0;
      return Remainder.NOTHING;
    }
    pagesPastBoundary = taken.cardinality();
    try {
      return new Remainder(
          true, Compaction.plan(reader, durable.forest(), compactionBoundary, budgetBytes / 4));
    } catch (StorageException e) {
      LOG.warn("The data file cannot be compacted. {}", e.getMessage());
      compactionBoundary = 0;
      return Remainder.NOTHING;
    }
  }
}
