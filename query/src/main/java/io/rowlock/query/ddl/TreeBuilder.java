package io.rowlock.query.ddl;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.thread.Futures;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.View;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.session.Database;
import io.rowlock.query.spill.Sorter;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.query.table.Index;
import io.rowlock.query.table.Table;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Fills the new trees of a table, of any size, in bounded memory.
 *
 * <p>Entries are sorted, which shows duplicates and packs the pages, and written in many small
 * commits of their own. Nothing reaches those trees until the DDL's own commit names them in the
 * catalog. If it fails they are dropped, after a crash by {@link Definitions#dropOrphanTrees}.
 * Those of a temporary table are simply written by the statement.
 */
final class TreeBuilder {
  private static final int BATCH_BYTES = 1 << 20;

  private final Attempt attempt;
  private final Database database;
  private final Store store;
  private final MemoryAccount account;

  /** Each tree that has been written to, and the id of its table. */
  private final Map<TreeId, Long> started = new HashMap<>();

  TreeBuilder(Attempt attempt, Database database, MemoryAccount account) {
    this.account = account;
    this.attempt = attempt;
    this.database = database;
    this.store = database.store();
  }

  /** Visits the committed rows of a table that the statement has locked or is building. */
  void forEachRow(TreeId tree, BiConsumer<byte[], byte[]> action) {
    try (View view = attempt.current()) {
      Cursor rows = view.scan(tree, KeyRange.ALL, Direction.ASCENDING);
      while (rows.next()) {
        attempt.work(1);
        action.accept(rows.key(), rows.row().value());
      }
    }
  }

  /**
   * @param source hands over the complete rows
   */
  void fillRows(Table table, Consumer<Consumer<Value[]>> source) {
    Index key = table.primaryKey();
    fill(
        table,
        key.tree(),
        entries -> source.accept(row -> entries.accept(key.keyOf(row), table.encode(row))),
        stored -> key.duplicate(table.decode(stored)));
  }

  void fillIndex(Table table, Index index) {
    fill(
        table,
        index.tree(),
        entries ->
            forEachRow(
                table.tree(),
                (key, stored) ->
                    index
                        .entriesOf(table.decodeEssential(stored), 0, key)
                        .forEach(entry -> entries.accept(entry.key(), key))),
        key ->
            index.duplicate(
                table.decode(requireNonNull(attempt.current(table.tree(), key)).value())));
  }

  /**
   * Drops what has been written, because the statement or its commit has failed, or it starts
   * again.
   */
  void abandon() {
    if (started.isEmpty()) {
      return;
    }
    // A failure may be reported of a commit that has taken effect. Its trees are in use.
    Catalog catalog = database.catalog();
    List<Change> drops = new ArrayList<>();
    started.forEach(
        (tree, tableId) -> {
          TableDefinition table = catalog.table(tableId);
          if (table == null || !table.trees().contains(tree)) {
            drops.add(new Change.Drop(tree));
          }
        });
    if (!drops.isEmpty()) {
      // If this commit fails too, the next start finds the trees.
      Futures.detach(store.commitLog().submit(drops));
    }
  }

  private void fill(
      Table table,
      TreeId tree,
      Consumer<BiConsumer<byte[], byte[]>> source,
      Function<byte[], QueryException> duplicate) {
    try (WorkSpace.Share memory = database.workSpace().newShare(account);
        Sorter sorter = new Sorter(memory, Long.MAX_VALUE, () -> attempt.work(1))) {
      source.accept((key, value) -> sorter.add(key, new Value[] {Value.of(value)}));
      List<Change> batch = new ArrayList<>();
      long bytes = 0;
      byte[] last = null;
      for (Iterator<Sorter.Keyed> entries = sorter.sorted(); entries.hasNext(); ) {
        attempt.work(1);
        Sorter.Keyed entry = entries.next();
        byte[] value = entry.row()[0].bytes();
        if (Arrays.equals(entry.key(), last)) {
          throw duplicate.apply(value);
        }
        last = entry.key();
        if (tree.isTemporary()) {
          attempt.write(tree, last, null, value);
          continue;
        }
        batch.add(new Change.Put(tree, last, value));
        bytes += last.length + value.length;
        if (bytes >= BATCH_BYTES || !entries.hasNext()) {
          started.put(tree, table.definition().id());
          commit(batch);
          batch = new ArrayList<>();
          bytes = 0;
        }
      }
    }
  }

  private void commit(List<Change> batch) {
    batch.add(database.tables().catalogs().keepIds());
    store.commitLog().submit(batch).join();
  }
}
