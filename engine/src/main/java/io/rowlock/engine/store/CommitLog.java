package io.rowlock.engine.store;

import io.rowlock.engine.disk.StorageException;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The only way to change the store. It puts commits in one order, makes each durable, and has it
 * applied. Any thread may call it.
 */
public interface CommitLog {
  /** Commits the changes for a caller who expects no other commits soon, and mutes nothing. */
  default CompletableFuture<Long> submit(List<Change> changes) {
    return submit(changes, 1, false);
  }

  /**
   * Commits the changes, in their order, all or none. It never blocks: back-pressure delays the
   * answer. The caller must not change the list or its arrays.
   *
   * <p>A commit comes after all that were submitted before it, but does not depend on them: any of
   * them may have failed.
   *
   * @param groupSize how many commits make a sync worth while, this one among them. One that comes
   *     just after a sync waits a moment for the others
   * @param muted whether to keep the commit from the {@linkplain CommitFollower followers}
   * @return the commit's number, given on the committer's thread and in commit order once the
   *     commit is durable and published; or a {@link StorageException}, or the error that it met
   */
  CompletableFuture<Long> submit(List<Change> changes, int groupSize, boolean muted);
}
