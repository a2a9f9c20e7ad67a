package io.rowlock.query.ddl;

import io.rowlock.query.catalog.CheckDefinition;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ForeignKeyDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.Validation;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.table.ColumnExpressions;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A table's definition while a statement makes or changes it. Counts are checked as it grows, and
 * the whole at the end.
 */
public final class TableDraft {
  /** As in InnoDB. Neither the hidden row id nor its key counts. */
  private static final int MAX_COLUMNS = 1017;

  private static final int MAX_INDEXES = 64;
  private static final int MAX_KEY_PARTS = 16;

  /**
   * Starts the names of the hidden columns that serve keys. Such a column lasts as long as a key
   * has it, or has the column whose name, with another {@code $}, starts its own.
   */
  private static final String HELPER = "$key";

  final @Nullable TableDefinition old;
  final List<DraftColumn> columns = new ArrayList<>();
  final List<DraftKey> keys = new ArrayList<>();
  final List<ForeignKeyDefinition> foreignKeys = new ArrayList<>();
  final List<CheckDefinition> checks = new ArrayList<>();
  final Map<String, String> properties = new HashMap<>();

  ObjectName name;
  Collation collation;
  String comment = "";
  @Nullable Validation validation;

  /** The AUTO_INCREMENT option. */
  @Nullable Long nextAutoValue;

  /** Whether the rows are to be written anew though nothing asks for it. */
  boolean rebuilds;

  private final ColumnExpressions compiler;

  TableDraft(ObjectName name, Collation collation, ColumnExpressions compiler) {
    this.old = null;
    this.name = name;
    this.collation = collation;
    this.compiler = compiler;
  }

  TableDraft(TableDefinition old, ColumnExpressions compiler) {
    this.old = old;
    this.name = old.name();
    this.collation = old.collation();
    this.compiler = compiler;
    copy(old, true);
    foreignKeys.addAll(old.foreignKeys());
    properties.putAll(old.properties());
  }

  /** What frontends remember about the table, to be changed in place. */
  public Map<String, String> properties() {
    return properties;
  }

  public void setValidation(@Nullable Validation validation) {
    this.validation = validation;
  }

  /** Adds a column at the end. Its name is not held to the rules of SQL. */
  public void addColumn(ColumnDefinition column) {
    add(column, columns.size());
  }

  /** Adds a primary key or an index on columns that are there already. */
  public void addKey(Constraint.Key key) {
    boolean primary = key.kind() == Constraint.Key.Kind.PRIMARY;
    if (primary && primaryKey() != null) {
      throw DefinitionError.SECOND_PRIMARY_KEY.error();
    }
    if (keys.stream().filter(each -> !isOnRowId(each)).count() >= MAX_INDEXES) {
      throw DefinitionError.TOO_MANY_INDEXES.error(MAX_INDEXES);
    }
    if (key.parts().size() > MAX_KEY_PARTS) {
      throw DefinitionError.TOO_MANY_PARTS.error(MAX_KEY_PARTS);
    }
    List<DraftKey.Part> parts = key.parts().stream().map(this::part).toList();
    String keyName =
        primary
            ? IndexDefinition.PRIMARY
            : key.name() != null ? freeKeyName(key.name()) : inventKeyName(parts.get(0).column());
    keys.add(
        new DraftKey(
            keyName,
            key.kind() != Constraint.Key.Kind.INDEX,
            parts,
            key.visible(),
            key.comment(),
            null));
  }

  /** Its name is not held to the rules of SQL. */
  public void addCheck(CheckDefinition check) {
    checks.add(check);
  }

  /** Fails with 1091 if there is none. */
  public void dropKey(String keyName) {
    if (!keys.remove(key(keyName))) {
      throw DefinitionError.NOTHING_TO_DROP.error(keyName);
    }
  }

  /** Takes over another table's columns, keys and checks. */
  void copy(TableDefinition table, boolean continues) {
    for (ColumnDefinition column : table.columns()) {
      columns.add(new DraftColumn(continues ? columns.size() : DraftColumn.NEW, column));
    }
    for (IndexDefinition index : table.indexes()) {
      List<DraftKey.Part> parts =
          index.parts().stream()
              .map(
                  part ->
                      new DraftKey.Part(
                          columns.get(part.column()),
                          part.prefixLength(),
                          part.descending(),
                          part.elementType()))
              .toList();
      keys.add(
          new DraftKey(
              index.name(),
              index.unique(),
              parts,
              index.visible(),
              index.comment(),
              continues ? index : null));
    }
    checks.addAll(table.checks());
    collation = table.collation();
    comment = table.comment();
    validation = table.validation();
  }

  DraftColumn add(ColumnDefinition definition, int place) {
    if (column(definition.name()) != null) {
      throw PlanError.DUPLICATE_COLUMN.error(definition.name());
    }
    if (!definition.isRowId()
        && columns.stream().filter(each -> !each.definition.isRowId()).count() >= MAX_COLUMNS) {
      throw PlanError.TOO_MANY_COLUMNS.error();
    }
    DraftColumn column = new DraftColumn(DraftColumn.NEW, definition);
    columns.add(place, column);
    return column;
  }

  /** A name for a hidden column that a key is to have. */
  String newHelperName() {
    return Identifiers.numbered(
        HELPER,
        1,
        taken ->
            columns.stream()
                .anyMatch(
                    column ->
                        column.name().equals(taken) || column.name().startsWith(taken + "$")));
  }

  @Nullable DraftColumn column(String columnName) {
    return columns.stream()
        .filter(column -> column.name().equalsIgnoreCase(columnName))
        .findFirst()
        .orElse(null);
  }

  @Nullable DraftKey key(String keyName) {
    return keys.stream()
        .filter(key -> key.name.equalsIgnoreCase(keyName) && !isOnRowId(key))
        .findFirst()
        .orElse(null);
  }

  /** The one that the user declared. */
  @Nullable DraftKey primaryKey() {
    return key(IndexDefinition.PRIMARY);
  }

  String freeKeyName(String keyName) {
    if (Identifiers.check(keyName, DefinitionError.BAD_INDEX_NAME)
        .equalsIgnoreCase(IndexDefinition.PRIMARY)) {
      throw DefinitionError.BAD_INDEX_NAME.error(keyName);
    }
    if (key(keyName) != null) {
      throw DefinitionError.DUPLICATE_INDEX.error(keyName);
    }
    return keyName;
  }

  /** Adds and removes what follows from the rest: the row id, and the columns that serve keys. */
  void settle() {
    DraftKey primary = primaryKey();
    if (primary != null) {
      keys.removeIf(TableDraft::isOnRowId);
      columns.removeIf(column -> column.definition.isRowId());
      primary.parts.forEach(part -> requireNotNull(part.column()));
    } else if (keys.stream().noneMatch(TableDraft::isOnRowId)) {
      DraftColumn rowId = add(ColumnDefinition.rowId(), columns.size());
      keys.add(
          new DraftKey(
              IndexDefinition.PRIMARY,
              true,
              List.of(new DraftKey.Part(rowId, 0, false, null)),
              true,
              "",
              null));
    }
    keys.sort(Comparator.comparing(key -> !key.isPrimary()));
    dropIdleHelpers();
  }

  void dropIdleHelpers() {
    List<String> inKeys =
        keys.stream().flatMap(key -> key.parts.stream()).map(part -> part.column().name()).toList();
    columns.removeIf(
        column ->
            column.definition.hidden()
                && column.name().startsWith(HELPER)
                && inKeys.stream()
                    .noneMatch(
                        used ->
                            column.name().equals(used) || column.name().startsWith(used + "$")));
  }

  /** The definition so far, with the given indexes. */
  TableDefinition define(long id, long version, List<IndexDefinition> indexes) {
    return new TableDefinition(
        id,
        name,
        version,
        columns.stream().map(column -> column.definition).toList(),
        indexes,
        foreignKeys,
        checks,
        validation,
        collation,
        comment,
        properties);
  }

  private static boolean isOnRowId(DraftKey key) {
    return key.parts.stream().anyMatch(part -> part.column().definition.isRowId());
  }

  private static void requireNotNull(DraftColumn column) {
    if (column.declaredNull) {
      throw DefinitionError.NULL_IN_PRIMARY_KEY.error();
    }
    column.change(column.name(), column.definition.type(), false, column.definition.defaultValue());
  }

  private DraftKey.Part part(Constraint.KeyPart part) {
    if (part instanceof Constraint.KeyPart.OfArray array) {
      return new DraftKey.Part(helper(array.array(), SqlType.JSON), 0, false, array.elementType());
    }
    if (part instanceof Constraint.KeyPart.OfExpression computed) {
      SqlType type = compiler.compile(computed.expression(), define(0, 0, List.of())).type();
      return new DraftKey.Part(helper(computed.expression(), type), 0, part.descending(), null);
    }
    Constraint.KeyPart.OfColumn named = (Constraint.KeyPart.OfColumn) part;
    DraftColumn column = column(named.column());
    if (column == null) {
      throw DefinitionError.NO_KEY_COLUMN.error(named.column());
    }
    SqlType type = column.definition.type();
    boolean whole =
        type.kind().isString() && !type.kind().isLob() && named.prefixLength() == type.length();
    return new DraftKey.Part(column, whole ? 0 : named.prefixLength(), part.descending(), null);
  }

  private DraftColumn helper(Expression expression, SqlType type) {
    return add(
        ColumnDefinition.of(newHelperName(), type, true).generatedAs(expression, false).asHidden(),
        columns.size());
  }

  private String inventKeyName(DraftColumn first) {
    String base = first.definition.hidden() ? "functional_index" : first.name();
    Predicate<String> taken =
        candidate -> key(candidate) != null || candidate.equalsIgnoreCase(IndexDefinition.PRIMARY);
    return taken.test(base) ? Identifiers.numbered(base + "_", 2, taken) : base;
  }
}
