package io.rowlock.query.table;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowReader;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.Claim;
import io.rowlock.engine.tx.View;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.ForeignKeyDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.parser.Notation;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Checks and cascades after a row has changed.
 *
 * <p>A child's writer takes a shared lock on the key that it refers to. A parent's writer has that
 * key exclusively, so no uncommitted child can refer to it, and the children that it sees are all.
 */
public final class ForeignKeys {
  /** As in MySQL. It bounds the recursion. */
  static final int MAX_CASCADE_DEPTH = 15;

  private final TableWriter writer;
  private final Attempt attempt;
  private final Tables tables;
  private final Environment env;
  private @Nullable Catalog catalog;
  private int depth;

  ForeignKeys(TableWriter writer, Attempt attempt, Tables tables, Environment env) {
    this.writer = writer;
    this.attempt = attempt;
    this.tables = tables;
    this.env = env;
  }

  /** Fails with 1452 unless the row has its parent. For DDL, which has locked both tables whole. */
  public static void requireParent(
      RowReader rows, Table child, Value[] row, ForeignKeyDefinition key, Table parent) {
    List<Value> values =
        key.columns().stream().map(name -> row[child.definition().columnIndex(name)]).toList();
    Index index = indexOn(parent, key.parentColumns());
    if (isWhole(values)
        && !rows.scan(index.tree(), KeyRange.prefixed(index.prefix(values)), Direction.ASCENDING)
            .next()) {
      throw TableError.NO_REFERENCED_ROW.error(describe(child.definition(), key));
    }
  }

  void enforce(Table table, @Nullable Row old, @Nullable Row row) {
    TableDefinition definition = table.definition();
    if (row != null) {
      for (ForeignKeyDefinition key : definition.foreignKeys()) {
        List<Value> values = valuesOf(row, definition, key.columns());
        if (isWhole(values)
            && (old == null || !values.equals(valuesOf(old, definition, key.columns())))
            && !parentExists(key, values)) {
          throw TableError.NO_REFERENCED_ROW.error(describe(definition, key));
        }
      }
    }
    if (old != null) {
      for (Catalog.Reference reference : catalog().referencesTo(definition.name())) {
        List<String> columns = reference.key().parentColumns();
        List<Value> before = valuesOf(old, definition, columns);
        List<Value> after = row == null ? null : valuesOf(row, definition, columns);
        if (isWhole(before) && !before.equals(after)) {
          changeChildren(reference, before, after);
        }
      }
    }
  }

  private boolean parentExists(ForeignKeyDefinition key, List<Value> values) {
    if (!(catalog().relation(key.parent()) instanceof TableDefinition definition)) {
      return false; // It was dropped while foreign_key_checks was off.
    }
    Table parent = use(definition, LockMode.SHARED);
    Index index = indexOn(parent, key.parentColumns());
    byte[] prefix = index.prefix(values);
    if (index.definition().unique() && index.definition().parts().size() == values.size()) {
      attempt.lock(LockKey.row(index.tree(), prefix), LockMode.SHARED);
      return attempt.current(index.tree(), prefix) != null;
    }
    return visit(parent, key.parentColumns(), values, LockMode.SHARED, row -> true);
  }

  private void changeChildren(
      Catalog.Reference reference, List<Value> before, @Nullable List<Value> after) {
    ForeignKeyDefinition key = reference.key();
    Table child = use(reference.child(), LockMode.EXCLUSIVE);
    Constraint.ForeignKey.Action action = after == null ? key.onDelete() : key.onUpdate();
    boolean cascades = action == Constraint.ForeignKey.Action.CASCADE;
    if (!cascades && action != Constraint.ForeignKey.Action.SET_NULL) {
      if (visit(child, key.columns(), before, LockMode.SHARED, row -> true)) {
        throw TableError.ROW_IS_REFERENCED.error(describe(child.definition(), key));
      }
      return;
    }
    List<Value> replacement = cascades ? after : Collections.nCopies(before.size(), Value.NULL);
    visit(
        child,
        key.columns(),
        before,
        LockMode.EXCLUSIVE,
        row -> {
          cascade(child, row, key, replacement);
          return false;
        });
  }

  private void cascade(
      Table child, Row row, ForeignKeyDefinition key, @Nullable List<Value> replacement) {
    if (depth >= MAX_CASCADE_DEPTH) {
      throw TableError.CASCADE_TOO_DEEP.error(MAX_CASCADE_DEPTH);
    }
    depth++;
    try {
      if (replacement == null) {
        writer.delete(child, row);
        return;
      }
      Value[] values = row.values().clone();
      for (int i = 0; i < replacement.size(); i++) {
        int column = child.definition().columnIndex(key.columns().get(i));
        Value value = replacement.get(i);
        values[column] =
            child.column(column).convert(value, SqlType.of(value), 1, QuietEnvironment.STRICT);
      }
      child.complete(values, 1, env);
      writer.update(child, row, values);
    } finally {
      depth--;
    }
  }

  /** Locks and visits the rows with these values until the visitor says stop; true if it did. */
  private boolean visit(
      Table table, List<String> columns, List<Value> values, LockMode mode, Predicate<Row> stop) {
    Index index = indexOn(table, columns);
    byte[] prefix = index.prefix(values);
    try (View view = attempt.current()) {
      Cursor entries = view.scan(index.tree(), KeyRange.prefixed(prefix), Direction.ASCENDING);
      while (entries.next()) {
        byte[] key = index.definition().isPrimary() ? entries.key() : entries.row().value();
        Claim claim = attempt.lock(LockKey.row(table.tree(), key), mode);
        Row row = writer.read(table, key);
        if (row == null
            || !Arrays.equals(prefix, index.prefix(valuesOf(row, table.definition(), columns)))) {
          claim.drop();
          if (changedByAnother(view, table, key)) {
            throw attempt.restart(); // Perhaps only its primary key changed.
          }
        } else if (stop.test(row)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean changedByAnother(View view, Table table, byte[] key) {
    long seen = requireNonNull(view.get(table.tree(), key)).commit();
    StoredRow now = attempt.newest(table.tree(), key);
    return seen != StoredRow.UNCOMMITTED && (now == null || now.commit() != seen);
  }

  private Table use(TableDefinition definition, LockMode rows) {
    tables.lock(attempt, definition, rows, WaitPolicy.WAIT);
    return tables.of(definition);
  }

  /** Read after the written table was locked. DDL that adds a foreign key locks both its sides. */
  private Catalog catalog() {
    if (catalog == null) {
      catalog = tables.catalogs().current();
    }
    return catalog;
  }

  private static Index indexOn(Table table, List<String> names) {
    List<Integer> columns = names.stream().map(table.definition()::columnIndex).toList();
    return table.indexes().stream()
        .filter(index -> index.definition().startsWith(columns))
        .min(
            Comparator.comparing(
                index ->
                    !index.definition().unique()
                        || index.definition().parts().size() > columns.size()))
        .orElseThrow(
            () ->
                new IllegalStateException(table.definition().name() + " has no index on " + names));
  }

  private static List<Value> valuesOf(Row row, TableDefinition table, List<String> columns) {
    return columns.stream().map(name -> row.values()[table.columnIndex(name)]).toList();
  }

  private static boolean isWhole(List<Value> values) {
    return values.stream().noneMatch(Value::isNull);
  }

  private static String describe(TableDefinition child, ForeignKeyDefinition key) {
    ObjectName name = child.name();
    return SqlWriter.quoteName(name.schema())
        + "."
        + SqlWriter.quoteName(name.name())
        + ", "
        + key.sql(name.schema(), Notation.DEFAULT);
  }
}
