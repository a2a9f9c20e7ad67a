package io.rowlock.sql.codec;

import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;

/**
 * Reads the parts of a key that {@link KeyWriter} wrote. A text's key is its sort key, from which
 * the text cannot be had again, so some parts can only be passed over. For one thread.
 */
public final class KeyReader {
  private static final int UUID_BYTES = 16;

  /** So many pairs of digits always fit a long. */
  private static final int LONG_PAIRS = 9;

  private final byte[] key;
  private int position;

  /** All ones within a part that is inverted. */
  private int mask;

  public KeyReader(byte[] key) {
    this.key = key;
  }

  public static boolean canRead(SqlType type) {
    TypeKind kind = type.kind();
    return kind.isInteger() || kind.isTemporal() || kind.hasLabels() || kind == TypeKind.DECIMAL;
  }

  public static boolean canSkip(SqlType type) {
    return type.kind() != TypeKind.JSON;
  }

  /** How many bytes it has read. */
  public int position() {
    return position;
  }

  /** For a type that it {@link #canRead}. */
  public Value read(SqlType type, boolean descending) {
    int first = start(descending);
    if (first == KeyWriter.END) {
      return Value.NULL;
    }
    return switch (type.kind().family()) {
      case DECIMAL -> Value.of(decimal(first).setScale(type.scale()));
      case TEMPORAL -> Temporals.ofRank(integer(first), type);
      case TEXT -> Value.of(type.labelText(integer(first)));
      default -> type.unsigned() ? Value.ofUnsigned(integer(first)) : Value.of(integer(first));
    };
  }

  /** For a type that it {@link #canSkip}. */
  public void skip(SqlType type, boolean descending) {
    int first = start(descending);
    if (first == KeyWriter.END) {
      return;
    }
    if (type.kind() == TypeKind.DECIMAL) {
      decimal(first);
    } else if (canRead(type)) {
      position += lengthOf(first);
    } else if (type.kind().isString()) {
      while (next() != KeyWriter.END) {}
    } else {
      position += type.kind() == TypeKind.UUID ? UUID_BYTES : Long.BYTES;
    }
  }

  private int start(boolean descending) {
    mask = descending ? 0xFF : 0;
    return next();
  }

  private int next() {
    return (key[position++] & 0xFF) ^ mask;
  }

  private static int lengthOf(int first) {
    return first >= KeyWriter.INTEGER_ZERO
        ? first - KeyWriter.INTEGER_ZERO
        : KeyWriter.INTEGER_ZERO - 1 - first;
  }

  private long integer(int first) {
    long bits = first >= KeyWriter.INTEGER_ZERO ? 0 : -1;
    for (int left = lengthOf(first); left > 0; left--) {
      bits = (bits << Byte.SIZE) | next();
    }
    return bits;
  }

  private BigDecimal decimal(int first) {
    int sign = first - KeyWriter.DECIMAL_ZERO;
    if (sign == 0) {
      return BigDecimal.ZERO;
    }
    mask ^= sign < 0 ? 0xFF : 0;
    int exponent = (int) integer(next());
    BigDecimal digits = BigDecimal.ZERO;
    long run = 0;
    int pairs = 0;
    for (int pair = next(); pair != KeyWriter.END; pair = next()) {
      run = 100 * run + pair - 1;
      if (++pairs % LONG_PAIRS == 0) {
        digits = digits.add(BigDecimal.valueOf(sign * run, 2 * pairs - exponent));
        run = 0;
      }
    }
    return digits.add(BigDecimal.valueOf(sign * run, 2 * pairs - exponent));
  }
}
