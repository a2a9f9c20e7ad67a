package io.rowlock.sql.convert;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.json.JsonOrder;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.UUID;

/**
 * Where an operand falls among the values of a column that it is compared with, so that an index on
 * the column finds just the rows that the comparison would.
 *
 * @param value if the fit is EXACT or JUST_ABOVE, what to write into a key of the column's type;
 *     not for storing, since it may be too long, or a double for a FLOAT
 */
public record IndexProbe(Fit fit, Value value) {
  /** How the operand relates to the column's values. */
  public enum Fit {
    /** It equals the value. */
    EXACT,
    /** It lies between the value and the next one that the column can hold. */
    JUST_ABOVE,
    /** It is less than every value. */
    BELOW_ALL,
    /** It is greater than every value. */
    ABOVE_ALL,
    /** The comparison holds for no row, as when the operand is NULL. */
    NO_MATCH,
    /** The index is not in the comparison's order. */
    UNUSABLE
  }

  /** Numbers of up to so many digits stay apart as doubles. */
  private static final int DOUBLE_DIGITS = 15;

  private static final double MAX_EXACT_INTEGER = 0x1p53;

  /**
   * Whether an index can serve comparisons with some of the operand's values, at least equality.
   */
  public static boolean mayServe(SqlType column, Expr operand) {
    return mayServe(column, comparison(column, operand).type());
  }

  private static boolean mayServe(SqlType column, SqlType compared) {
    boolean json = compared.kind() == TypeKind.JSON;
    return switch (column.kind().family()) {
      case NULL -> false;
      case INTEGER, DECIMAL, REAL ->
          compared.kind().isNumeric() || (json && column.kind() != TypeKind.BOOLEAN);
      case TEXT ->
          json
              ? column.collation().equals(Collation.UTF8MB4_0900_BIN) && !column.kind().hasLabels()
              : compared.kind().isText() && compared.collation().equals(column.collation());
      case BYTES -> json || compared.kind().isBinary();
      case TEMPORAL ->
          compared.kind() == (column.kind() == TypeKind.DATE ? TypeKind.DATETIME : column.kind());
      case JSON, UUID -> compared.kind() == column.kind();
    };
  }

  /** For {@code =} and IN. The fit is EXACT, NO_MATCH or UNUSABLE. */
  public static IndexProbe forEquality(SqlType column, Expr operand, Value value, Environment env) {
    if (column.kind() == TypeKind.ENUM && !value.isNull() && mayServe(column, operand)) {
      int index = StringAssignment.labelIndex(value.text(), column);
      return index >= 0
          ? exact(Value.of(column.labels().get(index)))
          : of(column.collation().compare(value.text(), "") == 0 ? Fit.UNUSABLE : Fit.NO_MATCH);
    }
    IndexProbe probe = forRange(column, operand, value, env);
    return probe.fit == Fit.EXACT || probe.fit == Fit.UNUSABLE ? probe : of(Fit.NO_MATCH);
  }

  /** For {@code <}, {@code >} and the like. The value is one that the operand gave. */
  public static IndexProbe forRange(SqlType column, Expr operand, Value value, Environment env) {
    if (value.isNull()) {
      return of(Fit.NO_MATCH);
    }
    if (value instanceof Value.Int
        && column.kind().isInteger()
        && column.kind() != TypeKind.YEAR
        && NumericRange.holds(column, value.toLong())) {
      return exact(NumericRange.integer(column, value.toLong()));
    }
    Comparison comparison = comparison(column, operand);
    if (column.kind().hasLabels() || !mayServe(column, comparison.type())) {
      return of(Fit.UNUSABLE);
    }
    Value converted =
        comparison.type().kind().isTemporal() && !operand.readsRow()
            ? TemporalOperands.place(value, comparison, env)
            : comparison.convert(value, Coercions.jsonSourceType(operand), env);
    if (converted == null) {
      return of(Fit.UNUSABLE); // The operator decides whether such a literal is an error.
    }
    if (converted.isNull()) {
      return of(Fit.NO_MATCH);
    }
    if (converted instanceof Value.Json json && column.kind() != TypeKind.JSON) {
      return ofJson(column, json.tree());
    }
    if (column.kind().isNumeric()) {
      return ofNumber(column, converted);
    }
    if (converted instanceof Value.IrregularDate date) {
      return ofIrregular(column, date);
    }
    return column.kind().isTemporal()
        ? ofTemporal(column, Temporals.position(converted))
        : exact(converted);
  }

  private static Comparison comparison(SqlType column, Expr operand) {
    return Comparison.between(new Slot(0, column, true), operand);
  }

  private static IndexProbe ofJson(SqlType column, JsonValue operand) {
    if (column.kind().isString() && operand instanceof JsonValue.Text text) {
      return exact(
          column.kind().isText() ? Value.of(text.value()) : Value.of(text.value().getBytes(UTF_8)));
    }
    if (column.kind().isNumeric() && operand instanceof JsonValue.Numeric number) {
      return column.kind().family() == TypeKind.Family.REAL
              && Numbers.decimal(number.toDouble()).compareTo(number.decimal()) != 0
          ? of(Fit.UNUSABLE)
          : ofNumber(column, Value.of(number.decimal()));
    }
    JsonValue sample = column.kind().isString() ? JsonValue.of("") : JsonValue.of(0);
    return of(JsonOrder.compare(operand, sample) < 0 ? Fit.BELOW_ALL : Fit.ABOVE_ALL);
  }

  private static IndexProbe ofNumber(SqlType column, Value operand) {
    if (column.kind().family() == TypeKind.Family.REAL) {
      // Keys of FLOAT hold doubles, so any double is a bound.
      return exact(Value.of(operand.toDouble()));
    }
    boolean blurred =
        column.precision() > DOUBLE_DIGITS
            && !(column.kind().isInteger() && Math.abs(operand.toDouble()) < MAX_EXACT_INTEGER);
    if (operand instanceof Value.Float64 && blurred) {
      return of(Fit.UNUSABLE);
    }
    BigDecimal number = operand.toDecimal();
    NumericRange range = NumericRange.of(column);
    if (!range.contains(number)) {
      return of(number.compareTo(range.min()) < 0 ? Fit.BELOW_ALL : Fit.ABOVE_ALL);
    }
    BigDecimal floor = number.setScale(column.scale(), RoundingMode.FLOOR);
    return new IndexProbe(
        floor.compareTo(number) == 0 ? Fit.EXACT : Fit.JUST_ABOVE,
        NumericRange.value(column, floor));
  }

  private static IndexProbe ofTemporal(SqlType column, long micros) {
    boolean days = column.kind() == TypeKind.DATE;
    long floor =
        days
            ? micros - Math.floorMod(micros, Temporals.DAY)
            : Temporals.truncate(micros, column.scale());
    return new IndexProbe(
        floor == micros ? Fit.EXACT : Fit.JUST_ABOVE,
        Temporals.at(days ? floor / Temporals.DAY : floor, column));
  }

  private static IndexProbe ofIrregular(SqlType column, Value.IrregularDate operand) {
    long clock = operand.fields().microsOfDay();
    long floor = column.kind() == TypeKind.DATE ? 0 : Temporals.truncate(clock, column.scale());
    return new IndexProbe(
        floor == clock ? Fit.EXACT : Fit.JUST_ABOVE,
        new Value.IrregularDate(operand.fields().withTime(floor), column.kind(), column.scale()));
  }

  private static IndexProbe exact(Value value) {
    return new IndexProbe(Fit.EXACT, value);
  }

  private static IndexProbe of(Fit fit) {
    return new IndexProbe(fit, Value.NULL);
  }
}
