package io.rowlock.engine.version;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.tree.Forest;
import io.rowlock.engine.tree.TreeLink;
import java.util.ArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One published state: a forest, and a count of those who use it. */
public final class Version {
  private final long generation;
  private final long commit;
  private final AtomicInteger users = new AtomicInteger(1);
  private volatile @Nullable Forest forest;

  // These belong to the monitor of Versions.
  int checkpointPins;
  final ArrayList<TreeLink> held = new ArrayList<>(0);
  long heldBytes;

  Version(long generation, long commit, Forest forest) {
    this.generation = generation;
    this.commit = commit;
    this.forest = forest;
  }

  public long generation() {
    return generation;
  }

  /** The newest commit that it shows. */
  public long commit() {
    return commit;
  }

  /** The trees, unless the version was given up. */
  public Forest forest() {
    Forest trees = forest;
    if (trees == null) {
      throw new StorageException(
          StorageException.Reason.SNAPSHOT_TOO_OLD,
          "The snapshot of commit "
              + commit
              + " is too old: keeping it would take more memory than the snapshot budget allows");
    }
    return trees;
  }

  /** Adds a user. Fails once the last has left, as the pages may be reused by then. */
  public boolean tryRetain() {
    for (int count = users.get(); count > 0; count = users.get()) {
      if (users.compareAndSet(count, count + 1)) {
        return true;
      }
    }
    return false;
  }

  /** Returns whether that was the last user. */
  boolean release() {
    return users.decrementAndGet() == 0;
  }

  void giveUp() {
    forest = null;
  }
}
