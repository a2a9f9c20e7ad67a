package io.rowlock.query.system;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.catalog.CheckDefinition;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ForeignKeyDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.sql.SqlWriter;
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

  static SystemTable tableConstraints(Visible visible) {
    return ConstraintListings.<Named>named(each -> each)
        .text("CONSTRAINT_TYPE", Named::type)
        .yesNo("ENFORCED", each -> each.check == null || each.check.enforced())
        .of(() -> all(visible));
  }

  static SystemTable checkConstraints(Visible visible) {
    return ConstraintListings.<Named>named(each -> each)
        .longText("CHECK_CLAUSE", each -> SqlWriter.write(requireNonNull(each.check).condition()))
        .of(() -> all(visible).filter(each -> each.check != null));
  }

  static SystemTable referentialConstraints(Visible visible) {
    return ConstraintListings.<Named>named(each -> each)
        .name("UNIQUE_CONSTRAINT_SCHEMA", each -> requireNonNull(each.foreignKey).parent().schema())
        .name("REFERENCED_TABLE_NAME", each -> requireNonNull(each.foreignKey).parent().name())
        .text(
            "UPDATE_RULE",
            each -> CreateStatements.words(requireNonNull(each.foreignKey).onUpdate()))
        .text(
            "DELETE_RULE",
            each -> CreateStatements.words(requireNonNull(each.foreignKey).onDelete()))
        .of(() -> all(visible).filter(each -> each.foreignKey != null));
  }

  static SystemTable keyColumnUsage(Visible visible) {
    return named(Usage::constraint)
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
        .of(
            () ->
                all(visible)
                    .flatMap(
                        each ->
                            IntStream.range(0, each.columns.size())
                                .mapToObj(i -> new Usage(each, i))));
  }

  private static @Nullable String ofParent(
      Usage usage, Function<ForeignKeyDefinition, String> part) {
    return usage.constraint.foreignKey == null ? null : part.apply(usage.constraint.foreignKey);
  }

  private static <T> Listing<T> named(Function<T, Named> constraint) {
    return CatalogListings.<T>named(
            "CONSTRAINT",
            item ->
                new ObjectName(
                    constraint.apply(item).table.name().schema(), constraint.apply(item).name))
        .name("TABLE_SCHEMA", item -> constraint.apply(item).table.name().schema())
        .name("TABLE_NAME", item -> constraint.apply(item).table.name().name());
  }

  private static Stream<Named> all(Visible visible) {
    return visible
        .tables()
        .flatMap(
            table ->
                Stream.of(
                        Visible.indexesOf(table)
                            .filter(IndexDefinition::unique)
                            .map(
                                index ->
                                    new Named(
                                        table,
                                        index.name(),
                                        index.isPrimary() ? "PRIMARY KEY" : "UNIQUE",
                                        columnsOf(table, index),
                                        null,
                                        null)),
                        table.foreignKeys().stream()
                            .map(
                                key ->
                                    new Named(
                                        table,
                                        key.name(),
                                        "FOREIGN KEY",
                                        key.columns(),
                                        key,
                                        null)),
                        table.checks().stream()
                            .map(
                                check ->
                                    new Named(
                                        table, check.name(), "CHECK", List.of(), null, check)))
                    .flatMap(some -> some));
  }

  private static List<String> columnsOf(TableDefinition table, IndexDefinition index) {
    return index.parts().stream()
        .map(part -> table.columns().get(part.column()))
        .filter(column -> !column.hidden())
        .map(ColumnDefinition::name)
        .toList();
  }
}
