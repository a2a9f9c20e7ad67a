package io.rowlock.sql.json;

/**
 * MySQL's total order of JSON values: null, numbers, strings, objects, arrays, false, true. Numbers
 * compare by value, strings by code point, arrays element by element, and objects by size and then
 * member by member.
 */
public final class JsonOrder {
  private JsonOrder() {}

  public static boolean equal(JsonValue left, JsonValue right) {
    return compare(left, right) == 0;
  }

  public static int compare(JsonValue left, JsonValue right) {
    if (left instanceof JsonValue.Text a && right instanceof JsonValue.Text b) {
      return Utf8.compare(a.value(), b.value());
    }
    if (left instanceof JsonValue.Numeric a && right instanceof JsonValue.Numeric b) {
      return compareNumbers(a, b);
    }
    if (left instanceof JsonArray a && right instanceof JsonArray b) {
      return compareArrays(a, b);
    }
    if (left instanceof JsonObject a && right instanceof JsonObject b) {
      return compareObjects(a, b);
    }
    return Integer.compare(rank(left), rank(right));
  }

  private static int compareNumbers(JsonValue.Numeric left, JsonValue.Numeric right) {
    if (left instanceof JsonValue.Int a && right instanceof JsonValue.Int b) {
      return Long.compare(a.value(), b.value());
    }
    // Rounding to a double never reverses an order, so only a tie needs the exact digits.
    double a = left.toDouble();
    double b = right.toDouble();
    return a < b ? -1 : a > b ? 1 : left.decimal().compareTo(right.decimal());
  }

  private static int compareArrays(JsonArray left, JsonArray right) {
    for (int i = 0; i < Math.min(left.size(), right.size()); i++) {
      int order = compare(left.get(i), right.get(i));
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(left.size(), right.size());
  }

  private static int compareObjects(JsonObject left, JsonObject right) {
    int order = Integer.compare(left.size(), right.size());
    for (int i = 0; order == 0 && i < left.size(); i++) {
      order = Utf8.compare(left.name(i), right.name(i));
      if (order == 0) {
        order = compare(left.value(i), right.value(i));
      }
    }
    return order;
  }

  private static int rank(JsonValue value) {
    if (value instanceof JsonValue.Bool bool) {
      return bool.value() ? 6 : 5;
    }
    if (value instanceof JsonArray) {
      return 4;
    }
    if (value instanceof JsonObject) {
      return 3;
    }
    if (value instanceof JsonValue.Text) {
      return 2;
    }
    return value instanceof JsonValue.Numeric ? 1 : 0;
  }
}
