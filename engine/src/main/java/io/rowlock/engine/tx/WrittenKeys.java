package io.rowlock.engine.tx;

import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A transaction's entries among the writers, by which guards find its uncommitted rows. */
final class WrittenKeys {
  /** Past so many keys, a transaction is entered once for each whole tree that it writes. */
  private static final int MAX_KEYS = 256;

  private final Transaction writer;
  private final RangeIndex<Transaction> index;
  private final List<RangeIndex.Entry<Transaction>> entries = new ArrayList<>(4);
  private @Nullable Set<TreeId> wholeTrees;

  WrittenKeys(Transaction writer, RangeIndex<Transaction> index) {
    this.writer = writer;
    this.index = index;
  }

  void add(TreeId tree, byte[] key) {
    if (entries.size() < MAX_KEYS) {
      enter(tree, KeyRange.only(key));
      return;
    }
    if (wholeTrees == null) {
      wholeTrees = new HashSet<>();
    }
    if (!wholeTrees.contains(tree)) {
      enter(tree, KeyRange.ALL);
      wholeTrees.add(tree);
    }
  }

  void removeAll() {
    while (!entries.isEmpty()) {
      index.remove(entries.remove(entries.size() - 1));
    }
  }

  private void enter(TreeId tree, KeyRange range) {
    RangeIndex.Entry<Transaction> entry = new RangeIndex.Entry<>(tree, range, writer);
    entries.add(entry);
    index.add(entry);
  }
}
