package io.rowlock.query.session;

import io.rowlock.engine.tx.TransactionManager;
import io.rowlock.query.account.Accounts;
import io.rowlock.query.catalog.CatalogStore;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.plan.ExtensionFunctions;
import io.rowlock.query.plan.Planner;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.result.Result;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.query.table.Tables;
import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Show;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What all sessions of a database share.
 *
 * @param handlers what the layers above sessions do for them
 */
public record Services(
    TransactionManager transactions,
    CatalogStore catalogs,
    Tables tables,
    ExtensionFunctions extensions,
    Planner planner,
    WorkSpace workSpace,
    GlobalVariables globals,
    Accounts accounts,
    Connections connections,
    StatementCache statements,
    Clock clock,
    Handlers handlers) {

  /** The statements and tables that are built on top of sessions. */
  public interface Handlers {
    CompletableFuture<Result> define(Invocation invocation, Definition definition);

    CompletableFuture<Result> show(Invocation invocation, Show show);

    /** The schema's name as it is spelt, if it is one of computed tables. */
    Optional<String> systemSchema(String name);

    @Nullable SystemTable systemTable(Invocation invocation, ObjectName name);
  }
}
