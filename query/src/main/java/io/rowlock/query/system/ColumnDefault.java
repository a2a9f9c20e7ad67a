package io.rowlock.query.system;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.table.QuietEnvironment;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.parser.Notation;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A column's default other than NULL, in the two ways in which MySQL shows one. */
record ColumnDefault(ColumnDefinition column, Expression expression) {
  private static final Environment LENIENT =
      new QuietEnvironment(Instant.EPOCH, ZoneOffset.UTC, false);

  static @Nullable ColumnDefault of(ColumnDefinition column) {
    Expression given = column.defaultValue();
    return given == null
            || (given instanceof Expression.Literal literal && literal.value().isNull())
        ? null
        : new ColumnDefault(column, given);
  }

  static String now(SqlType type) {
    return "CURRENT_TIMESTAMP" + (type.scale() == 0 ? "" : "(" + type.scale() + ")");
  }

  /** MySQL gives the large types no constant defaults, only expressions. */
  boolean isComputed() {
    TypeKind kind = column.type().kind();
    return column.hasComputedDefault() || kind.isLob() || kind == TypeKind.JSON;
  }

  /** What follows DEFAULT in SHOW CREATE TABLE. */
  String declared(Notation notation) {
    if (isComputed()) {
      return isNow() ? now(column.type()) : "(" + notation.expression(expression) + ")";
    }
    Value value = value();
    if (value instanceof Value.Bytes) {
      byte[] bytes = value.bytes();
      return IntStream.range(0, bytes.length).allMatch(i -> bytes[i] >= 0)
          ? SqlWriter.quoteText(new String(bytes, US_ASCII))
          : listed();
    }
    return column.type().kind() == TypeKind.BIT ? listed() : SqlWriter.quoteText(listed());
  }

  /** The value of {@code COLUMN_DEFAULT}. */
  String listed() {
    if (isComputed()) {
      return isNow()
          ? now(column.type())
          : ColumnListings.escaped(Notation.DEFAULT.expression(expression));
    }
    Value value = value();
    if (value instanceof Value.Bytes) {
      String digits = HexFormat.of().withUpperCase().formatHex(value.bytes());
      return digits.isEmpty() ? "" : "0x" + digits;
    }
    return column.type().kind() == TypeKind.BIT
        ? "b'" + Long.toBinaryString(value.toLong()) + "'"
        : value.text();
  }

  private Value value() {
    Expression.Literal literal = (Expression.Literal) expression;
    return new ValueAssignment(column.name(), column.type())
        .convert(literal.value(), literal.type(), 1, LENIENT);
  }

  private boolean isNow() {
    SqlType type = column.type();
    return (type.kind() == TypeKind.DATETIME || type.kind() == TypeKind.TIMESTAMP)
        && SqlWriter.write(expression)
            .equals("now(" + (type.scale() == 0 ? "" : type.scale()) + ")");
  }
}
