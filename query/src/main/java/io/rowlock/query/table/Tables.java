package io.rowlock.query.table;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.query.catalog.CatalogStore;
import io.rowlock.query.catalog.TableDefinition;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The compiled form of each table, made on first use. Thread-safe. */
public final class Tables {
  private final Store store;
  private final CatalogStore catalogs;
  private final ColumnExpressions expressions;
  private final Map<Long, Table> compiled = new ConcurrentHashMap<>();

  /** By tree, since a counter outlasts changes of the definition that keep the rows. */
  private final Map<TreeId, Map<Counter.Kind, Counter>> counters = new ConcurrentHashMap<>();

  public Tables(Store store, CatalogStore catalogs, ColumnExpressions expressions) {
    this.store = store;
    this.catalogs = catalogs;
    this.expressions = expressions;
  }

  public CatalogStore catalogs() {
    return catalogs;
  }

  public ColumnExpressions expressions() {
    return expressions;
  }

  /** The table for a definition of the catalog. */
  public Table of(TableDefinition definition) {
    Table table = compiled.get(definition.id());
    if (table == null || !table.isDefinedBy(definition)) {
      table = compile(definition);
      compiled.put(definition.id(), table);
    }
    return table;
  }

  /**
   * Compiles a definition that need not be in the catalog, failing if its expressions are wrong.
   */
  public Table compile(TableDefinition definition) {
    return new Table(definition, expressions, kind -> counter(definition.tree(), kind));
  }

  /** How many committed rows it has now. */
  public long rowCount(TreeId table) {
    try (Snapshot snapshot = store.snapshot()) {
      return snapshot.rowCount(table);
    }
  }

  /** Lets go of a definition once its drop has committed, or that of the tree of its rows. */
  public void forget(TableDefinition dropped) {
    compiled.remove(dropped.id());
    counters.remove(dropped.tree());
  }

  /**
   * Keeps DDL away from the table until the transaction ends. Starts the step again if the table
   * has changed since its definition was looked up.
   *
   * @param rows the mode in which its rows are going to be locked
   */
  public void lock(Attempt attempt, TableDefinition definition, LockMode rows, WaitPolicy policy) {
    if (definition.isTemporary()) {
      return;
    }
    attempt.lock(LockKey.table(definition.id()), rows.intention(), policy);
    TableDefinition now = catalogs.current().table(definition.id());
    if (now == null
        || now.version() != definition.version()
        || !now.tree().equals(definition.tree())) {
      throw attempt.restart();
    }
  }

  private Counter counter(TreeId tree, Counter.Kind kind) {
    return counters
        .computeIfAbsent(tree, id -> new ConcurrentHashMap<>())
        .computeIfAbsent(kind, k -> new Counter(store, k, tree));
  }
}
