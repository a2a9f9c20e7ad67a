package io.rowlock.sql.codec;

import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.UUID;

/**
 * One value of a known type: a varint that is 0 for NULL and otherwise one more than the payload's
 * length, then the payload. So a field can be skipped without its type. All is big-endian.
 *
 * <pre>
 * integers, BIT, YEAR   two's complement of the 64 bits, in the fewest bytes; 0 takes none
 * DATE                  days since 1970-01-01, as an integer
 * DATETIME, TIMESTAMP   microseconds since 1970-01-01 00:00 (TIMESTAMP: UTC), as an integer
 * irregular dates       -2^62 plus the rank of the fields: see {@link Temporals#position}
 * TIME                  microseconds, as an integer
 * DECIMAL               two's complement of the digits at the type's scale
 * FLOAT, DOUBLE         IEEE 754, 4 or 8 bytes
 * text, ENUM, SET       UTF-8
 * byte strings          the bytes
 * JSON                  see {@link JsonCodec}
 * UUID                  16 bytes
 * </pre>
 */
final class FieldCodec {
  private FieldCodec() {}

  static void write(Value value, SqlType type, ByteSink out) {
    if (value.isNull()) {
      out.put(0);
      return;
    }
    switch (type.kind().family()) {
      case NULL -> throw GeneralError.INTERNAL.error("a value in a column of type NULL");
      case INTEGER -> writeInteger(value.toLong(), out);
      case TEMPORAL -> writeInteger(Temporals.position(value), out);
      case DECIMAL ->
          writeBytes(
              value
                  .toDecimal()
                  .setScale(type.scale(), RoundingMode.UNNECESSARY)
                  .unscaledValue()
                  .toByteArray(),
              out);
      case REAL -> {
        if (type.kind() == TypeKind.FLOAT) {
          writeFixed(Float.floatToIntBits((float) value.toDouble()), Float.BYTES, out);
        } else {
          writeFixed(Double.doubleToLongBits(value.toDouble()), Double.BYTES, out);
        }
      }
      case TEXT, BYTES -> writeBytes(value.bytes(), out);
      case JSON -> writeBytes(JsonCodec.encode(((Value.Json) value).tree()), out);
      case UUID -> writeBytes(((Value.Uuid) value).binary(), out);
    }
  }

  private static void writeInteger(long value, ByteSink out) {
    int magnitudeBits = Long.SIZE - Long.numberOfLeadingZeros(value < 0 ? ~value : value);
    writeFixed(value, value == 0 ? 0 : magnitudeBits / Byte.SIZE + 1, out);
  }

  private static void writeFixed(long bits, int length, ByteSink out) {
    out.put(length + 1);
    out.putBigEndian(bits, length);
  }

  private static void writeBytes(byte[] payload, ByteSink out) {
    out.putVarint(payload.length + 1L);
    out.put(payload);
  }

  static void skip(ByteSource in) {
    in.skip(Math.max(0, in.count() - 1));
  }

  static Value read(SqlType type, ByteSource in) {
    int length = in.count() - 1;
    if (length < 0) {
      return Value.NULL;
    }
    return switch (type.kind().family()) {
      case NULL -> throw GeneralError.INTERNAL.error("a value in a column of type NULL");
      case INTEGER ->
          type.unsigned() ? Value.ofUnsigned(in.bigEndian(length)) : Value.of(in.bigEndian(length));
      case TEMPORAL -> Temporals.at(in.bigEndian(length), type);
      case DECIMAL ->
          Value.of(
              length <= Long.BYTES
                  ? BigDecimal.valueOf(in.bigEndian(length), type.scale())
                  : new BigDecimal(new BigInteger(in.bytes(length)), type.scale()));
      case REAL ->
          length == Float.BYTES
              ? Value.ofFloat(Float.intBitsToFloat((int) in.bigEndian(length)))
              : Value.of(Double.longBitsToDouble(in.bigEndian(length)));
      case TEXT -> Value.of(in.text(length));
      case BYTES -> Value.of(in.bytes(length));
      case JSON -> Value.of(JsonCodec.read(in));
      case UUID -> Value.of(new UUID(in.bigEndian(Long.BYTES), in.bigEndian(Long.BYTES)));
    };
  }
}
