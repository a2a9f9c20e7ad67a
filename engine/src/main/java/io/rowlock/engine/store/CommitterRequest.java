package io.rowlock.engine.store;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Something for the committer to do. */
sealed interface CommitterRequest {
  CompletableFuture<?> done();

  /**
   * See {@link CommitLog#submit(List, int, boolean)}.
   *
   * @param logBytes its size in the log
   * @param freesSpace whether it may use the disk's reserve
   */
  record Commit(
      List<Change> changes,
      int groupSize,
      boolean muted,
      long logBytes,
      boolean freesSpace,
      CompletableFuture<Long> done)
      implements CommitterRequest {}

  record TakeCheckpoint(CompletableFuture<Void> done) implements CommitterRequest {}

  record CheckIntegrity(CompletableFuture<Void> done) implements CommitterRequest {}
}
