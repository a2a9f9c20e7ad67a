package io.rowlock.sql.value;

import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The type of a column or an expression. The factories here trust their arguments; those of {@link
 * ColumnTypes} check what a user declared against MySQL's limits.
 *
 * @param length characters of CHAR and VARCHAR, bytes of BINARY and VARBINARY, bits of BIT, digits
 *     of DECIMAL and FLOAT(m, d), the display width of a ZEROFILL integer; otherwise 0
 * @param scale digits after the point of a number or a second; {@link #FLOATING} if they vary. On a
 *     byte string, see {@link #isMalformedText}
 * @param unsigned on a byte string, marks a hexadecimal or bit literal, which can be a number too
 * @param collation {@link Collation#BINARY} unless the kind is text
 * @param labels those of ENUM and SET, in order
 */
public record SqlType(
    TypeKind kind,
    int length,
    int scale,
    boolean unsigned,
    boolean zerofill,
    Collation collation,
    List<String> labels) {
  public static final int MAX_PRECISION = 65;
  public static final int MAX_SCALE = 30;
  public static final int MAX_FRACTION_DIGITS = 6;

  /** The scale of a FLOAT or DOUBLE that was declared without one. */
  public static final int FLOATING = 31;

  private static final int MAX_VARYING_LENGTH = 0xFFFF;
  private static final int MAX_DOUBLE_TEXT = 34;

  public static final SqlType NULL = of(TypeKind.NULL);
  public static final SqlType BOOLEAN = of(TypeKind.BOOLEAN);
  public static final SqlType TINYINT = of(TypeKind.TINYINT);
  public static final SqlType SMALLINT = of(TypeKind.SMALLINT);
  public static final SqlType INT = of(TypeKind.INT);
  public static final SqlType BIGINT = of(TypeKind.BIGINT);
  public static final SqlType BIGINT_UNSIGNED = BIGINT.asUnsigned();
  public static final SqlType YEAR = of(TypeKind.YEAR);
  public static final SqlType FLOAT = of(TypeKind.FLOAT);
  public static final SqlType DOUBLE = of(TypeKind.DOUBLE);
  public static final SqlType TEXT = of(TypeKind.TEXT);
  public static final SqlType LONGTEXT = of(TypeKind.LONGTEXT);
  public static final SqlType LONGBLOB = of(TypeKind.LONGBLOB);
  public static final SqlType DATE = of(TypeKind.DATE);
  public static final SqlType JSON = of(TypeKind.JSON);
  public static final SqlType UUID = of(TypeKind.UUID);

  public SqlType {
    labels = List.copyOf(labels);
  }

  /** The kind with the attributes that it has when none is declared. */
  public static SqlType of(TypeKind kind) {
    int length =
        switch (kind) {
          case DECIMAL -> 10;
          case BIT, CHAR, BINARY -> 1;
          default -> 0;
        };
    return sized(kind, length, kind.family() == TypeKind.Family.REAL ? FLOATING : 0);
  }

  static SqlType sized(TypeKind kind, int length, int scale) {
    boolean unsigned = kind == TypeKind.BIT || kind == TypeKind.YEAR;
    return new SqlType(
        kind,
        length,
        scale,
        unsigned,
        false,
        kind.isText() ? Collation.DEFAULT : Collation.BINARY,
        List.of());
  }

  /** Held within the limits of DECIMAL. */
  public static SqlType decimal(int precision, int scale) {
    int keptScale = Math.min(scale, MAX_SCALE);
    return sized(
        TypeKind.DECIMAL,
        Math.min(Math.max(precision - scale + keptScale, Math.max(keptScale, 1)), MAX_PRECISION),
        keptScale);
  }

  public static SqlType varchar(int length) {
    return varchar(length, Collation.DEFAULT);
  }

  public static SqlType varchar(int length, Collation collation) {
    return sized(TypeKind.VARCHAR, length, 0).withCollation(collation);
  }

  public static SqlType varbinary(int length) {
    return sized(TypeKind.VARBINARY, length, 0);
  }

  /**
   * The smallest varying string type that holds so many characters: bytes, if the collation is
   * binary.
   */
  public static SqlType string(long length, Collation collation) {
    long bytes =
        Math.min(length, Integer.MAX_VALUE) * collation.characterSet().maxBytesPerCharacter();
    if (bytes <= MAX_VARYING_LENGTH) {
      return varchar((int) Math.max(0, length), collation);
    }
    return of(bytes <= TypeKind.MEDIUMTEXT.maxBytes() ? TypeKind.MEDIUMTEXT : TypeKind.LONGTEXT)
        .withCollation(collation);
  }

  public static SqlType time(int digits) {
    return sized(TypeKind.TIME, 0, digits);
  }

  public static SqlType datetime(int digits) {
    return sized(TypeKind.DATETIME, 0, digits);
  }

  public static SqlType timestamp(int digits) {
    return sized(TypeKind.TIMESTAMP, 0, digits);
  }

  /** The type that a literal with this value has. */
  public static SqlType of(Value value) {
    if (value instanceof Value.Int) {
      return BIGINT;
    } else if (value instanceof Value.Text text) {
      return string(text.text().codePointCount(0, text.text().length()), Collation.DEFAULT);
    } else if (value instanceof Value.Unsigned) {
      return BIGINT_UNSIGNED;
    } else if (value instanceof Value.Decimal decimal) {
      return decimal(decimal.value().precision(), decimal.value().scale());
    } else if (value instanceof Value.Float64) {
      return DOUBLE;
    } else if (value instanceof Value.Float32) {
      return FLOAT;
    } else if (value instanceof Value.Bytes bytes) {
      return string(bytes.bytes().length, Collation.BINARY);
    } else if (value instanceof Value.Json) {
      return JSON;
    } else if (value instanceof Value.Date) {
      return DATE;
    } else if (value instanceof Value.DateTime dateTime) {
      return datetime(dateTime.digits());
    } else if (value instanceof Value.Timestamp timestamp) {
      return timestamp(timestamp.digits());
    } else if (value instanceof Value.IrregularDate date) {
      return sized(date.kind(), 0, date.digits());
    } else if (value instanceof Value.Time time) {
      return time(time.digits());
    }
    return value instanceof Value.Uuid ? UUID : NULL;
  }

  /** The type that holds the values of all these, as for UNION, CASE and COALESCE. */
  public static SqlType common(List<SqlType> types) {
    return types.stream().reduce(NULL, CommonType::of);
  }

  /** This type of bytes, as that of a string literal which is not valid in its character set. */
  public SqlType asMalformedText() {
    return new SqlType(kind, length, 1, unsigned, zerofill, collation, labels);
  }

  /** Whether no text column may take the value, whatever its bytes would spell there. */
  public boolean isMalformedText() {
    return kind.isBinary() && scale == 1;
  }

  public SqlType asUnsigned() {
    return new SqlType(kind, length, scale, true, zerofill, collation, labels);
  }

  /** A text type under another collation. The binary one makes it the like type of bytes. */
  public SqlType withCollation(Collation other) {
    if (!kind.isText() || other.equals(collation)) {
      return this;
    }
    TypeKind newKind = other.equals(Collation.BINARY) ? binaryKind() : kind;
    return new SqlType(newKind, length, scale, unsigned, zerofill, other, labels);
  }

  private TypeKind binaryKind() {
    return switch (kind) {
      case CHAR -> TypeKind.BINARY;
      case VARCHAR -> TypeKind.VARBINARY;
      case TINYTEXT -> TypeKind.TINYBLOB;
      case TEXT -> TypeKind.BLOB;
      case MEDIUMTEXT -> TypeKind.MEDIUMBLOB;
      case LONGTEXT -> TypeKind.LONGBLOB;
      default -> kind;
    };
  }

  /** The most decimal digits that an integer or DECIMAL of this type has. */
  public int precision() {
    return switch (kind) {
      case BOOLEAN, TINYINT -> 3;
      case YEAR -> 4;
      case SMALLINT -> 5;
      case MEDIUMINT -> unsigned ? 8 : 7;
      case INT -> 10;
      case BIGINT, BIT -> unsigned ? 20 : 19;
      case DATE -> 8;
      case TIME -> 7 + scale;
      case DATETIME, TIMESTAMP -> 14 + scale;
      default -> length;
    };
  }

  /** The most characters that the text form of a value has; for a byte string, the most bytes. */
  public long maxTextLength() {
    if (kind.isInteger()) {
      return Math.max(displayLength(), precision() + (unsigned ? 0L : 1L));
    }
    // Room for a sign, a point and the zeros around it.
    return switch (kind) {
      case DECIMAL -> length + 3L;
      case FLOAT, DOUBLE -> Math.max(length + 3, MAX_DOUBLE_TEXT);
      default -> displayLength();
    };
  }

  /**
   * The length that MySQL reports for a column of this type: in characters, or bytes if it has
   * none.
   */
  public long displayLength() {
    int fraction = scale > 0 ? scale + 1 : 0;
    return switch (kind) {
      case NULL -> 0;
      case BOOLEAN -> 1;
      case TINYINT, SMALLINT, INT, BIGINT, YEAR ->
          zerofill ? length : precision() + (unsigned ? 0 : 1);
      case MEDIUMINT -> zerofill ? length : unsigned ? 8 : 9;
      case DECIMAL -> length + (scale > 0 ? 1 : 0) + (unsigned ? 0 : 1);
      case FLOAT -> length > 0 ? length : 12;
      case DOUBLE -> length > 0 ? length : 22;
      case BIT, CHAR, VARCHAR, BINARY, VARBINARY -> length;
      case TINYTEXT, TEXT, MEDIUMTEXT, LONGTEXT, TINYBLOB, BLOB, MEDIUMBLOB, LONGBLOB ->
          kind.maxBytes();
      case ENUM -> labels.stream().mapToInt(String::length).max().orElse(0);
      case SET -> String.join(",", labels).length();
      case DATE -> 10;
      case TIME -> 10 + fraction;
      case DATETIME, TIMESTAMP -> 19 + fraction;
      case JSON -> TypeKind.LONGTEXT.maxBytes();
      case UUID -> 36;
    };
  }

  /** The number behind a value of an ENUM (its place, from 1) or a SET (a bit a member). */
  public long labelNumber(String value) {
    if (kind == TypeKind.ENUM) {
      return labels.indexOf(value) + 1L;
    }
    long bits = 0;
    for (String member : value.split(",", -1)) {
      int index = labels.indexOf(member);
      bits |= index < 0 ? 0 : 1L << index;
    }
    return bits;
  }

  /** The reverse of {@link #labelNumber}. */
  public String labelText(long number) {
    if (kind == TypeKind.ENUM) {
      return number == 0 ? "" : labels.get((int) number - 1);
    }
    return IntStream.range(0, labels.size())
        .filter(i -> (number >>> i & 1) != 0)
        .mapToObj(labels::get)
        .collect(Collectors.joining(","));
  }

  /** The type as SHOW CREATE TABLE prints it, without character set and collation. */
  public String sql() {
    String name = kind.name().toLowerCase(Locale.ROOT);
    String attributes = (unsigned ? " unsigned" : "") + (zerofill ? " zerofill" : "");
    String digits = "(" + length + "," + scale + ")";
    return switch (kind) {
      case NULL -> "binary(0)";
      case BOOLEAN -> "tinyint(1)";
      case TINYINT, SMALLINT, MEDIUMINT, INT, BIGINT ->
          name + (zerofill ? "(" + length + ")" : "") + attributes;
      case DECIMAL -> name + digits + attributes;
      case FLOAT, DOUBLE -> name + (scale == FLOATING ? "" : digits) + attributes;
      case BIT, CHAR, VARCHAR, BINARY, VARBINARY -> name + "(" + length + ")";
      case TIME, DATETIME, TIMESTAMP -> scale == 0 ? name : name + "(" + scale + ")";
      case ENUM, SET ->
          labels.stream()
              .map(label -> "'" + label.replace("\\", "\\\\").replace("'", "''") + "'")
              .collect(Collectors.joining(",", name + "(", ")"));
      default -> name;
    };
  }

  @Override
  public String toString() {
    return kind.isText() ? sql() + " collate " + collation : sql();
  }
}
