package io.rowlock.sql.value;

/**
 * A type without its length, scale and other attributes. {@link Value} says what each one holds.
 */
public enum TypeKind {
  /** The type of a bare NULL. */
  NULL(Family.NULL, 0),
  /** TINYINT(1), and the type of conditions. */
  BOOLEAN(Family.INTEGER, 1),
  TINYINT(Family.INTEGER, 1),
  SMALLINT(Family.INTEGER, 2),
  MEDIUMINT(Family.INTEGER, 3),
  INT(Family.INTEGER, 4),
  BIGINT(Family.INTEGER, 8),
  BIT(Family.INTEGER, 8),
  YEAR(Family.INTEGER, 2),
  DECIMAL(Family.DECIMAL, 0),
  FLOAT(Family.REAL, 0),
  DOUBLE(Family.REAL, 0),
  CHAR(Family.TEXT, 0),
  VARCHAR(Family.TEXT, 0),
  TINYTEXT(Family.TEXT, 0xFF),
  TEXT(Family.TEXT, 0xFFFF),
  MEDIUMTEXT(Family.TEXT, 0xFF_FFFF),
  LONGTEXT(Family.TEXT, 0xFFFF_FFFFL),
  ENUM(Family.TEXT, 0),
  SET(Family.TEXT, 0),
  BINARY(Family.BYTES, 0),
  VARBINARY(Family.BYTES, 0),
  TINYBLOB(Family.BYTES, 0xFF),
  BLOB(Family.BYTES, 0xFFFF),
  MEDIUMBLOB(Family.BYTES, 0xFF_FFFF),
  LONGBLOB(Family.BYTES, 0xFFFF_FFFFL),
  DATE(Family.TEMPORAL, 0),
  TIME(Family.TEMPORAL, 0),
  DATETIME(Family.TEMPORAL, 0),
  TIMESTAMP(Family.TEMPORAL, 0),
  JSON(Family.JSON, 0),
  /** Thin SQL's; MySQL has no such type. */
  UUID(Family.UUID, 0);

  /** Kinds that convert and compare alike. */
  public enum Family {
    NULL,
    INTEGER,
    DECIMAL,
    REAL,
    TEXT,
    BYTES,
    TEMPORAL,
    JSON,
    UUID
  }

  private final Family family;
  private final long maxBytes;

  TypeKind(Family family, long maxBytes) {
    this.family = family;
    this.maxBytes = maxBytes;
  }

  public Family family() {
    return family;
  }

  /** The size of an integer, or the capacity of a TEXT or BLOB kind; otherwise 0. */
  public long maxBytes() {
    return maxBytes;
  }

  /** The five integers, BOOLEAN, BIT and YEAR. */
  public boolean isInteger() {
    return family == Family.INTEGER;
  }

  public boolean isNumeric() {
    return isInteger() || family == Family.DECIMAL || family == Family.REAL;
  }

  /** Characters under a collation, ENUM and SET included. */
  public boolean isText() {
    return family == Family.TEXT;
  }

  public boolean isBinary() {
    return family == Family.BYTES;
  }

  public boolean isString() {
    return isText() || isBinary();
  }

  /** One of the TEXT or BLOB sizes. */
  public boolean isLob() {
    return isString() && maxBytes > 0;
  }

  public boolean hasLabels() {
    return this == ENUM || this == SET;
  }

  public boolean isTemporal() {
    return family == Family.TEMPORAL;
  }

  /** DATE, DATETIME or TIMESTAMP. */
  public boolean hasDate() {
    return isTemporal() && this != TIME;
  }
}
