package io.rowlock.sql.value;

import io.rowlock.sql.json.JsonOrder;
import java.util.Arrays;
import java.util.UUID;

/** The order of ORDER BY and of keys: NULL first, text by its collation, ENUM and SET by number. */
public final class ValueOrder {
  private ValueOrder() {}

  /**
   * Both values conform to the type, except that integers may be mixed with decimals, and dates
   * with DATETIMEs.
   */
  public static int compare(Value left, Value right, SqlType type) {
    if (left instanceof Value.Int a && right instanceof Value.Int b) {
      return Long.compare(a.value(), b.value());
    }
    if (left.isNull() || right.isNull()) {
      return Boolean.compare(right.isNull(), left.isNull());
    }
    return switch (type.kind().family()) {
      case NULL -> 0;
      case INTEGER, DECIMAL -> compareExact(left, right);
      // Adding zero makes -0 into 0.
      case REAL -> Double.compare(left.toDouble() + 0.0, right.toDouble() + 0.0);
      case TEXT ->
          type.kind().hasLabels()
              ? Long.compareUnsigned(type.labelNumber(left.text()), type.labelNumber(right.text()))
              : type.collation().compare(left.text(), right.text());
      case BYTES -> Arrays.compareUnsigned(left.bytes(), right.bytes());
      case TEMPORAL -> compareTemporal(left, right, type);
      case JSON -> JsonOrder.compare(((Value.Json) left).tree(), ((Value.Json) right).tree());
      case UUID -> left.text().compareTo(right.text());
    };
  }

  private static int compareTemporal(Value left, Value right, SqlType type) {
    boolean irregular = left instanceof Value.IrregularDate || right instanceof Value.IrregularDate;
    return irregular && type.kind() != TypeKind.TIMESTAMP
        ? Long.compare(DateFields.of(left).rank(), DateFields.of(right).rank())
        : Long.compare(micros(left), micros(right));
  }

  private static long micros(Value value) {
    return value instanceof Value.Date date
        ? date.epochDay() * Temporals.DAY
        : Temporals.position(value);
  }

  private static int compareExact(Value left, Value right) {
    if (left instanceof Value.Decimal || right instanceof Value.Decimal) {
      return left.toDecimal().compareTo(right.toDecimal());
    }
    int byRange = Boolean.compare(isAboveSigned(left), isAboveSigned(right));
    return byRange != 0 ? byRange : Long.compare(left.toLong(), right.toLong());
  }

  private static boolean isAboveSigned(Value value) {
    return value instanceof Value.Unsigned unsigned && unsigned.bits() < 0;
  }
}
