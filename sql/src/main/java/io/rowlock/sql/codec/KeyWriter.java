package io.rowlock.sql.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueOrder;
import java.math.BigDecimal;
import java.util.UUID;

/**
 * Builds keys whose unsigned byte order is {@link ValueOrder}, part by part. No part is a prefix of
 * another of its type, and values that compare equal have equal bytes. For one thread.
 *
 * <pre>
 * NULL                  00
 * integers, BIT, YEAR   n from 0: 80 + length, then the fewest big-endian bytes
 *                       n below 0: 7f - length of ~n, then that many low bytes of n
 * ENUM, SET             its number, as an integer
 * dates and times       {@link Temporals#rank}, as an integer
 * DECIMAL               0 is 02. Above: 03, the exponent e of 0.ddd * 10^e as an integer, a byte
 *                       1 + dd for each two digits, 00. Below: 01, then the rest inverted
 * FLOAT, DOUBLE         01, the double's 8 bytes: sign bit flipped, or all bits if it is negative
 * text                  01, the collation's sort key as a string
 * byte strings          01, the bytes as a string
 * UUID                  01, 16 bytes
 * JSON                  01 null | 02 as DECIMAL | 03 UTF-8 as a string
 *                       | 04 size as an integer, each name as a string and its value
 *                       | 05 the elements, 00 | 06 false | 07 true
 * </pre>
 *
 * A string has 01 01 for 00 and 01 02 for 01, and ends with 00. A descending part is inverted
 * whole.
 */
public final class KeyWriter {
  static final int END = 0;
  private static final int PRESENT = 1;
  private static final int ESCAPE = 1;
  static final int INTEGER_ZERO = 0x80;
  static final int DECIMAL_ZERO = 2;
  private static final int JSON_NULL = 1;
  private static final int JSON_NUMBER = 2;
  private static final int JSON_STRING = 3;
  private static final int JSON_OBJECT = 4;
  private static final int JSON_ARRAY = 5;
  private static final int JSON_FALSE = 6;
  private static final int JSON_TRUE = 7;

  private static final int LONG_DIGITS = 19;

  private final ByteSink out = new ByteSink(48);

  /**
   * The value conforms to the type, though it may be longer or have more digits than that allows.
   */
  public KeyWriter append(Value value, SqlType type, boolean descending) {
    int start = out.size();
    if (value.isNull()) {
      out.put(END);
    } else {
      write(value, type);
    }
    if (descending) {
      out.invertFrom(start);
    }
    return this;
  }

  /**
   * Appends what a last part starts with, if its text or bytes match a LIKE pattern with this
   * start. For a part that holds only so many characters, cut the start to them first.
   */
  public KeyWriter appendStart(Value prefix, SqlType type, boolean descending) {
    int start = out.size();
    out.put(PRESENT);
    escaped(type.kind().isText() ? type.collation().sortKeyStart(prefix.text()) : prefix.bytes());
    if (descending) {
      out.invertFrom(start);
    }
    return this;
  }

  /** Appends a key that was written before, such as a primary key after an index's own parts. */
  public KeyWriter appendKey(byte[] key) {
    out.put(key);
    return this;
  }

  public int length() {
    return out.size();
  }

  public byte[] toBytes() {
    return out.toBytes();
  }

  private void write(Value value, SqlType type) {
    switch (type.kind().family()) {
      case NULL -> throw GeneralError.INTERNAL.error("a value in a key of type NULL");
      case INTEGER -> integer(value.toLong(), value instanceof Value.Unsigned);
      case TEMPORAL -> integer(Temporals.rank(value), false);
      case DECIMAL -> decimal(value.toDecimal());
      case REAL -> {
        long bits = Double.doubleToLongBits(value.toDouble() + 0.0);
        out.put(PRESENT);
        out.putBigEndian(bits < 0 ? ~bits : bits ^ Long.MIN_VALUE, Long.BYTES);
      }
      case TEXT -> {
        if (type.kind().hasLabels()) {
          integer(type.labelNumber(value.text()), true);
        } else {
          out.put(PRESENT);
          string(type.collation().sortKey(value.text()));
        }
      }
      case BYTES -> {
        out.put(PRESENT);
        string(value.bytes());
      }
      case JSON -> json(((Value.Json) value).tree());
      case UUID -> {
        out.put(PRESENT);
        out.put(((Value.Uuid) value).binary());
      }
    }
  }

  private void integer(long bits, boolean unsigned) {
    boolean negative = bits < 0 && !unsigned;
    int length = Long.BYTES - Long.numberOfLeadingZeros(negative ? ~bits : bits) / Byte.SIZE;
    out.put(negative ? INTEGER_ZERO - 1 - length : INTEGER_ZERO + length);
    out.putBigEndian(bits, length);
  }

  private void decimal(BigDecimal value) {
    out.put(DECIMAL_ZERO + value.signum());
    if (value.signum() == 0) {
      return;
    }
    int start = out.size();
    String digits =
        value.precision() < LONG_DIGITS
            ? Long.toString(Math.abs(value.scaleByPowerOfTen(value.scale()).longValue()))
            : value.unscaledValue().abs().toString();
    integer((long) digits.length() - value.scale(), false);
    int end = digits.length();
    while (digits.charAt(end - 1) == '0') {
      end--;
    }
    for (int i = 0; i < end; i += 2) {
      out.put(1 + 10 * (digits.charAt(i) - '0') + (i + 1 < end ? digits.charAt(i + 1) - '0' : 0));
    }
    out.put(END);
    if (value.signum() < 0) {
      out.invertFrom(start);
    }
  }

  private void string(byte[] bytes) {
    escaped(bytes);
    out.put(END);
  }

  private void escaped(byte[] bytes) {
    int plain = 0;
    for (int i = 0; i < bytes.length; i++) {
      if ((bytes[i] & 0xFF) <= ESCAPE) {
        out.put(bytes, plain, i);
        out.put(ESCAPE);
        out.put(bytes[i] + 1);
        plain = i + 1;
      }
    }
    out.put(bytes, plain, bytes.length);
  }

  private void json(JsonValue value) {
    if (value instanceof JsonValue.Text text) {
      out.put(JSON_STRING);
      string(text.value().getBytes(UTF_8));
    } else if (value instanceof JsonValue.Numeric number) {
      out.put(JSON_NUMBER);
      decimal(number.decimal());
    } else if (value instanceof JsonObject object) {
      out.put(JSON_OBJECT);
      integer(object.size(), false);
      for (int i = 0; i < object.size(); i++) {
        string(object.name(i).getBytes(UTF_8));
        json(object.value(i));
      }
    } else if (value instanceof JsonArray array) {
      out.put(JSON_ARRAY);
      array.elements().forEach(this::json);
      out.put(END);
    } else {
      out.put(
          value instanceof JsonValue.Bool bool
              ? (bool.value() ? JSON_TRUE : JSON_FALSE)
              : JSON_NULL);
    }
  }
}
