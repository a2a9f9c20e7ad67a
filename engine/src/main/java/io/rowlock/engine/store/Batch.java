package io.rowlock.engine.store;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.log.Log;
import io.rowlock.engine.tree.Edit;
import io.rowlock.engine.tree.TreeReader;
import io.rowlock.engine.version.Version;
import java.util.ArrayList;
import java.util.List;

/** Commits that share one edit, one log record and one sync. The committer owns it. */
final class Batch {
  /** Bounds how long the first commit of a batch waits for the others to be applied. */
  private static final long MAX_LOG_COST = 1 << 20;

  private final TreeReader reader;
  private final Version base;
  private final long budgetBytes;
  private final List<ChangedKeys> records;
  private final List<CommitterRequest.Commit> commits = new ArrayList<>();
  private Edit edit;
  private long bodyBytes;
  private long changeCount;

  Batch(TreeReader reader, Version base, long budgetBytes, List<ChangedKeys> records) {
    this.reader = reader;
    this.records = records;
    this.base = base;
    this.budgetBytes = budgetBytes;
    this.edit = newEdit();
  }

  /**
   * Applies a commit, or fails it alone: a damaged page in one table must not fail the commits to
   * others. If this throws, the batch is lost and must be {@link #fail}ed.
   */
  void add(CommitterRequest.Commit commit) {
    try {
      long bytes = WriteSet.measure(commit.changes());
      apply(commit, lastCommit() + 1);
      commits.add(commit);
      bodyBytes += bytes;
      changeCount += commit.changes().size();
    } catch (RuntimeException | OutOfMemoryError e) {
      edit.abandon();
      edit = newEdit();
      commit.done().completeExceptionally(e);
      if (e instanceof StorageException failure
          && failure.reason() == StorageException.Reason.IO_FAILURE) {
        throw failure;
      }
      for (int i = 0; i < commits.size(); i++) {
        apply(commits.get(i), base.commit() + 1 + i);
      }
    }
  }

  boolean isEmpty() {
    return commits.isEmpty();
  }

  boolean isFull() {
    return edit.isLarge() || logCost() >= MAX_LOG_COST;
  }

  long lastCommit() {
    return base.commit() + commits.size();
  }

  long logCost() {
    return bodyBytes + changeCount * WriteSet.REPLAY_COST_OF_CHANGE;
  }

  /** Makes the batch durable, and returns what is then to be published. */
  Edit.Outcome appendTo(Log log) {
    Edit.Outcome outcome = edit.finish();
    log.append(
        base.commit() + 1,
        commits.size(),
        bodyBytes,
        out -> commits.forEach(commit -> WriteSet.write(commit.changes(), out)));
    return outcome;
  }

  void acknowledge() {
    for (int i = 0; i < commits.size(); i++) {
      commits.get(i).done().complete(base.commit() + 1 + i);
    }
  }

  /** Frees the pages of a batch that was not published. */
  void abandon() {
    edit.abandon();
  }

  void fail(Throwable failure) {
    commits.forEach(commit -> commit.done().completeExceptionally(failure));
  }

  private void apply(CommitterRequest.Commit commit, long number) {
    for (Change change : commit.changes()) {
      WriteSet.apply(change, edit, number);
    }
    for (ChangedKeys record : records) {
      record.note(commit.changes(), number);
    }
  }

  private Edit newEdit() {
    return new Edit(reader, base.forest(), base.generation() + 1, budgetBytes);
  }
}
