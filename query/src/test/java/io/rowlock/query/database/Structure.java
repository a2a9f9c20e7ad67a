package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.query.catalog.SystemTrees;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.table.Index;
import io.rowlock.query.table.Table;
import io.rowlock.sql.value.Value;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.awaitility.Awaitility;

/** Checks that a database is whole: its pages, its indexes against its rows, and its trees. */
final class Structure {
  private Structure() {}

  static void verify(TestDatabase database) {
    database.store().checkIntegrity();
    Set<TreeId> known = new HashSet<>();
    try (Snapshot snapshot = database.store().snapshot()) {
      for (TableDefinition definition : database.opened().catalog().tables()) {
        known.addAll(definition.trees());
        verify(database.opened().tables().of(definition), snapshot);
      }
    }
    Awaitility.await("trees of no table to be dropped")
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .until(
            () -> {
              try (Snapshot snapshot = database.store().snapshot()) {
                return snapshot.trees().stream()
                    .allMatch(
                        tree -> tree.value() < SystemTrees.FIRST_USER_ID || known.contains(tree));
              }
            });
  }

  private static void verify(Table table, Snapshot snapshot) {
    long[] entries = new long[table.secondaryIndexes().size()];
    for (Cursor rows = snapshot.scan(table.tree(), KeyRange.ALL, Direction.ASCENDING);
        rows.next(); ) {
      Value[] row = table.decode(rows.row().value());
      assertThat(table.primaryKey().keyOf(row)).isEqualTo(rows.key());
      for (int i = 0; i < entries.length; i++) {
        Index index = table.secondaryIndexes().get(i);
        for (Index.Entry entry : index.entriesOf(row, 0, rows.key())) {
          assertThat(snapshot.get(index.tree(), entry.key()))
              .as("entry in %s", index.definition().name())
              .isNotNull()
              .extracting(StoredRow::value)
              .isEqualTo(rows.key());
          entries[i]++;
        }
      }
    }
    assertThat(
            table.secondaryIndexes().stream()
                .mapToLong(index -> snapshot.rowCount(index.tree()))
                .toArray())
        .as("entries of %s", table.definition().name())
        .isEqualTo(entries);
  }
}
