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
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out checkpoints, one at a time, on a background thread.
 *
 * <p>A checkpoint that meets a full disk or an exhausted heap can be run again, and goes on where
 * it stopped. So each step either changes nothing until it has allocated all that it needs, or
 * takes its work off a list as it goes.
 */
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

  /** Out of the page map, and to be retired once a checkpoint without them is durable. */
  private final ArrayList<PageReclaimer.Dead> reclaimed = new ArrayList<>(0);

  /** What is still to be taken apart. */
  private List<PageReclaimer.Dead> pending;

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
    this.pending = data.manifest().dead();
    this.durable = versions.pinForCheckpoint();
  }

  /**
   * @param wantedBytes how much the file should shrink even if it is not half empty; 0 as a rule
   */
  Remainder run(Checkpoint checkpoint, long wantedBytes, Runnable onProgress) {
    if (!checkpoint.accounted) {
      account(checkpoint);
    }
    if (checkpoint.prepared == null) {
      TreeWriter.write(
          reader,
          checkpoint.version.forest().trees().stream().map(Tree::root).toList(),
          (runs, freedHeapBytes) -> {
            data.pageMap().addAll(runs);
            checkpoint.unwrittenBytes.addAndGet(-freedHeapBytes);
            onProgress.run();
          });
      checkpoint.prepared = data.prepare(checkpoint.version, pending, checkpoint.logEnd);
    }
    data.switchTo(checkpoint.prepared);

    // Only now is the checkpoint before needless, with its pages and its log.
    if (!checkpoint.durable) {
      versions.retire(reclaimed);
      versions.unpin(durable);
      durable = checkpoint.version;
      checkpoint.durable = true;
    }
    versions.reclaim();
    log.trimBefore(checkpoint.logEnd);
    data.pages().shrink(checkpoint.tidy ? 0 : 2 * budgetBytes);

    if (!pending.isEmpty()) {
      return new Remainder(true, List.of());
    }
    if (!checkpoint.tidy) {
      compactionBoundary = 0;
      return Remainder.NOTHING;
    }
    return planCompaction((int) (wantedBytes / data.pages().pageBytes()));
  }

  /** Brings the page map up to the interval's end, but for the nodes yet to be written. */
  private void account(Checkpoint checkpoint) {
    CheckpointInterval interval = checkpoint.interval;
    PageMap map = data.pageMap();
    map.takeAll(interval.spilled);
    for (Iterator<TreeLink> nodes = interval.replaced.iterator(); nodes.hasNext(); nodes.remove()) {
      TreeLink node = nodes.next();
      if (node.isWritten()) {
        map.remove(node.pointer());
      } else {
        // A stalled checkpoint never came to it.
        checkpoint.unwrittenBytes.addAndGet(-node.unwrittenBytes());
      }
    }
    if (checkpoint.reclaimed == null) {
      int budget = (int) Math.min(MAX_RECLAIMED_LINKS, budgetBytes / 4 / TreeLink.HEAP_BYTES);
      checkpoint.reclaimed =
          PageReclaimer.run(reader, pending, interval.dropped, budget - reclaimed.size());
    }
    pending = checkpoint.reclaimed.pending();
    List<PageReclaimer.Dead> done = checkpoint.reclaimed.done();
    reclaimed.ensureCapacity(reclaimed.size() + done.size());
    for (int i = done.size() - 1; i >= 0; i--) {
      if (done.get(i).link().isWritten()) {
        map.remove(done.get(i).link().pointer());
      }
      reclaimed.add(done.remove(i));
    }
    if (checkpoint.replacedVersion != null) {
      // No superblock names it, so the pages that only it reached can be used again at once.
      versions.unpin(checkpoint.replacedVersion);
      checkpoint.replacedVersion = null;
    }
    versions.reclaim();
    checkpoint.accounted = true;
  }

  /**
   * Starts when the file is more than half empty or pages are wanted back, and goes on while each
   * round gains something.
   */
  private Remainder planCompaction(int wantedPages) {
    BitSet taken = data.pages().space().takenPages();
    if (compactionBoundary == 0) {
      int used = taken.cardinality();
      if (wantedPages > 0) {
        // The slack is for the copies of inner nodes, which are needed before the old ones are
        // free.
        compactionBoundary =
            Math.max(taken.length() - wantedPages, used + used / 64 + COMPACTION_SLACK_PAGES);
      } else if (taken.length() - used > used + 2 * COMPACTION_SLACK_PAGES) {
        compactionBoundary = used + used / 4 + COMPACTION_SLACK_PAGES;
      } else {
        return Remainder.NOTHING;
      }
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
