package io.rowlock.engine.store;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A run of consecutive commits that the followers have yet to hear of, with a snapshot from before
 * them, in which the old rows are. A run without one knows only which trees were changed. The
 * committer fills it, and then the feed's thread owns it.
 */
final class AppliedCommits implements AutoCloseable {
  /** Batches share a run up to this size, so that a backlog pins few snapshots. */
  private static final long FULL_BYTES = 1 << 20;

  /** Takes what one commit did to one tree. */
  @FunctionalInterface
  interface Receiver {
    void accept(TreeId tree, long commit, List<RowChange> changes);
  }

  private record RowId(TreeId tree, ByteBuffer key) {}

  private final long afterCommit;
  private final List<CommitterRequest.Commit> commits = new ArrayList<>();
  private final Set<TreeId> trees = new HashSet<>();
  private @Nullable Snapshot before;
  private long lastCommit;
  private long bytes;

  AppliedCommits(long afterCommit) {
    this.afterCommit = afterCommit;
    this.lastCommit = afterCommit;
  }

  /** Takes over the snapshot, which is of the commit before the run. */
  void keepRows(Snapshot snapshot) {
    before = snapshot;
  }

  boolean keepsRows() {
    return before != null;
  }

  /** Whether a batch may join whose rows are to be kept, or are not. */
  boolean takes(boolean withRows) {
    return keepsRows() == withRows && bytes < FULL_BYTES;
  }

  void add(Batch batch) {
    trees.addAll(batch.changedTrees());
    if (keepsRows()) {
      commits.addAll(batch.commits());
      bytes += batch.logCost();
    }
    lastCommit = batch.lastCommit();
  }

  Set<TreeId> trees() {
    return trees;
  }

  long lastCommit() {
    return lastCommit;
  }

  long bytes() {
    return bytes;
  }

  /** Hands over the changes to the wanted trees. The receiver may change which those are. */
  void forEach(Predicate<TreeId> wanted, Receiver receiver) {
    // What the run's earlier commits wrote, which the snapshot does not show.
    Map<RowId, Change> written = new HashMap<>();
    for (int i = 0; i < commits.size(); i++) {
      CommitterRequest.Commit commit = commits.get(i);
      Map<TreeId, List<RowChange>> byTree = new LinkedHashMap<>();
      for (Change change : commit.changes()) {
        byte[] key = keyOf(change);
        if (key == null) {
          continue;
        }
        RowId row = new RowId(change.tree(), ByteBuffer.wrap(key));
        if (!commit.muted() && wanted.test(row.tree)) {
          Change earlier = written.get(row);
          byte[] old = earlier != null ? valueOf(earlier) : storedValue(row.tree, key);
          if (old != null || change instanceof Change.Put) {
            byTree
                .computeIfAbsent(row.tree, tree -> new ArrayList<>())
                .add(new RowChange(row.tree, key, old, valueOf(change)));
          }
        }
        // Nothing follows the last commit, which is the only one that can be large.
        if (i < commits.size() - 1) {
          written.put(row, change);
        }
      }
      long number = afterCommit + 1 + i;
      byTree.forEach(
          (tree, changes) -> receiver.accept(tree, number, Collections.unmodifiableList(changes)));
    }
  }

  private byte @Nullable [] storedValue(TreeId tree, byte[] key) {
    StoredRow row = requireNonNull(before).get(tree, key);
    return row == null ? null : row.value();
  }

  private static byte @Nullable [] keyOf(Change change) {
    if (change instanceof Change.Put put) {
      return put.key();
    }
    return change instanceof Change.Delete delete ? delete.key() : null;
  }

  private static byte @Nullable [] valueOf(Change change) {
    return change instanceof Change.Put put ? put.value() : null;
  }

  /** Lets go of the rows. */
  @Override
  public void close() {
    Snapshot snapshot = before;
    before = null;
    if (snapshot != null) {
      snapshot.close();
    }
  }
}
