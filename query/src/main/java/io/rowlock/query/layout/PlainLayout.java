package io.rowlock.query.layout;

import io.rowlock.engine.row.TreeId;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.catalog.CheckDefinition;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.ddl.TableDraft;
import io.rowlock.query.object.ObjectCalls;
import io.rowlock.query.object.ObjectFunctions;
import io.rowlock.query.table.RowDecoder;
import io.rowlock.query.table.Table;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A cache that a thin client made, which holds any objects as their bytes. Its table has these
 * columns, of which only the last two are visible:
 *
 * <pre>
 * $entry_key, $entry_value   the data objects
 * $id                        the primary key: the key's bytes, or a hash of a long one
 * $expires                   the deadline, or NULL. Its index has no entry for a NULL
 * _key, _val                 virtual: the objects as JSON
 * </pre>
 */
public final class PlainLayout implements Layout {
  public static final String KEY = "$entry_key";
  public static final String VALUE = "$entry_value";
  public static final String DEADLINE = "$expires";

  private static final String ID = "$id";
  private static final String DEADLINE_INDEX = "$expires";

  private final Table table;
  private final int key;
  private final int value;
  private final int deadline;
  private final RowDecoder keyDecoder;
  private final RowDecoder entryDecoder;

  public PlainLayout(Table table) {
    this.table = table;
    key = table.definition().columnIndex(KEY);
    value = table.definition().columnIndex(VALUE);
    deadline = table.definition().columnIndex(DEADLINE);
    keyDecoder = decoderOf(key);
    entryDecoder = decoderOf(value, deadline);
  }

  public static void define(TableDraft draft) {
    Expression key = Expression.column(KEY);
    Expression value = Expression.column(VALUE);
    draft.addColumn(ColumnDefinition.of(KEY, SqlType.LONGBLOB, false).asHidden());
    draft.addColumn(ColumnDefinition.of(VALUE, SqlType.LONGBLOB, false).asHidden());
    draft.addColumn(ColumnDefinition.of(DEADLINE, SqlType.BIGINT, true).asHidden());
    draft.addColumn(
        ColumnDefinition.of(ID, SqlType.LONGBLOB, false)
            .generatedAs(ObjectCalls.id(key), true)
            .asHidden());
    draft.addColumn(
        ColumnDefinition.of("_key", SqlType.JSON, true).generatedAs(ObjectCalls.json(key), false));
    draft.addColumn(
        ColumnDefinition.of("_val", SqlType.JSON, true)
            .generatedAs(ObjectCalls.json(value), false));
    draft.addKey(
        new Constraint.Key(
            null,
            Constraint.Key.Kind.PRIMARY,
            List.of(new Constraint.KeyPart.OfColumn(ID, 0, false))));
    // An index on the elements of an array is the one kind that leaves out the rows that have none.
    draft.addKey(
        new Constraint.Key(
            DEADLINE_INDEX,
            Constraint.Key.Kind.INDEX,
            List.of(
                new Constraint.KeyPart.OfArray(
                    new Expression.Cast(Expression.column(DEADLINE), SqlType.JSON),
                    SqlType.BIGINT))));
    // SQL can name the hidden columns, and must not store what would derail a client's reader.
    draft.addCheck(new CheckDefinition("value_is_a_data_object", ObjectCalls.isEntry(value), true));
  }

  /** Whether the table is a plain cache's, and no ALTER TABLE has taken that from it. */
  public static boolean fits(TableDefinition table) {
    return Stream.of(KEY, VALUE, DEADLINE).allMatch(column -> table.columnIndex(column) >= 0)
        && table
            .primaryKey()
            .parts()
            .equals(List.of(new IndexDefinition.Part(table.columnIndex(ID))))
        && table.index(DEADLINE_INDEX).isPresent();
  }

  /** The tree whose values are the keys of the rows that expire, the earliest first. */
  public static TreeId deadlinesOf(TableDefinition table) {
    return table.index(DEADLINE_INDEX).orElseThrow().tree();
  }

  @Override
  public byte[] rowKeyOf(DataObject key) {
    return table.primaryKey().prefix(List.of(Value.of(ObjectFunctions.idOf(key))));
  }

  @Override
  public Value[] rowOf(DataObject entryKey, Entry entry, Environment env) {
    Value[] row = table.newRow();
    row[key] = Value.of(entryKey.bytes());
    row[value] = Value.of(entry.value().bytes());
    row[deadline] = entry.deadline() == Entry.NEVER ? Value.NULL : Value.of(entry.deadline());
    table.complete(row, 1, env);
    return row;
  }

  @Override
  public DataObject keyOf(byte[] storedRow) {
    return DataObject.trusted(keyDecoder.decode(storedRow)[key].bytes());
  }

  @Override
  public Entry entryOf(byte[] storedRow) {
    Value[] row = entryDecoder.decode(storedRow);
    return new Entry(DataObject.trusted(row[value].bytes()), deadlineOf(row));
  }

  @Override
  public long deadlineOf(Value[] row) {
    return row[deadline].isNull() ? Entry.NEVER : row[deadline].toLong();
  }

  @Override
  public boolean matches(DataObject key, DataObject actual, DataObject expected) {
    return actual.hasSameValueAs(expected);
  }

  private RowDecoder decoderOf(int... columns) {
    BitSet wanted = new BitSet();
    IntStream.of(columns).forEach(wanted::set);
    return table.decoder(wanted);
  }
}
