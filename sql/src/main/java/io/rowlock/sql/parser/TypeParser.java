package io.rowlock.sql.parser;

import static io.rowlock.sql.value.ColumnTypes.UNSPECIFIED;

import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The types of columns, parameters and casts, and the clauses that name a collation. */
record TypeParser(Tokens in) {
  static final Set<String> SPATIAL =
      ReservedWords.words(
          "GEOMETRY POINT LINESTRING POLYGON MULTIPOINT MULTILINESTRING MULTIPOLYGON GEOMETRYCOLLECTION GEOMCOLLECTION");

  private static final String NATIONAL_CHARACTER_SET = "utf8mb3";
  private static final int MILLISECOND_DIGITS = 3;

  /** A type outside any table, with its {@code COLLATE} clause. The name is for errors. */
  SqlType standaloneType(String name) {
    return collated(declaredType(name)).resolve(name, Collation.DEFAULT);
  }

  private DeclaredType collated(DeclaredType type) {
    return type.kind().isText() && in.accept("COLLATE") ? type.collated(in.wordOrString()) : type;
  }

  /** The target of a cast. Without a length, CHAR is LONGTEXT and BINARY is LONGBLOB. */
  SqlType castType() {
    if (in.at("SIGNED") || in.at("UNSIGNED")) {
      boolean unsigned = in.next().key().equals("UNSIGNED");
      in.acceptAny("INTEGER", "INT");
      return unsigned ? SqlType.BIGINT_UNSIGNED : SqlType.BIGINT;
    }
    if (!in.thin() && in.acceptAny("CHAR", "CHARACTER", "NCHAR")) {
      long length = length();
      SqlType unbounded =
          collated(textAttributes(TypeKind.LONGTEXT, UNSPECIFIED, List.of(), null))
              .resolve("", Collation.DEFAULT);
      return length == UNSPECIFIED ? unbounded : SqlType.string(length, unbounded.collation());
    }
    if (!in.thin() && in.accept("BINARY")) {
      long length = length();
      if (length > Value.MAX_BYTES) {
        throw ValueError.WIDTH_TOO_BIG.error("cast as binary", Value.MAX_BYTES);
      }
      return length == UNSPECIFIED
          ? SqlType.LONGBLOB
          : new SqlType(
              TypeKind.BINARY, (int) length, 0, false, false, Collation.BINARY, List.of());
    }
    return standaloneType("");
  }

  /** A column's type, up to its attributes. */
  DeclaredType declaredType(String column) {
    if (in.atAny(SPATIAL)) {
      throw Tokens.unsupported("spatial types");
    }
    SqlType thinType = in.thin() ? thinType(column) : null;
    if (thinType != null) {
      return DeclaredType.of(thinType);
    }
    boolean national = in.accept("NATIONAL") || in.at("NCHAR") || in.at("NVARCHAR");
    TypeKind kind = kind();
    if (kind.hasLabels()) {
      return textAttributes(kind, UNSPECIFIED, in.bracketedList(in::string), null);
    }
    if (kind.isNumeric() && kind != TypeKind.BOOLEAN && kind != TypeKind.BIT) {
      return number(kind);
    }
    if ((kind == TypeKind.VARCHAR || kind == TypeKind.VARBINARY) && !in.at("(")) {
      throw in.unexpected();
    }
    long length =
        switch (kind) {
          case BIT, CHAR, VARCHAR, BINARY, VARBINARY, TEXT, BLOB, TIME, DATETIME, TIMESTAMP ->
              length();
          default -> UNSPECIFIED;
        };
    return kind.isText()
        ? textAttributes(kind, length, List.of(), national ? NATIONAL_CHARACTER_SET : null)
        : new DeclaredType(kind, length, UNSPECIFIED, false, false, List.of(), null, null, false);
  }

  private TypeKind kind() {
    Token word = in.next();
    return switch (word.key()) {
      case "BOOL" -> TypeKind.BOOLEAN;
      case "INT1" -> TypeKind.TINYINT;
      case "INT2" -> TypeKind.SMALLINT;
      case "INT3", "MIDDLEINT" -> TypeKind.MEDIUMINT;
      case "INT4", "INTEGER" -> TypeKind.INT;
      case "INT8" -> TypeKind.BIGINT;
      case "DEC", "NUMERIC", "FIXED" -> TypeKind.DECIMAL;
      case "FLOAT4" -> TypeKind.FLOAT;
      case "REAL" -> in.has(Syntax.Feature.REAL_AS_FLOAT) ? TypeKind.FLOAT : TypeKind.DOUBLE;
      case "DOUBLE", "FLOAT8" -> {
        in.accept("PRECISION");
        yield TypeKind.DOUBLE;
      }
      case "CHAR", "CHARACTER", "NCHAR" ->
          in.acceptAny("VARYING", "VARCHAR") ? TypeKind.VARCHAR : TypeKind.CHAR;
      case "NVARCHAR", "VARCHARACTER" -> TypeKind.VARCHAR;
      case "LONG" -> {
        in.accept("VARCHAR");
        yield in.accept("VARBINARY") ? TypeKind.MEDIUMBLOB : TypeKind.MEDIUMTEXT;
      }
      default ->
          Arrays.stream(TypeKind.values())
              .filter(kind -> kind != TypeKind.NULL && kind.name().equals(word.key()))
              .findFirst()
              .orElseThrow(() -> in.unexpected(word));
    };
  }

  private DeclaredType number(TypeKind kind) {
    long length = UNSPECIFIED;
    long scale = UNSPECIFIED;
    if (in.accept("(")) {
      length = in.number();
      scale = !kind.isInteger() && in.accept(",") ? in.number() : UNSPECIFIED;
      in.expect(")");
    }
    boolean unsigned = false;
    boolean zerofill = false;
    while (in.at("SIGNED") || in.at("UNSIGNED") || in.at("ZEROFILL")) {
      unsigned |= in.at("UNSIGNED");
      zerofill |= in.next().key().equals("ZEROFILL");
    }
    return new DeclaredType(kind, length, scale, unsigned, zerofill, List.of(), null, null, false);
  }

  private DeclaredType textAttributes(
      TypeKind kind, long length, List<String> labels, @Nullable String implied) {
    boolean binary = in.accept("BINARY");
    String characterSet = implied;
    if (acceptCharacterSet(in)) {
      characterSet = in.wordOrString();
    } else if (in.accept("ASCII")) {
      characterSet = "latin1";
    } else if (in.accept("BYTE")) {
      characterSet = "binary";
    }
    binary |= in.accept("BINARY");
    return new DeclaredType(
        kind, length, UNSPECIFIED, false, false, labels, characterSet, null, binary);
  }

  /** The types that Ignite names or sizes differently from MySQL; null for the others. */
  private @Nullable SqlType thinType(String column) {
    if (in.acceptAny(
        "VARCHAR",
        "VARCHAR2",
        "NVARCHAR",
        "NVARCHAR2",
        "LONGVARCHAR",
        "VARCHAR_CASESENSITIVE",
        "CHAR",
        "CHARACTER",
        "NCHAR",
        "TEXT",
        "CLOB",
        "TINYTEXT",
        "MEDIUMTEXT",
        "LONGTEXT")) {
      return thinString(Collation.UTF8MB4_0900_BIN);
    }
    if (in.accept("VARCHAR_IGNORECASE")) {
      return thinString(Collation.named("utf8mb4_0900_as_ci"));
    }
    if (in.acceptAny(
        "BINARY", "VARBINARY", "LONGVARBINARY", "BYTEA", "RAW", "BLOB", "OTHER", "OBJECT")) {
      return thinString(Collation.BINARY);
    }
    if (in.acceptAny("DECIMAL", "DEC", "NUMERIC", "NUMBER")) {
      return in.at("(")
          ? number(TypeKind.DECIMAL).resolve(column, Collation.BINARY)
          : SqlType.decimal(SqlType.MAX_PRECISION, SqlType.MAX_SCALE);
    }
    if (in.acceptAny("TIMESTAMP", "DATETIME", "SMALLDATETIME")) {
      long digits = length();
      in.refuse("TIMESTAMP WITH TIME ZONE", "WITH");
      in.accept("WITHOUT", "TIME", "ZONE");
      int most = SqlType.MAX_FRACTION_DIGITS;
      return SqlType.datetime(digits == UNSPECIFIED ? most : (int) Math.min(digits, most));
    }
    if (!in.at("TIME", "(") && in.accept("TIME")) {
      return SqlType.time(MILLISECOND_DIGITS);
    }
    if (in.accept("LONG")) {
      return SqlType.BIGINT;
    }

    return in.accept("BIT") ? SqlType.BOOLEAN : null;
  }

  private SqlType thinString(Collation collation) {
    in.accept("VARYING");
    long length = length();
    return length == UNSPECIFIED
        ? SqlType.LONGTEXT.withCollation(collation)
        : SqlType.string(length, collation);
  }

  private long length() {
    return in.at("(") ? in.bracketed(in::number) : UNSPECIFIED;
  }

  static boolean acceptCharacterSet(Tokens in) {
    return in.accept("CHARSET") || in.accept("CHARACTER", "SET") || in.accept("CHAR", "SET");
  }
}
