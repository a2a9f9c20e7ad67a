package io.rowlock.query.system;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.sql.parser.Notation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code information_schema.COLUMNS}, and the way in which it describes a type. */
final class ColumnListings {
  private static final List<Privilege> ON_COLUMNS =
      List.of(Privilege.SELECT, Privilege.INSERT, Privilege.UPDATE, Privilege.REFERENCES);

  private static final Listing<VisibleCatalog.Column> COLUMNS =
      typed(
              Listing.<VisibleCatalog.Column>information("COLUMNS"),
              column -> column.definition().type())
          .object("TABLE", VisibleCatalog.Column::table)
          .text("COLUMN_NAME", column -> column.definition().name())
          .number("ORDINAL_POSITION", VisibleCatalog.Column::position)
          .text("COLUMN_DEFAULT", column -> defaultOf(column.definition()))
          .yesNo("IS_NULLABLE", column -> column.definition().nullable())
          .text("COLUMN_TYPE", column -> column.definition().type().sql())
          .text(
              "COLUMN_KEY",
              column ->
                  column.key() == ResultColumn.Key.NONE ? "" : column.key().name().substring(0, 3))
          .text("EXTRA", column -> extraOf(column.definition()))
          .text("COLUMN_COMMENT", column -> column.definition().comment())
          .text("GENERATION_EXPRESSION", column -> generationOf(column.definition()));

  private ColumnListings() {}

  static Listing<VisibleCatalog.Column> columns(VisibleCatalog visible) {
    return COLUMNS.text(
        "PRIVILEGES", column -> privilegesOn(column.table(), visible.invocation().principal()));
  }

  /** Fills the columns that describe a type, which a procedure's parameters have too. */
  static <T> Listing<T> typed(Listing<T> listing, Function<T, SqlType> type) {
    return listing
        .text("DATA_TYPE", item -> nameOf(type.apply(item)))
        .number("CHARACTER_MAXIMUM_LENGTH", item -> charactersOf(type.apply(item)))
        .number("CHARACTER_OCTET_LENGTH", item -> octetsOf(type.apply(item)))
        .number("NUMERIC_PRECISION", item -> precisionOf(type.apply(item)))
        .number("NUMERIC_SCALE", item -> scaleOf(type.apply(item)))
        .number("DATETIME_PRECISION", item -> fractionDigitsOf(type.apply(item)))
        .text(
            "CHARACTER_SET_NAME",
            item ->
                type.apply(item).kind().isText()
                    ? type.apply(item).collation().characterSet().sqlName()
                    : null)
        .text(
            "COLLATION_NAME",
            item -> type.apply(item).kind().isText() ? type.apply(item).collation().name() : null);
  }

  /** MySQL lists an expression with its quotes and backslashes escaped once more. */
  static String escaped(String expression) {
    return expression.replace("\\", "\\\\").replace("'", "\\'");
  }

  private static String nameOf(SqlType type) {
    return switch (type.kind()) {
      case NULL -> "binary";
      case BOOLEAN -> "tinyint";
      default -> type.kind().name().toLowerCase(Locale.ROOT);
    };
  }

  private static @Nullable Long charactersOf(SqlType type) {
    return type.kind().isString() ? type.displayLength() : null;
  }

  private static @Nullable Long octetsOf(SqlType type) {
    if (!type.kind().isString()) {
      return null;
    }
    return type.kind().isLob()
        ? type.kind().maxBytes()
        : type.displayLength() * type.collation().characterSet().maxBytesPerCharacter();
  }

  private static @Nullable Integer precisionOf(SqlType type) {
    if (type.kind() == TypeKind.BIT || type.kind().family() == TypeKind.Family.REAL) {
      return Math.toIntExact(type.displayLength());
    }
    return type.kind().isNumeric() && type.kind() != TypeKind.YEAR && type.precision() > 0
        ? type.precision()
        : null;
  }

  private static @Nullable Integer scaleOf(SqlType type) {
    return type.kind().isNumeric()
            && type.scale() != SqlType.FLOATING
            && type.kind() != TypeKind.BIT
            && type.kind() != TypeKind.YEAR
        ? type.scale()
        : null;
  }

  private static @Nullable Integer fractionDigitsOf(SqlType type) {
    return type.kind().isTemporal() && type.kind() != TypeKind.DATE ? type.scale() : null;
  }

  private static String privilegesOn(ObjectName table, Principal reader) {
    if (SystemSchemas.NAMES.contains(table.schema())) {
      return "select";
    }
    return ON_COLUMNS.stream()
        .filter(privilege -> reader.has(privilege, GrantTarget.of(table)))
        .map(privilege -> privilege.sql().toLowerCase(Locale.ROOT))
        .collect(Collectors.joining(","));
  }

  private static @Nullable String defaultOf(ColumnDefinition column) {
    ColumnDefault initial = ColumnDefault.of(column);
    return initial == null ? null : initial.listed();
  }

  private static String generationOf(ColumnDefinition column) {
    return column.generated() == null
        ? ""
        : escaped(Notation.DEFAULT.expression(column.generated().expression()));
  }

  private static String extraOf(ColumnDefinition column) {
    StringJoiner words = new StringJoiner(" ");
    if (column.generated() != null) {
      words.add(column.isVirtual() ? "VIRTUAL GENERATED" : "STORED GENERATED");
    }
    if (column.autoIncrement()) {
      words.add("auto_increment");
    }
    ColumnDefault initial = ColumnDefault.of(column);
    if (initial != null && initial.isComputed()) {
      words.add("DEFAULT_GENERATED");
    }
    if (column.onUpdateNow()) {
      words.add("on update " + ColumnDefault.now(column.type()));
    }
    if (!column.isVisible()) {
      words.add("INVISIBLE");
    }
    return words.toString();
  }
}
