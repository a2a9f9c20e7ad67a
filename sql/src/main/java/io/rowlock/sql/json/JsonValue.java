package io.rowlock.sql.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.error.GeneralError;
import java.math.BigDecimal;

/**
 * An immutable JSON tree. No tree is deeper than {@link #MAX_DEPTH} or heavier than {@link
 * #MAX_WEIGHT}: containers check both when they are made, so code may recurse over any tree.
 *
 * <p>{@code equals} tells 1 from 1.0; {@link JsonOrder} does not.
 */
public sealed interface JsonValue extends JsonConstants
    permits JsonValue.Null,
        JsonValue.Bool,
        JsonValue.Numeric,
        JsonValue.Text,
        JsonArray,
        JsonObject {
  /** How many arrays and objects may be nested. */
  int MAX_DEPTH = 100;

  /**
   * The bound on {@link #weight()}. Trees share parts, so without it a small one could print huge.
   */
  long MAX_WEIGHT = 64L << 20;

  static JsonValue of(boolean value) {
    return value ? TRUE : FALSE;
  }

  static JsonValue of(long value) {
    return new Int(value);
  }

  static JsonValue of(double value) {
    return new Real(value);
  }

  static JsonValue of(BigDecimal value) {
    return new Decimal(value);
  }

  static JsonValue of(String value) {
    return new Text(value);
  }

  static JsonValue ofUnsigned(long bits) {
    return new Unsigned(bits);
  }

  /** The name that JSON_TYPE gives. */
  String typeName();

  /** How many arrays and objects are nested here: 0 for a scalar. */
  default int nesting() {
    return 0;
  }

  /** Roughly the length of the text form, known without walking the tree. */
  default long weight() {
    return 4;
  }

  /** How many values and names the tree has, each of which is an object or two on the heap. */
  default int parts() {
    return 1;
  }

  /** An estimate of the heap that the tree takes. */
  default long heapBytes() {
    return 2 * weight() + 48L * parts();
  }

  /** The text form, as MySQL prints it. */
  default String text() {
    return JsonPrinter.print(this);
  }

  /** The text form in UTF-8. */
  default byte[] utf8() {
    return text().getBytes(UTF_8);
  }

  /** A string's content, or the text form of anything else. */
  default String unquoted() {
    return this instanceof Text string ? string.value() : text();
  }

  /** JSON's {@code null}, which is not SQL's NULL. */
  record Null() implements JsonValue {
    @Override
    public String typeName() {
      return "NULL";
    }
  }

  /** {@code true} or {@code false}. */
  record Bool(boolean value) implements JsonValue {
    @Override
    public String typeName() {
      return "BOOLEAN";
    }
  }

  /** What a string was made from. The order of these is stored. */
  enum Origin {
    STRING,
    DATE,
    TIME,
    DATETIME,
    TIMESTAMP,
    BLOB,
    BIT
  }

  /**
   * A string, or the text of an SQL value for which JSON has no type. Such a value compares as its
   * text, since documents of format 1 hold dates as plain strings and must go on matching them.
   */
  record Text(String value, Origin origin) implements JsonValue {
    public Text(String value) {
      this(value, Origin.STRING);
    }

    @Override
    public String typeName() {
      return origin.name();
    }

    @Override
    public long weight() {
      return value.length() + 2L;
    }
  }

  /** A number of any kind. */
  sealed interface Numeric extends JsonValue {
    /** The number in decimal; for a double, the shortest digits that read back as it. */
    BigDecimal decimal();

    default double toDouble() {
      return decimal().doubleValue();
    }
  }

  /** A signed 64-bit integer. */
  record Int(long value) implements Numeric {
    @Override
    public String typeName() {
      return "INTEGER";
    }

    @Override
    public BigDecimal decimal() {
      return BigDecimal.valueOf(value);
    }

    @Override
    public double toDouble() {
      return (double) value;
    }
  }

  /** An unsigned 64-bit integer. */
  record Unsigned(long bits) implements Numeric {
    @Override
    public String typeName() {
      return "UNSIGNED INTEGER";
    }

    @Override
    public BigDecimal decimal() {
      return bits >= 0 ? BigDecimal.valueOf(bits) : new BigDecimal(Long.toUnsignedString(bits));
    }
  }

  /** A finite double. */
  record Real(double value) implements Numeric {
    public Real {
      if (!Double.isFinite(value)) {
        throw GeneralError.NOT_SUPPORTED.error(value + " in JSON");
      }
    }

    @Override
    public String typeName() {
      return "DOUBLE";
    }

    @Override
    public BigDecimal decimal() {
      return DoubleText.shortest(value);
    }

    @Override
    public double toDouble() {
      return value;
    }
  }

  /** An exact decimal. Only SQL makes these: in text, a fraction is a double. */
  record Decimal(BigDecimal decimal) implements Numeric {
    @Override
    public String typeName() {
      return "DECIMAL";
    }
  }
}
