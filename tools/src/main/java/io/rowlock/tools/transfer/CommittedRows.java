package io.rowlock.tools.transfer;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Printable;
import org.jspecify.annotations.Nullable;

/**
 * Which rows of an import are stored. It is thread-safe, since an interrupt asks it from a shutdown
 * hook; no commit begins after that, so the answer stays true.
 */
final class CommittedRows {
  /**
   * How far an import has come.
   *
   * @param read the rows of the file that have been dealt with
   * @param line where the last of them begins
   */
  record Totals(long read, long line, long stored, long skipped) {}

  private final TableName table;
  private Totals committed;
  private @Nullable Totals inDoubt;
  private boolean closed;

  CommittedRows(TableName table, long resumeAfter) {
    this.table = table;
    this.committed = new Totals(resumeAfter, 0, 0, 0);
  }

  /** Runs the commit, unless this is closed. */
  void commit(Totals reached, Runnable commit) {
    synchronized (this) {
      if (closed) {
        throw new CommandException(ExitStatus.FAILED, "interrupted");
      }
      inDoubt = reached;
    }
    commit.run();
    synchronized (this) {
      committed = reached;
      inDoubt = null;
    }
  }

  synchronized Totals committed() {
    return committed;
  }

  /** Ends an import that did not finish, and says what it leaves; null if that has been said. */
  synchronized @Nullable String close() {
    if (closed) {
      return null;
    }
    closed = true;
    String stored =
        committed.line == 0
            ? ""
            : "Stored in "
                + table
                + ": "
                + Printable.count(committed.stored, "row")
                + ", up to that on line "
                + committed.line
                + (committed.skipped == 0
                    ? ""
                    : ", without the " + committed.skipped + " named as bad")
                + ". ";
    if (inDoubt != null) {
      return stored
          + "A commit of "
          + Printable.count(inDoubt.stored - committed.stored, "row")
          + ", up to that on line "
          + inDoubt.line
          + ", was not confirmed, so all or none of them are stored, and no later row is. If they are, go on with"
          + " --resume-after "
          + inDoubt.read
          + ", and else with --resume-after "
          + committed.read;
    }
    return stored.isEmpty()
        ? "Nothing was stored"
        : stored + "No later row was stored; go on with --resume-after " + committed.read;
  }
}
