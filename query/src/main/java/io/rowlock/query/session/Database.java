package io.rowlock.query.session;

import io.rowlock.engine.store.Store;
import io.rowlock.engine.tx.TransactionManager;
import io.rowlock.query.account.Accounts;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.object.BinaryTypes;
import io.rowlock.query.object.ObjectFunctions;
import io.rowlock.query.optimize.Planner;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.query.table.Tables;
import io.rowlock.query.variable.GlobalVariables;
import java.time.Clock;
import org.jspecify.annotations.Nullable;

/**
 * An open database, as its frontends see it. Thread-safe.
 *
 * <p>A frontend logs a client in with {@link #accounts}, registers it with {@link #connections},
 * and runs its statements in a {@link Session}. One that reads and writes rows by key also uses
 * {@link #transactions} and {@link #tables}. What plans and runs statements is not on offer.
 */
public final class Database {
  /**
   * Finds the computed tables. They show sessions and are read by sessions' queries, so they are
   * handed in from above.
   */
  @FunctionalInterface
  public interface SystemTableFinder {
    @Nullable SystemTable find(Invocation invocation, ObjectName name);
  }

  final Planner planner;
  final StatementCache statements;
  final SystemTableFinder systemTables;

  private final TransactionManager transactions;
  private final Tables tables;
  private final BinaryTypes binaryTypes;
  private final WorkSpace workSpace;
  private final GlobalVariables globals;
  private final Accounts accounts;
  private final Connections connections;
  private final Clock clock;

  public Database(
      TransactionManager transactions,
      Tables tables,
      BinaryTypes binaryTypes,
      WorkSpace workSpace,
      GlobalVariables globals,
      Accounts accounts,
      Connections connections,
      Clock clock,
      SystemTableFinder systemTables) {
    this.transactions = transactions;
    this.tables = tables;
    this.binaryTypes = binaryTypes;
    this.workSpace = workSpace;
    this.globals = globals;
    this.accounts = accounts;
    this.connections = connections;
    this.clock = clock;
    this.systemTables = systemTables;
    this.planner = new Planner(tables, new ObjectFunctions(binaryTypes));
    this.statements = new StatementCache(transactions.workers());
  }

  public Store store() {
    return transactions.store();
  }

  public TransactionManager transactions() {
    return transactions;
  }

  /** The newest committed definitions. */
  public Catalog catalog() {
    return tables.catalogs().current();
  }

  public Tables tables() {
    return tables;
  }

  public BinaryTypes binaryTypes() {
    return binaryTypes;
  }

  public WorkSpace workSpace() {
    return workSpace;
  }

  public GlobalVariables globals() {
    return globals;
  }

  public Accounts accounts() {
    return accounts;
  }

  public Connections connections() {
    return connections;
  }

  public Clock clock() {
    return clock;
  }
}
