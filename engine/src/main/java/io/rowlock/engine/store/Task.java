package io.rowlock.engine.store;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Something for the committer to do. */
sealed interface Task {
  CompletableFuture<?> done();

  /** See {@link Store#commit(List, int)} for the company. */
  record Commit(List<Change> changes, int company, CompletableFuture<Long> done) implements Task {}

  record Checkpoint(CompletableFuture<Void> done) implements Task {}

  record Check(CompletableFuture<Void> done) implements Task {}
}
