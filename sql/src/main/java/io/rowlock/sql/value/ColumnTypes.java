package io.rowlock.sql.value;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Makes the types that users declare, checking MySQL's limits. The column's name is for errors. */
public final class ColumnTypes {
  /** Stands for a length or scale that the declaration left out. */
  public static final int UNSPECIFIED = -1;

  private static final int MAX_WIDTH = 255;
  private static final int MAX_VARYING_BYTES = 0xFFFF;
  private static final int MAX_ENUM_LABELS = 0xFFFF;
  private static final int MAX_FLOAT_BITS = 24;
  private static final int MAX_DOUBLE_BITS = 53;

  private ColumnTypes() {}

  /**
   * Any type, from the parts of its declaration. Parts that the kind does not have are not read.
   *
   * @param length the first number in brackets, or {@link #UNSPECIFIED}
   * @param scale the second number in brackets, or {@link #UNSPECIFIED}
   */
  public static SqlType declare(
      String column,
      TypeKind kind,
      long length,
      long scale,
      boolean unsigned,
      boolean zerofill,
      Collation collation,
      List<String> labels) {
    return switch (kind) {
      case TINYINT, SMALLINT, MEDIUMINT, INT, BIGINT ->
          integer(column, kind, length, unsigned, zerofill);
      case DECIMAL -> signed(decimal(column, length, scale), unsigned, zerofill);
      case FLOAT, DOUBLE -> signed(real(column, kind, length, scale), unsigned, zerofill);
      case BIT -> bit(column, length);
      case ENUM, SET -> labelled(column, kind, labels, collation);
      case TIME, DATETIME, TIMESTAMP -> temporal(column, kind, length);
      default -> kind.isString() ? string(column, kind, length, collation) : SqlType.of(kind);
    };
  }

  private static SqlType integer(
      String column, TypeKind kind, long width, boolean unsigned, boolean zerofill) {
    checkWidth(column, width, MAX_WIDTH);
    if (kind == TypeKind.TINYINT && width == 1 && !unsigned && !zerofill) {
      return SqlType.BOOLEAN;
    }
    int shown = !zerofill ? 0 : width > 0 ? (int) width : SqlType.of(kind).asUnsigned().precision();
    return signed(SqlType.sized(kind, shown, 0), unsigned, zerofill);
  }

  private static SqlType signed(SqlType type, boolean unsigned, boolean zerofill) {
    return new SqlType(
        type.kind(),
        type.length(),
        type.scale(),
        unsigned || zerofill,
        zerofill,
        Collation.BINARY,
        List.of());
  }

  public static SqlType decimal(String column, long precision, long scale) {
    if (precision <= 0 && scale <= 0) {
      return SqlType.of(TypeKind.DECIMAL);
    }
    if (precision > SqlType.MAX_PRECISION && scale <= SqlType.MAX_SCALE) {
      throw ValueError.PRECISION_TOO_BIG.error(precision, column, SqlType.MAX_PRECISION);
    }
    checkScale(column, precision, scale);
    return SqlType.decimal((int) precision, (int) Math.max(scale, 0));
  }

  private static SqlType real(String column, TypeKind kind, long length, long scale) {
    if (scale != UNSPECIFIED) {
      checkWidth(column, length, MAX_WIDTH);
      checkScale(column, length, scale);
      return length == 0 ? SqlType.of(kind) : SqlType.sized(kind, (int) length, (int) scale);
    }
    if (length > MAX_DOUBLE_BITS) {
      throw ValueError.WRONG_COLUMN_SPECIFIER.error(column);
    }
    return length > MAX_FLOAT_BITS ? SqlType.DOUBLE : SqlType.of(kind);
  }

  private static SqlType bit(String column, long length) {
    checkWidth(column, length, Long.SIZE);
    if (length == 0) {
      throw ValueError.INVALID_SIZE.error(column);
    }
    return SqlType.sized(TypeKind.BIT, (int) Math.max(length, 1), 0);
  }

  public static SqlType temporal(String column, TypeKind kind, long digits) {
    if (digits > SqlType.MAX_FRACTION_DIGITS) {
      throw ValueError.PRECISION_TOO_BIG.error(digits, column, SqlType.MAX_FRACTION_DIGITS);
    }
    return SqlType.sized(kind, 0, (int) Math.max(digits, 0));
  }

  /** A text or byte string. TEXT(n) and BLOB(n) become the smallest size that holds n. */
  public static SqlType string(String column, TypeKind kind, long length, Collation collation) {
    if (length == UNSPECIFIED) {
      return SqlType.of(kind).withCollation(collation);
    }
    Collation own = kind.isText() ? collation : Collation.BINARY;
    int characterBytes = own.characterSet().maxBytesPerCharacter();
    if (kind.isLob()) {
      checkWidth(column, length, TypeKind.LONGTEXT.maxBytes());
      TypeKind size =
          Stream.of(TypeKind.TINYTEXT, TypeKind.TEXT, TypeKind.MEDIUMTEXT)
              .filter(candidate -> candidate.maxBytes() >= length * characterBytes)
              .findFirst()
              .orElse(TypeKind.LONGTEXT);
      return SqlType.of(length == 0 ? kind : size).withCollation(own);
    }
    int limit =
        kind == TypeKind.CHAR || kind == TypeKind.BINARY
            ? MAX_WIDTH
            : MAX_VARYING_BYTES / characterBytes;
    if (length > limit) {
      throw ValueError.COLUMN_TOO_LONG.error(column, limit);
    }
    return SqlType.sized(kind, (int) length, 0).withCollation(own);
  }

  public static SqlType labelled(
      String column, TypeKind kind, List<String> labels, Collation collation) {
    if (labels.size() > (kind == TypeKind.SET ? Long.SIZE : MAX_ENUM_LABELS)) {
      throw (kind == TypeKind.SET ? ValueError.SET_TOO_LARGE : ValueError.ENUM_TOO_LARGE)
          .error(column);
    }
    List<String> trimmed = labels.stream().map(Collation::withoutTrailingSpaces).toList();
    Set<String> seen = new TreeSet<>(collation::compare);
    for (String label : trimmed) {
      if (label.codePointCount(0, label.length()) > MAX_WIDTH) {
        throw ValueError.LABEL_TOO_LONG.error(column);
      }
      if (kind == TypeKind.SET && label.contains(",")) {
        throw ValueError.ILLEGAL_VALUE.error("set", label);
      }
      if (!seen.add(label)) {
        throw ValueError.DUPLICATE_LABEL.error(column, label, kind);
      }
    }
    return new SqlType(kind, 0, 0, false, false, collation, trimmed);
  }

  private static void checkWidth(String column, long width, long limit) {
    if (width > limit) {
      throw ValueError.WIDTH_TOO_BIG.error(column, limit);
    }
  }

  private static void checkScale(String column, long precision, long scale) {
    if (scale > SqlType.MAX_SCALE) {
      throw ValueError.SCALE_TOO_BIG.error(scale, column, SqlType.MAX_SCALE);
    }
    if (scale > precision) {
      throw ValueError.SCALE_ABOVE_PRECISION.error(column);
    }
  }
}
