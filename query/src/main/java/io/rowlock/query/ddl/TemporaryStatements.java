package io.rowlock.query.ddl;

import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.session.TemporaryTables;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.QualifiedName;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs DDL on a session's temporary tables. As in MySQL, a statement that says {@code TEMPORARY} is
 * a part of the open transaction, though only its rows roll back; any other commits first.
 */
record TemporaryStatements(Invocation invocation) {
  /** Null if the statement is about no temporary table. */
  @Nullable CompletableFuture<Result> run(Definition statement) {
    if (statement instanceof Definition.Temporary temporary) {
      return change(
          change -> {
            invocation.beginWriting();
            new TableStatements(change, invocation).run(temporary.statement());
          });
    }
    if (statement instanceof Definition.DropTables drop) {
      return drop.names().stream().anyMatch(this::isTemporary) ? dropBothKinds(drop) : null;
    }
    QualifiedName table = tableOf(statement);
    return table != null && isTemporary(table)
        ? commitAndChange(change -> new TableStatements(change, invocation).run(statement))
        : null;
  }

  /** The change commits by itself, so the new rows never part from the new definition. */
  CompletableFuture<Result> commitAndChange(Consumer<SchemaChange> work) {
    return invocation.commit().thenCompose(done -> change(work));
  }

  private CompletableFuture<Result> change(Consumer<SchemaChange> work) {
    TemporaryTables tables = invocation.session().temporaryTables();
    return invocation
        .runInTransaction(
            attempt -> {
              attempt.requireWorker();
              SchemaChange change = new SchemaChange(attempt, invocation, tables);
              work.accept(change);
              return change;
            })
        .whenComplete(
            (change, failure) -> tables.apply(failure == null ? change.changes() : Map.of()))
        .thenApply(SchemaChange::conclude);
  }

  /** Only the drop from the catalog can fail, so it goes first. */
  private CompletableFuture<Result> dropBothKinds(Definition.DropTables drop) {
    List<ObjectName> own =
        drop.names().stream().filter(this::isTemporary).map(invocation::resolve).toList();
    List<QualifiedName> others = drop.names().stream().filter(name -> !isTemporary(name)).toList();
    CompletableFuture<Result> first =
        others.isEmpty()
            ? CompletableFuture.completedFuture(Result.NONE)
            : Definitions.runOnCatalog(
                invocation, new Definition.DropTables(others, drop.ifExists()));
    return first.thenCompose(
        result -> commitAndChange(change -> change.dropTables(own)).thenApply(done -> result));
  }

  private boolean isTemporary(QualifiedName name) {
    return invocation.session().temporaryTable(invocation.resolve(name)) != null;
  }

  private static @Nullable QualifiedName tableOf(Definition statement) {
    if (statement instanceof Definition.AlterTable alter) {
      return alter.name();
    } else if (statement instanceof Definition.TruncateTable truncate) {
      return truncate.name();
    } else if (statement instanceof Definition.CreateIndex create) {
      return create.table();
    }
    return statement instanceof Definition.DropIndex drop ? drop.table() : null;
  }
}
