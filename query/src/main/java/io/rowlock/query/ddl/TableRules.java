package io.rowlock.query.ddl;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.table.Table;
import io.rowlock.query.table.TableError;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.parser.SyntaxError;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.ValueError;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * What must hold of a table's definition, whatever statement made it.
 *
 * @param unboundedKeys whether a key may have a long column whole. A row whose key then passes the
 *     engine's limit is refused when it is written.
 */
record TableRules(TableDefinition table, boolean unboundedKeys) {
  /** Of a key's declared size, as in InnoDB. Its sort keys then always fit the engine's limit. */
  private static final int MAX_KEY_BYTES = 3072;

  /**
   * @param newKeys the indexes whose size is to be checked
   */
  void check(Table compiled, List<IndexDefinition> newKeys, Environment env) {
    if (table.columns().stream().allMatch(ColumnDefinition::hidden)) {
      throw (table.version() == 1 ? DefinitionError.NO_COLUMNS : DefinitionError.LAST_COLUMN)
          .error();
    }

    if (table.columns().stream().noneMatch(ColumnDefinition::isVisible)) {
      throw DefinitionError.NO_VISIBLE_COLUMN.error();
    }
    for (int i = 0; i < table.columns().size(); i++) {
      checkColumn(compiled, i, env);
    }
    checkAutoIncrement();
    newKeys.forEach(this::checkIndex);
  }

  private void checkColumn(Table compiled, int place, Environment env) {
    ColumnDefinition column = table.columns().get(place);
    // The parser checks the attributes that are declared together, but a default can be set later.
    if (column.generated() != null && column.defaultValue() != null) {
      throw DefinitionError.NOT_FOR_GENERATED.error("DEFAULT");
    }
    if (column.defaultValue() instanceof Expression.Literal
        && (column.autoIncrement() || !hasValidDefault(compiled, place, env))) {
      throw SyntaxError.INVALID_DEFAULT.error(column.name());
    }
  }

  private boolean hasValidDefault(Table compiled, int place, Environment env) {
    try {
      return !compiled.column(place).defaultValue(compiled.newRow(), env).isNull()
          || table.columns().get(place).nullable();
    } catch (QueryException unfit) {
      return false;
    }
  }

  private void checkAutoIncrement() {
    List<ColumnDefinition> counted =
        table.columns().stream()
            .filter(column -> column.autoIncrement() && !column.isRowId())
            .toList();
    for (ColumnDefinition column : counted) {
      if (!column.type().kind().isInteger()) {
        throw ValueError.WRONG_COLUMN_SPECIFIER.error(column.name());
      }
      List<Integer> place = List.of(table.columnIndex(column.name()));
      if (counted.size() > 1
          || table.indexes().stream().noneMatch(index -> index.startsWith(place))) {
        throw DefinitionError.BAD_AUTO_COLUMN.error();
      }
    }
  }

  private void checkIndex(IndexDefinition index) {

    if (index.isPrimary() && !index.visible()) {
      throw DefinitionError.INVISIBLE_PRIMARY_KEY.error();
    }
    if (index.parts().stream().filter(part -> part.elementType() != null).count() > 1) {
      throw GeneralError.NOT_SUPPORTED.error("more than one multi-valued key part per index");
    }
    Set<Integer> seen = new HashSet<>();
    long bytes = 0;
    for (IndexDefinition.Part part : index.parts()) {
      ColumnDefinition column = table.columns().get(part.column());
      if (!seen.add(part.column())) {
        throw PlanError.DUPLICATE_COLUMN.error(column.name());
      }
      if (index.isPrimary() && column.isVirtual()) {
        throw DefinitionError.NOT_FOR_GENERATED.error(
            "Defining a virtual generated column as primary key");
      }
      bytes += sizeOf(part, column);
    }
    if (bytes > MAX_KEY_BYTES && !unboundedKeys) {
      throw TableError.KEY_TOO_LONG.error(MAX_KEY_BYTES);
    }
  }

  private long sizeOf(IndexDefinition.Part part, ColumnDefinition column) {
    SqlType type = part.typeIn(table.columns());
    TypeKind kind = type.kind();
    boolean sized = kind.isString() && !kind.hasLabels();
    if (part.prefixLength() > 0
        && (!sized || (!kind.isLob() && part.prefixLength() > type.length()))) {
      throw DefinitionError.BAD_PREFIX.error();
    }
    if (!column.hidden() && kind == TypeKind.JSON) {
      throw DefinitionError.JSON_AS_KEY.error(column.name());
    }
    if (!column.hidden() && kind.isLob() && part.prefixLength() == 0 && !unboundedKeys) {
      throw DefinitionError.PREFIX_NEEDED.error(column.name());
    }
    return !sized
        ? Long.BYTES
        : (long) (part.prefixLength() > 0 ? part.prefixLength() : type.length())
            * type.collation().characterSet().maxBytesPerCharacter();
  }
}
