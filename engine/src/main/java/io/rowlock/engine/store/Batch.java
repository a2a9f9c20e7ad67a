package io.rowlock.engine.store;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.tree.Compaction;
import io.rowlock.engine.tree.Edit;
import io.rowlock.engine.version.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Commits that share one edit, one log record and one sync. The committer owns it. */
final class Batch {
  /** Bounds how long the first commit of a batch waits for the others to be applied. */
  private static final long MAX_LOG_COST = 1 << 20;

  private final StoreParts parts;
  private final Version base;
  private final Edit edit;
  private final List<CommitterRequest.Commit> commits = new ArrayList<>();
  private Edit.@Nullable Outcome outcome;
  private long bodyBytes;
  private long changeCount;
  private boolean freesSpace = true;

  /**
   * @param budgetBytes the heap past which it spills its nodes
   */
  Batch(StoreParts parts, long budgetBytes) {
    this.parts = parts;
    this.base = parts.versions().current();
    this.edit = new Edit(parts.reader(), base.forest(), base.generation() + 1, budgetBytes);
  }

  /** Takes the waiting commits, applies them and makes them durable. */
  void commitFrom(CommitQueue queue) {
    boolean alone = queue.hasReturned();
    while (queue.peek() instanceof CommitterRequest.Commit commit) {
      // In this order, so that whatever is thrown, the commit is in one of the two.
      commits.add(commit);
      queue.removeFirst();
      apply(commit);
      if (alone || edit.isLarge() || logCost() >= MAX_LOG_COST) {
        break;
      }
    }
    outcome = edit.finish();
    parts.reserve().requireRoom(bodyBytes, outcome, freesSpace);
    parts
        .log()
        .append(
            base.commit() + 1,
            commits.size(),
            bodyBytes,
            out -> commits.forEach(commit -> WriteSet.write(commit.changes(), out)));
  }

  private void apply(CommitterRequest.Commit commit) {
    bodyBytes += commit.logBytes();
    changeCount += commit.changes().size();
    freesSpace &= commit.freesSpace();
    for (Change change : commit.changes()) {
      WriteSet.apply(change, edit, lastCommit());
    }
    for (ChangedKeys keys : parts.changedKeys()) {
      keys.note(commit.changes(), lastCommit());
    }
  }

  /** Compaction changes no row, so it needs no log record and takes no commit number. */
  void compact(List<Compaction.Move> moves) {
    moves.forEach(edit::move);
    outcome = edit.finish();
  }

  List<CommitterRequest.Commit> commits() {
    return commits;
  }

  long lastCommit() {
    return base.commit() + commits.size();
  }

  long logCost() {
    return bodyBytes + changeCount * WriteSet.REPLAY_COST_OF_CHANGE;
  }

  Set<TreeId> changedTrees() {
    return edit.trees();
  }

  boolean isPublished() {
    return parts.versions().current().generation() > base.generation();
  }

  /** Does nothing if it is published already. */
  void publish() {
    if (!isPublished()) {
      parts.checkpoints().publish(requireNonNull(outcome), lastCommit(), logCost());
    }
  }

  void acknowledge() {
    for (int i = 0; i < commits.size(); i++) {
      commits.get(i).done().complete(base.commit() + 1 + i);
    }
  }

  /** Takes back what a batch that failed has written. */
  void abandon() {
    parts.log().eraseUnfinished();
    edit.abandon();
  }

  void fail(Throwable failure) {
    commits.forEach(commit -> commit.done().completeExceptionally(failure));
  }
}
