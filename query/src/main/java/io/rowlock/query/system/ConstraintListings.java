package io.rowlock.query.system;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.catalog.CheckDefinition;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ForeignKeyDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ObjectFilter;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.sql.parser.Notation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables of {@code information_schema} that describe keys, foreign keys and checks. */
final class ConstraintListings {
  private record Named(
      TableDefinition table,
      String name,
      String type,
      List<String> columns,
      @Nullable ForeignKeyDefinition foreignKey,
      @Nullable CheckDefinition check) {}

  private record Usage(Named constraint, int index) {}

  private ConstraintListings() {}

  static SystemTable tableConstraints(VisibleCatalog visible) {
    return ConstraintListings.<Named>named("TABLE_CONSTRAINTS", each -> each)
        .name("TABLE_SCHEMA", each -> each.table.name().schema())
        .name("TABLE_NAME", each -> each.table.name().name())
        .text("CONSTRAINT_TYPE", Named::type)
        .yesNo("ENFORCED", each -> each.check == null || each.check.enforced())
        .aboutTables(filter -> all(visible, filter));
  }

  static SystemTable checkConstraints(VisibleCatalog visible) {
    return ConstraintListings.<Named>named("CHECK_CONSTRAINTS", each -> each)
        .text(
            "CHECK_CLAUSE",
            each ->
                ColumnListings.escaped(
                    Notation.DEFAULT.expression(requireNonNull(each.check).condition())))
        .about(
            "CONSTRAINT_SCHEMA",
            null,
            filter -> all(visible, filter).filter(each -> each.check != null));
  }

  static SystemTable referentialConstraints(VisibleCatalog visible) {
    return ConstraintListings.<Named>named("REFERENTIAL_CONSTRAINTS", each -> each)
        .constant("UNIQUE_CONSTRAINT_CATALOG", "def")
        .name("UNIQUE_CONSTRAINT_SCHEMA", each -> requireNonNull(each.foreignKey).parent().schema())
        .text(
            "UNIQUE_CONSTRAINT_NAME",
            each -> parentIndexOf(requireNonNull(each.foreignKey), visible))
        .text("MATCH_OPTION", each -> "NONE")
        .text("UPDATE_RULE", each -> requireNonNull(each.foreignKey).onUpdate().sql())
        .text("DELETE_RULE", each -> requireNonNull(each.foreignKey).onDelete().sql())
        .name("TABLE_NAME", each -> each.table.name().name())
        .name("REFERENCED_TABLE_NAME", each -> requireNonNull(each.foreignKey).parent().name())
        .about(
            "CONSTRAINT_SCHEMA",
            "TABLE_NAME",
            filter -> all(visible, filter).filter(each -> each.foreignKey != null));
  }

  private static @Nullable String parentIndexOf(ForeignKeyDefinition key, VisibleCatalog visible) {
    if (!(visible.catalog().relation(key.parent()) instanceof TableDefinition parent)) {
      return null;
    }
    List<Integer> columns = key.parentColumns().stream().map(parent::columnIndex).toList();
    return VisibleCatalog.indexesOf(parent)
        .filter(index -> index.startsWith(columns))
        .map(IndexDefinition::name)
        .findFirst()
        .orElse(null);
  }

  static SystemTable keyColumnUsage(VisibleCatalog visible) {
    return named("KEY_COLUMN_USAGE", Usage::constraint)
        .object("TABLE", usage -> usage.constraint.table.name())
        .text("COLUMN_NAME", usage -> usage.constraint.columns.get(usage.index))
        .number("ORDINAL_POSITION", usage -> usage.index + 1)
        .number(
            "POSITION_IN_UNIQUE_CONSTRAINT",
            usage -> usage.constraint.foreignKey == null ? null : usage.index + 1)
        .name("REFERENCED_TABLE_SCHEMA", usage -> ofParent(usage, key -> key.parent().schema()))
        .name("REFERENCED_TABLE_NAME", usage -> ofParent(usage, key -> key.parent().name()))
        .text(
            "REFERENCED_COLUMN_NAME",
            usage -> ofParent(usage, key -> key.parentColumns().get(usage.index)))
        .aboutTables(
            filter ->
                all(visible, filter)
                    .flatMap(
                        each ->
                            IntStream.range(0, each.columns.size())
                                .mapToObj(i -> new Usage(each, i))));
  }

  private static @Nullable String ofParent(
      Usage usage, Function<ForeignKeyDefinition, String> part) {
    return usage.constraint.foreignKey == null ? null : part.apply(usage.constraint.foreignKey);
  }

  private static <T> Listing<T> named(String table, Function<T, Named> constraint) {
    return Listing.<T>information(table)
        .object(
            "CONSTRAINT",
            item ->
                new ObjectName(
                    constraint.apply(item).table.name().schema(), constraint.apply(item).name));
  }

  private static Stream<Named> all(VisibleCatalog visible, ObjectFilter filter) {
    return visible.tables(filter).flatMap(table -> constraintsOf(table).stream());
  }

  private static List<Named> constraintsOf(TableDefinition table) {
    List<Named> all = new ArrayList<>();
    for (IndexDefinition index :
        VisibleCatalog.indexesOf(table).filter(IndexDefinition::unique).toList()) {
      String type = index.isPrimary() ? "PRIMARY KEY" : "UNIQUE";
      all.add(new Named(table, index.name(), type, columnsOf(table, index), null, null));
    }
    for (ForeignKeyDefinition key : table.foreignKeys()) {
      all.add(new Named(table, key.name(), "FOREIGN KEY", key.columns(), key, null));
    }
    for (CheckDefinition check : table.checks()) {
      all.add(new Named(table, check.name(), "CHECK", List.of(), null, check));
    }
    return all;
  }

  private static List<String> columnsOf(TableDefinition table, IndexDefinition index) {
    return index.parts().stream()
        .map(part -> table.columns().get(part.column()))
        .filter(column -> !column.hidden())
        .map(ColumnDefinition::name)
        .toList();
  }
}
