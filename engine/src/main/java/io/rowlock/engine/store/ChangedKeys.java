package io.rowlock.engine.store;

import io.rowlock.engine.row.TreeId;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one tree that recent commits have changed, so that a copy of the tree can catch up
 * with a snapshot without scanning it. Thread-safe, for one reader.
 *
 * <p>The committer notes a commit's keys before it publishes the commit, so no snapshot is ever
 * ahead of this record. The record may name more keys than differ, such as those of a failed
 * commit.
 */
public final class ChangedKeys {
  /** Bounds the heap while nobody reads. Past it, the reader has to scan. */
  static final int MAX_KEYS = 10_000;

  private final TreeId tree;

  /** Each key, and the last commit that changed it. */
  private Map<ByteBuffer, Long> changed = new HashMap<>();

  /** Every commit after this one has been noted. Only the committer writes it. */
  private long completeAfter = Long.MAX_VALUE;

  ChangedKeys(TreeId tree) {
    this.tree = tree;
  }

  /**
   * The keys that later commits than this one have changed, or null if they are not all known. What
   * is older is forgotten, so the commit must not fall from call to call.
   */
  public synchronized @Nullable List<byte[]> after(long commit) {
    changed.values().removeIf(last -> last <= commit);
    // A map never shrinks, and walking it costs what it once held.
    changed = new HashMap<>(changed);
    return commit < completeAfter
        ? null
        : changed.keySet().stream().map(ByteBuffer::array).toList();
  }

  /** Takes no latch for a commit that leaves the tree alone. */
  void note(List<Change> changes, long commit) {
    if (completeAfter == Long.MAX_VALUE) {
      startAfter(commit - 1);
    }
    for (Change change : changes) {
      if (change.tree().value() == tree.value()) {
        note(change, commit);
      }
    }
  }

  private synchronized void note(Change change, long commit) {
    if (change instanceof Change.Put put && changed.size() < MAX_KEYS) {
      changed.put(ByteBuffer.wrap(put.key()), commit);
    } else if (change instanceof Change.Delete delete && changed.size() < MAX_KEYS) {
      changed.put(ByteBuffer.wrap(delete.key()), commit);
    } else {
      startAfter(commit);
    }
  }

  private synchronized void startAfter(long commit) {
    changed = new HashMap<>();
    completeAfter = commit;
  }
}
