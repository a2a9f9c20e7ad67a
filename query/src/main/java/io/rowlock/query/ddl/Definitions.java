package io.rowlock.query.ddl;

import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.query.catalog.SystemTrees;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Database;
import io.rowlock.query.session.Invocation;
import io.rowlock.sql.ast.Definition;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The way into this package. */
public final class Definitions {
  private Definitions() {}

  /**
   * Commits the session's transaction, then makes a change to the catalog and commits that.
   *
   * @param work runs on a worker, and runs again if it had to wait
   */
  public static CompletableFuture<Result> run(Invocation invocation, Consumer<SchemaChange> work) {
    AtomicReference<SchemaChange> latest = new AtomicReference<>();
    return invocation
        .runAlone(
            attempt -> {
              attempt.requireWorker();
              SchemaChange change = new SchemaChange(attempt, invocation, null);
              abandon(latest.getAndSet(change));
              work.accept(change);
              return change;
            })
        .whenComplete(
            (change, failure) -> {
              if (failure != null) {
                abandon(latest.get());
              }
            })
        .thenApply(SchemaChange::conclude);
  }

  /** Runs a DDL statement. */
  public static CompletableFuture<Result> run(Invocation invocation, Definition statement) {
    if (statement instanceof Definition.MaintainTables maintain) {
      return new TableMaintenance(invocation, maintain.operation()).run(maintain.names());
    }
    CompletableFuture<Result> temporary = new TemporaryStatements(invocation).run(statement);
    return temporary != null ? temporary : runOnCatalog(invocation, statement);
  }

  static CompletableFuture<Result> runOnCatalog(Invocation invocation, Definition statement) {
    return run(
            invocation,
            change -> {
              if (!new TableStatements(change, invocation).run(statement)) {
                new SchemaStatements(change, invocation).run(statement);
              }
            })
        .thenApply(
            result -> {
              if (statement instanceof Definition.DropSchema drop
                  && invocation.schema() != null
                  && drop.name().matches(invocation.schema())) {
                invocation.session().setSchema(null);
              }
              return result;
            });
  }

  /**
   * Drops the trees that a crash left half built: those of the snapshot that no table has. The
   * snapshot must be from before any DDL of this run.
   */
  public static void dropOrphanTrees(Database database, Snapshot atStart) {
    Set<TreeId> orphans = new HashSet<>(atStart.trees());
    orphans.removeIf(tree -> tree.value() < SystemTrees.FIRST_USER_ID);
    if (!orphans.isEmpty()) {
      // A tree that DDL has dropped since the start is dropped once more, which does no harm.
      database.catalog().tables().forEach(table -> table.trees().forEach(orphans::remove));
    }
    if (!orphans.isEmpty()) {
      database
          .store()
          .commitLog()
          .submit(orphans.stream().<Change>map(Change.Drop::new).toList())
          .join();
    }
  }

  private static void abandon(@Nullable SchemaChange change) {
    if (change != null) {
      change.builder.abandon();
    }
  }
}
