package io.rowlock.query.system;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ForeignKeyDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints the statements that would make a table or a view again. */
final class CreateStatements {
  private CreateStatements() {}

  static String of(TableDefinition table, @Nullable Long nextAutoValue) {
    List<String> lines = new ArrayList<>();
    table.columns().stream()
        .filter(column -> !column.hidden())
        .forEach(column -> lines.add(column(column, table.collation())));
    VisibleCatalog.indexesOf(table).forEach(index -> lines.add(index(table, index)));
    table.foreignKeys().forEach(key -> lines.add(foreignKey(table, key)));
    table
        .checks()
        .forEach(
            check ->
                lines.add(
                    "CONSTRAINT "
                        + SqlWriter.quoteName(check.name())
                        + " CHECK ("
                        + SqlWriter.write(check.condition())
                        + ")"
                        + (check.enforced() ? "" : " NOT ENFORCED")));
    return (table.isTemporary() ? "CREATE TEMPORARY TABLE " : "CREATE TABLE ")
        + SqlWriter.quoteName(table.name().name())
        + " (\n  "
        + String.join(",\n  ", lines)
        + "\n)"
        + (nextAutoValue == null || nextAutoValue == 1
            ? ""
            : " AUTO_INCREMENT=" + Long.toUnsignedString(nextAutoValue))
        + " DEFAULT CHARSET="
        + table.collation().characterSet().sqlName()
        + " COLLATE="
        + table.collation()
        + (table.comment().isEmpty() ? "" : " COMMENT=" + SqlWriter.quoteText(table.comment()));
  }

  static String of(ViewDefinition view) {
    return "CREATE ALGORITHM="
        + view.algorithm()
        + " DEFINER="
        + SqlWriter.quoteName(view.definer().user())
        + "@"
        + SqlWriter.quoteName(view.definer().host())
        + " SQL SECURITY "
        + view.security()
        + " VIEW "
        + SqlWriter.quoteName(view.name().name())
        + " "
        + names(view.columns())
        + " AS "
        + SqlWriter.write(view.query())
        + (view.checkOption() == Definition.CreateView.CheckOption.NONE
            ? ""
            : " WITH " + view.checkOption() + " CHECK OPTION");
  }

  static String words(Enum<?> constant) {
    return constant.name().replace('_', ' ');
  }

  static String now(SqlType type) {
    return "CURRENT_TIMESTAMP" + (type.scale() == 0 ? "" : "(" + type.scale() + ")");
  }

  /** A default that is not a literal. */
  static String defaultExpression(Expression value, SqlType type) {
    String sql = SqlWriter.write(value);
    boolean hasClock = type.kind() == TypeKind.DATETIME || type.kind() == TypeKind.TIMESTAMP;
    if (hasClock && sql.equals("now(" + (type.scale() == 0 ? "" : type.scale()) + ")")) {
      return now(type);
    }
    return "(" + sql + ")";
  }

  /** What a key part on a hidden column is on. */
  static String keyExpression(
      ColumnDefinition column, IndexDefinition.Part part, Function<Expression, String> writer) {
    String value =
        column.generated() == null
            ? SqlWriter.quoteName(column.name())
            : writer.apply(column.generated().expression());
    SqlType element = part.elementType();
    if (element == null) {
      return value;
    }
    String type =
        element.kind().isInteger()
            ? (element.unsigned() ? "unsigned" : "signed")
            : element.sql().replaceFirst("^var", "");
    return "cast(" + value + " as " + type + " array)";
  }

  private static String column(ColumnDefinition column, Collation inherited) {
    SqlType type = column.type();
    StringBuilder line =
        new StringBuilder(SqlWriter.quoteName(column.name())).append(' ').append(type.sql());
    if (type.kind().isText() && !type.collation().equals(inherited)) {
      line.append(" CHARACTER SET ")
          .append(type.collation().characterSet().sqlName())
          .append(" COLLATE ")
          .append(type.collation());
    }
    if (column.generated() != null) {
      line.append(" GENERATED ALWAYS AS (")
          .append(SqlWriter.write(column.generated().expression()))
          .append(column.isVirtual() ? ") VIRTUAL" : ") STORED");
    }
    line.append(column.nullable() ? "" : " NOT NULL");
    Expression value = column.defaultValue();
    if (value != null) {
      line.append(" DEFAULT ")
          .append(
              value instanceof Expression.Literal literal
                      && (literal.value().isNull()
                          || !(type.kind().isLob() || type.kind() == TypeKind.JSON))
                  ? SqlWriter.write(value)
                  : defaultExpression(value, type));
    } else if (column.nullable() && column.generated() == null) {
      line.append(" DEFAULT NULL");
    }
    return line.append(column.onUpdateNow() ? " ON UPDATE " + now(type) : "")
        .append(column.autoIncrement() ? " AUTO_INCREMENT" : "")
        .append(column.isVisible() ? "" : " /*!80023 INVISIBLE */")
        .append(comment(column.comment()))
        .toString();
  }

  private static String index(TableDefinition table, IndexDefinition index) {
    String parts =
        index.parts().stream()
            .map(
                part -> {
                  ColumnDefinition column = table.columns().get(part.column());
                  String key =
                      column.hidden()
                          ? "(" + keyExpression(column, part, SqlWriter::write) + ")"
                          : SqlWriter.quoteName(column.name())
                              + (part.prefixLength() == 0 ? "" : "(" + part.prefixLength() + ")");
                  return key + (part.descending() ? " DESC" : "");
                })
            .collect(Collectors.joining(",", " (", ")"));
    String head =
        index.isPrimary()
            ? "PRIMARY KEY"
            : (index.unique() ? "UNIQUE KEY " : "KEY ") + SqlWriter.quoteName(index.name());
    return head + parts + comment(index.comment()) + (index.visible() ? "" : " INVISIBLE");
  }

  private static String foreignKey(TableDefinition table, ForeignKeyDefinition key) {
    String schema =
        key.parent().schema().equals(table.name().schema())
            ? ""
            : SqlWriter.quoteName(key.parent().schema()) + ".";
    return "CONSTRAINT "
        + SqlWriter.quoteName(key.name())
        + " FOREIGN KEY "
        + names(key.columns())
        + " REFERENCES "
        + schema
        + SqlWriter.quoteName(key.parent().name())
        + " "
        + names(key.parentColumns())
        + action("DELETE", key.onDelete())
        + action("UPDATE", key.onUpdate());
  }

  private static String action(String event, Constraint.ForeignKey.Action action) {
    return action == Constraint.ForeignKey.Action.NO_ACTION
        ? ""
        : " ON " + event + " " + words(action);
  }

  private static String comment(String comment) {
    return comment.isEmpty() ? "" : " COMMENT " + SqlWriter.quoteText(comment);
  }

  private static String names(List<String> names) {
    return names.stream().map(SqlWriter::quoteName).collect(Collectors.joining(", ", "(", ")"));
  }
}
