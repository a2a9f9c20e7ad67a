package io.rowlock.protocol.thin.data;

import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The first byte of a data object. */
public enum TypeCode {
  BYTE(1, 1),
  SHORT(2, 2),
  INT(3, 4),
  LONG(4, 8),
  FLOAT(5, 4),
  DOUBLE(6, 8),
  CHAR(7, 2),
  BOOLEAN(8, 1),
  /** {@code i32} byte count, UTF-8. */
  STRING(9),
  /** {@code i64} high half, {@code i64} low half. */
  UUID(10, 16),
  /** Milliseconds since 1970. */
  DATE(11, 8),
  BYTE_ARRAY(12, BYTE),
  SHORT_ARRAY(13, SHORT),
  INT_ARRAY(14, INT),
  LONG_ARRAY(15, LONG),
  FLOAT_ARRAY(16, FLOAT),
  DOUBLE_ARRAY(17, DOUBLE),
  CHAR_ARRAY(18, CHAR),
  BOOLEAN_ARRAY(19, BOOLEAN),
  STRING_ARRAY(20, STRING),
  UUID_ARRAY(21, UUID),
  DATE_ARRAY(22, DATE),
  /** Component type, {@code i32} count, the objects. */
  OBJECT_ARRAY(23),
  /** {@code i32} count, {@code i8} kind, the objects. */
  COLLECTION(24),
  /** {@code i32} count, {@code i8} kind, a key and a value for each. */
  MAP(25),
  /** {@code i32} byte count, the bytes, {@code i32} offset of an object in them. */
  WRAPPED(27),
  /** Type, {@code i32} ordinal. */
  ENUM(28),
  ENUM_ARRAY(29),
  /** {@code i32} scale, {@code i32} byte count, a big-endian magnitude under a sign bit. */
  DECIMAL(30),
  DECIMAL_ARRAY(31, DECIMAL),
  CLASS(32),
  /** Milliseconds since 1970, {@code i32} nanoseconds within the last one. */
  TIMESTAMP(33, 12),
  TIMESTAMP_ARRAY(34, TIMESTAMP),
  /** {@code i32} count, the types, the handler. */
  PROXY(35),
  TIME(36, 8),
  TIME_ARRAY(37, TIME),
  BINARY_ENUM(38),
  NULL(101, 0),
  /** {@code i32} distance back to an earlier part of the same value. */
  BACK_REFERENCE(102, 4),
  /** See {@link ComplexObject}. */
  COMPLEX(103),
  /** {@code i32} byte count, bytes that only Java can read. */
  JAVA_SERIALIZED(254);

  private static final int VARIES = -1;
  private static final @Nullable TypeCode[] BY_CODE = new TypeCode[256];

  static {
    for (TypeCode type : values()) {
      BY_CODE[type.code] = type;
    }
  }

  private final int code;
  private final int width;
  private final @Nullable TypeCode element;

  TypeCode(int code) {
    this(code, VARIES);
  }

  TypeCode(int code, int width) {
    this.code = code;
    this.width = width;
    this.element = null;
  }

  TypeCode(int code, TypeCode element) {
    this.code = code;
    this.width = VARIES;
    this.element = element;
  }

  public static TypeCode of(byte code) {
    TypeCode type = BY_CODE[code & 0xff];
    if (type == null) {
      throw new MalformedException("Unknown type code " + (code & 0xff));
    }
    return type;
  }

  public int code() {
    return code;
  }

  /** The type of the elements, if this is an array of one standard type. */
  public @Nullable TypeCode element() {
    return element;
  }

  /** Whether it is one of the eight types whose arrays hold bare payloads. */
  public boolean isPrimitive() {
    return code <= BOOLEAN.code;
  }

  public boolean isInteger() {
    return code <= LONG.code;
  }

  /** Whether it holds objects of any type. */
  public boolean isContainer() {
    return this == OBJECT_ARRAY || this == ENUM_ARRAY || this == COLLECTION || this == MAP;
  }

  /** The size of the payload, or less than 0 if that varies. */
  int width() {
    return width;
  }
}
