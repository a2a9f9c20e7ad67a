package io.rowlock.engine.tx;

import io.rowlock.engine.row.RowChange;
import java.util.List;

/** Hears what commits do to one tree. */
@FunctionalInterface
public interface CommitObserver {
  /**
   * Called once the commit is durable, while its locks are still held, so the changes to one row
   * arrive in order. It runs on the committer as a rule, and must only hand the changes on.
   */
  void committed(List<RowChange> changes);
}
