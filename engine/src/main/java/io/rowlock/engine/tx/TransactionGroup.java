package io.rowlock.engine.tx;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The open transactions of one connection, so that they can be shown and ended. They are linked
 * through their own fields, which makes joining and leaving free of latches and allocation. It
 * belongs to their home thread.
 */
public final class TransactionGroup {
  private @Nullable Transaction newest;

  /** Keeps a new transaction until it commits or is rolled back, and returns it. */
  public Transaction add(Transaction transaction) {
    transaction.group = this;
    transaction.older = newest;
    if (newest != null) {
      newest.newer = transaction;
    }
    newest = transaction;
    return transaction;
  }

  /** A copy, newest first. */
  public List<Transaction> open() {
    List<Transaction> open = new ArrayList<>(0);
    for (Transaction each = newest; each != null; each = each.older) {
      open.add(each);
    }
    return open;
  }

  void remove(Transaction transaction) {
    if (transaction.newer == null) {
      newest = transaction.older;
    } else {
      transaction.newer.older = transaction.older;
    }
    if (transaction.older != null) {
      transaction.older.newer = transaction.newer;
    }
    transaction.older = null;
    transaction.newer = null;
  }
}
