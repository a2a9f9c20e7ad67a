package io.rowlock.protocol.classic;

import org.jspecify.annotations.Nullable;

/** The types of columns and parameters. They decide how a value is written in a binary row. */
public enum WireType {
  DECIMAL(0),
  TINY(1, 1),
  SHORT(2, 2),
  LONG(3, 4),
  FLOAT(4),
  DOUBLE(5),
  NULL(6),
  TIMESTAMP(7),
  LONGLONG(8, 8),
  INT24(9, 4),
  DATE(10),
  TIME(11),
  DATETIME(12),
  YEAR(13, 2),
  VARCHAR(15),
  BIT(16),
  JSON(245),
  NEWDECIMAL(246),
  ENUM(247),
  SET(248),
  TINY_BLOB(249),
  MEDIUM_BLOB(250),
  LONG_BLOB(251),
  BLOB(252),
  VAR_STRING(253),
  STRING(254);

  private static final @Nullable WireType[] BY_CODE = new WireType[256];

  static {
    for (WireType type : values()) {
      BY_CODE[type.code] = type;
    }
  }

  private final int code;
  private final int integerBytes;

  WireType(int code) {
    this(code, 0);
  }

  WireType(int code, int integerBytes) {
    this.code = code;
    this.integerBytes = integerBytes;
  }

  public static @Nullable WireType withCode(int code) {
    return BY_CODE[code];
  }

  public int code() {
    return code;
  }

  /** The width of an integer, or 0 for any other type. */
  public int integerBytes() {
    return integerBytes;
  }

  public boolean isBlob() {
    return code >= TINY_BLOB.code && code <= BLOB.code;
  }
}
