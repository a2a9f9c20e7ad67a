package io.rowlock.query.table;

import io.rowlock.engine.row.TreeId;
import io.rowlock.query.catalog.CheckDefinition;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.Validation;
import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.codec.RowCodec;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.json.schema.JsonSchema;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A table's definition, compiled. Thread-safe.
 *
 * <p>A row is an array with a value for each column. Virtual columns are stored as NULL, and a
 * write computes only those that a key or a constraint needs.
 */
public final class Table {
  private record Check(String name, Expr condition) {}

  private final TableDefinition definition;
  private final List<Column> columns;
  private final List<Index> indexes;
  private final List<Check> checks;
  private final @Nullable JsonSchema documentSchema;
  private final RowCodec codec;
  private final Function<Counter.Kind, Counter> counters;

  /** For each column, the columns that it is generated from. */
  private final List<BitSet> sources;

  private final boolean[] essential;
  private final RowDecoder essentialColumns;
  private final RowDecoder allColumns;
  private final int document;

  Table(
      TableDefinition definition,
      ColumnExpressions expressions,
      Function<Counter.Kind, Counter> counters) {
    Function<Expression, Expr> compiler = expression -> expressions.compile(expression, definition);
    this.definition = definition;
    this.counters = counters;
    columns = definition.columns().stream().map(column -> new Column(column, compiler)).toList();
    indexes = definition.indexes().stream().map(index -> new Index(index, definition)).toList();
    checks =
        definition.checks().stream()
            .filter(CheckDefinition::enforced)
            .map(check -> new Check(check.name(), compiler.apply(check.condition())))
            .toList();
    Validation validation = definition.validation();
    documentSchema =
        validation != null && validation.strict() ? JsonSchema.compile(validation.schema()) : null;
    codec = new RowCodec(definition.columns().stream().map(ColumnDefinition::type).toList());
    sources = definition.columns().stream().map(column -> sourcesOf(column, definition)).toList();
    essential = withSources(essentialIn(definition), sources, columns);
    essentialColumns = new RowDecoder(codec, columns, essential);
    boolean[] all = new boolean[columns.size()];
    Arrays.fill(all, true);
    allColumns = new RowDecoder(codec, columns, all);
    document = definition.isCollection() ? definition.columnIndex(TableDefinition.DOCUMENT) : -1;
  }

  public TableDefinition definition() {
    return definition;
  }

  @SuppressWarnings("ReferenceEquality") // The catalog keeps an unchanged definition's identity.
  boolean isDefinedBy(TableDefinition other) {
    return definition == other;
  }

  public TreeId tree() {
    return definition.tree();
  }

  public int width() {
    return columns.size();
  }

  public Column column(int index) {
    return columns.get(index);
  }

  public Index primaryKey() {
    return indexes.get(0);
  }

  /** The primary key, then the secondary indexes. */
  public List<Index> indexes() {
    return indexes;
  }

  public List<Index> secondaryIndexes() {
    return indexes.subList(1, indexes.size());
  }

  public Counter counter(Counter.Kind kind) {
    return counters.apply(kind);
  }

  /** The counter behind an AUTO_INCREMENT column or the row id. */
  public Counter counterOf(int column) {
    return counter(
        columns.get(column).definition().isRowId()
            ? Counter.Kind.ROW_ID
            : Counter.Kind.AUTO_INCREMENT);
  }

  /**
   * Whether this is a collection that has only ever had strings as ids, so that its primary key is
   * in the order of {@code $._id}. A true answer holds for every snapshot taken before it.
   */
  public boolean hasOnlyTextIds() {
    return document >= 0 && counter(Counter.Kind.OTHER_IDS).last() == 0;
  }

  public RowDecoder decoder(BitSet wanted) {
    return new RowDecoder(codec, columns, withSources(wanted, sources, columns));
  }

  /** Every column. */
  public Value[] decode(byte[] stored) {
    return allColumns.decode(stored);
  }

  /** The stored columns, and the virtual ones that keys and constraints need. */
  public Value[] decodeEssential(byte[] stored) {
    return essentialColumns.decode(stored);
  }

  /** Every column of a row, of which the writer may have computed only some. */
  public Value[] allValuesOf(Row row) {
    for (boolean computed : essential) {
      if (!computed) {
        return decode(row.stored());
      }
    }
    return row.values();
  }

  /** A row of NULLs. */
  public Value[] newRow() {
    Value[] row = new Value[columns.size()];
    Arrays.fill(row, Value.NULL);
    return row;
  }

  /**
   * Readies a row for writing: computes its generated columns, and checks NOT NULL, CHECK and the
   * JSON Schema. The other columns must conform to their types already.
   */
  public void complete(Value[] row, long rowNumber, Environment env) {
    checkNulls(row, env);
    Environment generating = RowEnvironment.forGenerating(env);
    for (int i = 0; i < row.length; i++) {
      Column column = columns.get(i);
      if (column.definition().generated() != null && essential[i]) {
        row[i] = column.checkNull(column.generate(row, rowNumber, generating), env);
      }
    }
    for (Check check : checks) {
      Value holds = check.condition.evaluate(row, generating);
      if (!holds.isNull() && !holds.isTrue()) {
        throw TableError.CHECK_VIOLATED.error(check.name);
      }
    }

    validateDocument(row, env);
  }

  /**
   * Complains of each NULL that was given for a NOT NULL column, and puts its type's zero there.
   */
  public void checkNulls(Value[] row, Environment env) {
    for (int i = 0; i < row.length; i++) {
      if (columns.get(i).definition().generated() == null) {
        row[i] = columns.get(i).checkNull(row[i], env);
      }
    }
  }

  /** Sets the ON UPDATE CURRENT_TIMESTAMP columns that were not assigned. */
  public void touch(Value[] row, BitSet assigned, Environment env) {
    for (int i = 0; i < row.length; i++) {
      if (columns.get(i).definition().onUpdateNow() && !assigned.get(i)) {
        row[i] = columns.get(i).now(env);
      }
    }
  }

  /** The stored form of a completed row. */
  public byte[] encode(Value[] row) {
    Value[] stored = row.clone();
    for (int i = 0; i < stored.length; i++) {
      if (columns.get(i).definition().isVirtual()) {
        stored[i] = Value.NULL;
      }
    }
    return codec.encode(stored, 0);
  }

  /** Whether this is a collection's row whose id is not a JSON string. */
  public boolean hasOtherId(Value[] row) {
    return document >= 0
        && !(row[document] instanceof Value.Json json
            && json.tree() instanceof JsonObject object
            && object.get(TableDefinition.DOCUMENT_ID) instanceof JsonValue.Text);
  }

  private void validateDocument(Value[] row, Environment env) {
    if (documentSchema != null
        && row[definition.columnIndex(TableDefinition.DOCUMENT)] instanceof Value.Json json) {
      documentSchema
          .validate(json.tree(), env::checkpoint)
          .ifPresent(
              violation -> {
                throw TableError.DOCUMENT_INVALID.error(
                    violation.documentLocation(), violation.keyword(), violation.schemaLocation());
              });
    }
  }

  /** The stored columns, and those that a write must compute though it does not store them. */
  private static BitSet essentialIn(TableDefinition table) {
    BitSet essential = new BitSet();
    for (int i = 0; i < table.columns().size(); i++) {
      ColumnDefinition column = table.columns().get(i);
      // A virtual value must be seen to fit its column, unless anything does.
      TypeKind kind = column.type().kind();
      boolean unbounded =
          kind == TypeKind.JSON || kind == TypeKind.LONGTEXT || kind == TypeKind.LONGBLOB;
      essential.set(i, !column.isVirtual() || !column.nullable() || !unbounded);
    }
    table.indexes().forEach(index -> index.parts().forEach(part -> essential.set(part.column())));
    table.checks().forEach(check -> collectColumns(check.condition(), table, essential));
    return essential;
  }

  private static BitSet sourcesOf(ColumnDefinition column, TableDefinition table) {
    BitSet found = new BitSet();
    ColumnDeclaration.Generated generated = column.generated();
    if (generated != null) {
      collectColumns(generated.expression(), table, found);
    }
    return found;
  }

  private static void collectColumns(Expression expression, TableDefinition table, BitSet found) {
    if (expression instanceof Expression.Column column && table.columnIndex(column.name()) >= 0) {
      found.set(table.columnIndex(column.name()));
    }
    expression.children().forEach(child -> collectColumns(child, table, found));
  }

  /** A generated column refers only to earlier generated ones, so one pass backwards is enough. */
  private static boolean[] withSources(BitSet wanted, List<BitSet> sources, List<Column> columns) {
    BitSet all = (BitSet) wanted.clone();
    for (int i = columns.size() - 1; i >= 0; i--) {
      if (all.get(i) && columns.get(i).definition().isVirtual()) {
        all.or(sources.get(i));
      }
    }
    boolean[] flags = new boolean[columns.size()];
    for (int i = 0; i < flags.length; i++) {
      flags[i] = all.get(i);
    }
    return flags;
  }
}
