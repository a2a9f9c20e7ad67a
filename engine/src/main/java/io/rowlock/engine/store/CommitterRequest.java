package io.rowlock.engine.store;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Something for the committer to do. */
sealed interface CommitterRequest {
  CompletableFuture<?> done();

  /** See {@link Store#commit(List, int)} for the group size. */
  record Commit(List<Change> changes, int groupSize, CompletableFuture<Long> done)
      implements CommitterRequest {}

  record TakeCheckpoint(CompletableFuture<Void> done) implements CommitterRequest {}

  record CheckIntegrity(CompletableFuture<Void> done) implements CommitterRequest {}
}
