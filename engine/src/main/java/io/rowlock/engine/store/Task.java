package io.rowlock.engine.store;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Something for the committer to do. */
sealed interface Task {
  CompletableFuture<?> done();

  record Commit(List<Change> changes, CompletableFuture<Long> done) implements Task {}

  record Checkpoint(CompletableFuture<Void> done) implements Task {}

  record Check(CompletableFuture<Void> done) implements Task {}
}
