package io.rowlock.query.object;

import io.rowlock.protocol.thin.data.TypeCode;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.List;
import java.util.UUID;

/** The Java classes that query entities name, each with its SQL type and its type code. */
public enum JavaType {
  BOOLEAN(TypeCode.BOOLEAN, SqlType.BOOLEAN, "java.lang.Boolean", "boolean"),
  BYTE(TypeCode.BYTE, SqlType.TINYINT, "java.lang.Byte", "byte"),
  SHORT(TypeCode.SHORT, SqlType.SMALLINT, "java.lang.Short", "short"),
  INT(TypeCode.INT, SqlType.INT, "java.lang.Integer", "int"),
  LONG(TypeCode.LONG, SqlType.BIGINT, "java.lang.Long", "long"),
  FLOAT(TypeCode.FLOAT, SqlType.FLOAT, "java.lang.Float", "float"),
  DOUBLE(TypeCode.DOUBLE, SqlType.DOUBLE, "java.lang.Double", "double"),
  DECIMAL(
      TypeCode.DECIMAL,
      SqlType.decimal(SqlType.MAX_PRECISION, SqlType.MAX_SCALE),
      "java.math.BigDecimal"),
  CHAR(
      TypeCode.CHAR, SqlType.varchar(1, Collation.UTF8MB4_0900_BIN), "java.lang.Character", "char"),
  STRING(
      TypeCode.STRING,
      SqlType.of(TypeKind.MEDIUMTEXT).withCollation(Collation.UTF8MB4_0900_BIN),
      "java.lang.String"),
  BYTES(TypeCode.BYTE_ARRAY, SqlType.LONGBLOB, "[B", "byte[]"),
  UUID(TypeCode.UUID, SqlType.UUID, "java.util.UUID"),
  TIME(TypeCode.TIME, SqlType.time(SqlType.MAX_FRACTION_DIGITS), "java.sql.Time"),
  TIMESTAMP(
      TypeCode.TIMESTAMP, SqlType.datetime(SqlType.MAX_FRACTION_DIGITS), "java.sql.Timestamp"),
  DATE(TypeCode.DATE, SqlType.datetime(SqlType.MAX_FRACTION_DIGITS), "java.util.Date"),
  SQL_DATE(TypeCode.JAVA_SERIALIZED, SqlType.DATE, "java.sql.Date"),
  LOCAL_DATE(TypeCode.JAVA_SERIALIZED, SqlType.DATE, "java.time.LocalDate"),
  LOCAL_TIME(
      TypeCode.JAVA_SERIALIZED, SqlType.time(SqlType.MAX_FRACTION_DIGITS), "java.time.LocalTime"),
  LOCAL_DATE_TIME(
      TypeCode.JAVA_SERIALIZED,
      SqlType.datetime(SqlType.MAX_FRACTION_DIGITS),
      "java.time.LocalDateTime"),
  /** Any other class. Its column holds whole objects. */
  OBJECT(TypeCode.COMPLEX, SqlType.LONGBLOB, "java.lang.Object");

  private final TypeCode code;
  private final SqlType sqlType;
  private final List<String> names;

  JavaType(TypeCode code, SqlType sqlType, String... names) {
    this.code = code;
    this.sqlType = sqlType;
    this.names = List.of(names);
  }

  public static JavaType named(String className) {
    for (JavaType type : values()) {
      if (type.names.contains(className)) {
        return type;
      }
    }
    return OBJECT;
  }

  /** The smallest class that every client can read and that holds a column's values. */
  public static JavaType of(SqlType type) {
    return switch (type.kind()) {
      case BOOLEAN -> BOOLEAN;
      case TINYINT -> type.unsigned() ? SHORT : BYTE;
      case SMALLINT -> type.unsigned() ? INT : SHORT;
      case MEDIUMINT, YEAR -> INT;
      case INT -> type.unsigned() ? LONG : INT;
      case BIGINT, BIT -> LONG;
      case DECIMAL -> DECIMAL;
      case FLOAT -> FLOAT;
      case DOUBLE -> DOUBLE;
      case DATE -> DATE;
      case TIME -> TIME;
      case DATETIME, TIMESTAMP -> TIMESTAMP;
      case UUID -> UUID;
      default -> type.kind().isBinary() ? BYTES : STRING;
    };
  }

  public String className() {
    return names.get(0);
  }

  public TypeCode code() {
    return code;
  }

  /** The type of a column that holds any value of the class. */
  public SqlType sqlType() {
    return sqlType;
  }
}
