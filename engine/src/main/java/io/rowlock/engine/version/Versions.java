package io.rowlock.engine.version;

import io.rowlock.engine.page.FreeSpace;
import io.rowlock.engine.page.PagePointer;
import io.rowlock.engine.tree.Forest;
import io.rowlock.engine.tree.PageReclaimer;
import io.rowlock.engine.tree.TreeLink;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The versions in use, and the dead nodes and values that they still reach.
 *
 * <p>Version {@code g} reaches a link exactly if {@code birth <= g < death}. A dead link is held by
 * the newest version that reaches it. When that version goes, the link passes to the next older one
 * if that reaches it too, and is otherwise freed. So an old snapshot pins only what it can read. A
 * checkpoint pins its version just as a snapshot does, for as long as recovery might start from it.
 *
 * <p>Readers take no latch. All else runs under this object's monitor, on the committer's or the
 * checkpointer's thread. Each step allocates before it changes anything, so a method that runs out
 * of heap can be called again.
 */
public final class Versions {
  /** A released version that held less than this is reclaimed only with the next commit. */
  private static final long WORTH_WAKING_BYTES = 256 << 10;

  private final FreeSpace space;
  private final Runnable wakeCommitter;
  private final long budgetBytes;
  private final TreeMap<Long, Version> inUse = new TreeMap<>();
  private final Queue<Version> released = new MpscUnboundedAtomicArrayQueue<>(256);
  private volatile Version current;
  private long checkpointGeneration;

  /** The heap that versions hold for snapshots alone. */
  private long snapshotBytes;

  public Versions(
      FreeSpace space,
      long budgetBytes,
      long generation,
      long commit,
      Forest forest,
      Runnable wakeCommitter) {
    this.space = space;
    this.wakeCommitter = wakeCommitter;
    this.budgetBytes = budgetBytes;
    this.current = new Version(generation, commit, forest);
    inUse.put(generation, current);
  }

  /** The newest version. Only the committer, who replaces it, may read it without retaining it. */
  public Version current() {
    return current;
  }

  public Version retainCurrent() {
    while (true) {
      Version version = current;
      if (version.tryRetain()) {
        return version;
      }
    }
  }

  public void release(Version version) {
    if (version.release()) {
      released.add(version);
      // Read without the latch: at worst the pages wait for the next commit.
      if (version.heldBytes >= WORTH_WAKING_BYTES) {
        wakeCommitter.run();
      }
    }
  }

  /** Makes a forest the newest, and retires the links that died with its making. */
  public synchronized void publish(
      long generation, long commit, Forest forest, List<TreeLink> dead) {
    Version previous = current;
    Version next = new Version(generation, commit, forest);
    previous.held.ensureCapacity(previous.held.size() + dead.size());
    inUse.put(generation, next);
    current = next;
    holdAll(previous, dead);
    release(previous);
    reclaim();
  }

  /** Retires links whose death became known only later, and empties the list. */
  public synchronized void retire(List<PageReclaimer.Dead> dead) {
    while (!dead.isEmpty()) {
      PageReclaimer.Dead last = dead.get(dead.size() - 1);
      hold(newestBefore(last.death()), last.link());
      dead.remove(dead.size() - 1);
    }
  }

  /** Pins the newest version for a checkpoint, which never loses it to the budget. */
  public synchronized Version pinForCheckpoint() {
    Version version = retainCurrent();
    version.checkpointPins++;
    checkpointGeneration = version.generation();
    return version;
  }

  /** What only the version reached is freed by the next {@link #reclaim}. */
  public synchronized void unpin(Version version) {
    release(version);
    if (--version.checkpointPins == 0) {
      snapshotBytes += version.heldBytes;
    }
  }

  /**
   * Frees what only released versions reached, and gives up snapshots while past the budget.
   * Returns how much less heap is held for snapshots than before.
   */
  public synchronized long reclaim() {
    long before = snapshotBytes;
    for (Version version = released.peek(); version != null; version = released.peek()) {
      remove(version);
      released.remove();
    }
    while (snapshotBytes > budgetBytes) {
      remove(
          inUse.values().stream()
              .filter(version -> version.checkpointPins == 0)
              .max(Comparator.comparingLong(version -> version.heldBytes))
              .orElseThrow());
    }
    return before - snapshotBytes;
  }

  public synchronized long snapshotBytes() {
    return snapshotBytes;
  }

  /** The runs that the newest forest has let go of, but that older versions still reach. */
  public synchronized List<PagePointer> retiredRuns() {
    return inUse.values().stream()
        .flatMap(version -> version.held.stream())
        .filter(TreeLink::isWritten)
        .map(TreeLink::pointer)
        .toList();
  }

  private void remove(Version version) {
    Version older = newestBefore(version.generation());
    if (older != null) {
      older.held.ensureCapacity(older.held.size() + version.held.size());
    }
    if (inUse.remove(version.generation()) == null) {
      return;
    }
    // First, so that a reader who finds a reused page also finds out why.
    version.giveUp();
    snapshotBytes -= version.heldBytes;
    holdAll(older, version.held);
    version.held.clear();
  }

  private void holdAll(@Nullable Version version, List<TreeLink> links) {
    for (int i = 0; i < links.size(); i++) {
      hold(version, links.get(i));
    }
  }

  private @Nullable Version newestBefore(long generation) {
    Map.Entry<Long, Version> entry = inUse.lowerEntry(generation);
    return entry == null ? null : entry.getValue();
  }

  /** Gives a dead link to the newest version from before its death, if that reaches it. */
  private void hold(@Nullable Version version, TreeLink link) {
    if (version == null || version.generation() < link.birth()) {
      link.free(space);
      return;
    }
    boolean beingWritten =
        link.birth() <= checkpointGeneration && checkpointGeneration <= version.generation();
    long bytes = (long) TreeLink.HEAP_BYTES + (beingWritten ? 0 : link.unwrittenBytes());
    version.held.add(link);
    version.heldBytes += bytes;
    if (version.checkpointPins == 0) {
      snapshotBytes += bytes;
    }
  }
}
