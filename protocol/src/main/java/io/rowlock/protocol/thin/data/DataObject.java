package io.rowlock.protocol.thin.data;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One value with its type code, kept as its bytes. Immutable. Two are equal if their bytes are,
 * which for {@link #detached} ones is the protocol's equality of keys.
 *
 * <p>An element or a field is a window on the bytes of the value that holds it, and may refer back
 * to other parts of that. It must be detached before it is sent or stored by itself.
 */
public final class DataObject {
  /** How deep containers and complex objects may be nested, so that code can recurse over them. */
  public static final int MAX_DEPTH = 256;

  public static final DataObject NULL = begin(TypeCode.NULL).toObject();

  private static final int NANOS_PER_MILLI = 1_000_000;
  private static final int SIGN_BIT = 0x80;

  final byte[] array;
  final int start;
  final int end;

  /** The bounds of the whole value, within which back references point. */
  final int floor;

  final int ceiling;

  DataObject(byte[] array, int start, int end, int floor, int ceiling) {
    this.array = array;
    this.start = start;
    this.end = end;
    this.floor = floor;
    this.ceiling = ceiling;
  }

  /** Takes over what {@link #bytes} gave for a detached object, without checking it again. */
  public static DataObject trusted(byte[] bytes) {
    return new DataObject(bytes, 0, bytes.length, 0, bytes.length);
  }

  /** Whether the bytes are exactly one well-formed object. */
  public static boolean isWellFormed(byte[] bytes) {
    WireReader in = new WireReader(bytes);
    try {
      new Walker().skip(in, 0);
      return !in.hasRemaining();
    } catch (MalformedException e) {
      return false;
    }
  }

  public static DataObject ofByte(byte value) {
    return begin(TypeCode.BYTE).writeByte(value).toObject();
  }

  public static DataObject ofShort(short value) {
    return begin(TypeCode.SHORT).writeShort(value).toObject();
  }

  public static DataObject ofInt(int value) {
    return begin(TypeCode.INT).writeInt(value).toObject();
  }

  public static DataObject ofLong(long value) {
    return begin(TypeCode.LONG).writeLong(value).toObject();
  }

  public static DataObject ofFloat(float value) {
    return begin(TypeCode.FLOAT).writeInt(Float.floatToRawIntBits(value)).toObject();
  }

  public static DataObject ofDouble(double value) {
    return begin(TypeCode.DOUBLE).writeLong(Double.doubleToRawLongBits(value)).toObject();
  }

  public static DataObject ofChar(char value) {
    return begin(TypeCode.CHAR).writeShort(value).toObject();
  }

  public static DataObject ofBoolean(boolean value) {
    return begin(TypeCode.BOOLEAN).writeBoolean(value).toObject();
  }

  public static DataObject ofString(String value) {
    return new WireWriter(1 + Integer.BYTES + value.length()).writeString(value).toObject();
  }

  public static DataObject ofUuid(UUID value) {
    return begin(TypeCode.UUID).writeBareUuid(value).toObject();
  }

  public static DataObject ofDate(Instant value) {
    return begin(TypeCode.DATE).writeLong(value.toEpochMilli()).toObject();
  }

  public static DataObject ofTime(Instant value) {
    return begin(TypeCode.TIME).writeLong(value.toEpochMilli()).toObject();
  }

  public static DataObject ofTimestamp(Instant value) {
    return begin(TypeCode.TIMESTAMP)
        .writeLong(value.toEpochMilli())
        .writeInt(value.get(ChronoField.NANO_OF_SECOND) % NANOS_PER_MILLI)
        .toObject();
  }

  public static DataObject ofDecimal(BigDecimal value) {
    byte[] magnitude = value.unscaledValue().abs().toByteArray();
    if (value.signum() < 0) {
      magnitude[0] |= (byte) SIGN_BIT;
    }
    return begin(TypeCode.DECIMAL)
        .writeInt(value.scale())
        .writeInt(magnitude.length)
        .writeBytes(magnitude)
        .toObject();
  }

  public static DataObject ofBytes(byte[] value) {
    return begin(TypeCode.BYTE_ARRAY).writeInt(value.length).writeBytes(value).toObject();
  }

  /** An array list of detached objects. */
  public static DataObject ofList(List<DataObject> elements) {
    WireWriter out =
        begin(TypeCode.COLLECTION).writeInt(elements.size()).writeByte(CollectionKind.ARRAY_LIST);
    elements.forEach(out::writeObject);
    return out.toObject();
  }

  public TypeCode type() {
    return TypeCode.of(array[start]);
  }

  public boolean isNull() {
    return type() == TypeCode.NULL;
  }

  public int size() {
    return end - start;
  }

  /** Its bytes, which nobody may change. */
  public byte[] bytes() {
    return size() == array.length ? array : Arrays.copyOfRange(array, start, end);
  }

  /** A reader of what follows the type code. */
  public WireReader payload() {
    return new WireReader(array, start + 1, end);
  }

  /** Any of the four integers, a char, or the ordinal of an enum. */
  public long asLong() {
    return switch (type()) {
      case BYTE -> payload().readByte();
      case SHORT -> payload().readShort();
      case CHAR -> (char) payload().readShort();
      case INT -> payload().readInt();
      case ENUM, BINARY_ENUM -> new WireReader(array, end - Integer.BYTES, end).readInt();
      default -> payloadOf(TypeCode.LONG).readLong();
    };
  }

  /** A float or a double. */
  public double asDouble() {
    return type() == TypeCode.FLOAT
        ? Float.intBitsToFloat(payload().readInt())
        : Double.longBitsToDouble(payloadOf(TypeCode.DOUBLE).readLong());
  }

  public boolean asBoolean() {
    return payloadOf(TypeCode.BOOLEAN).readBoolean();
  }

  /** A string or a char. */
  public String asString() {
    return type() == TypeCode.CHAR
        ? String.valueOf((char) asLong())
        : new WireReader(array, start, end).readString();
  }

  public UUID asUuid() {
    return payloadOf(TypeCode.UUID).readBareUuid();
  }

  /** A date, a time or a timestamp. */
  public Instant asInstant() {
    if (type() == TypeCode.DATE || type() == TypeCode.TIME) {
      return Instant.ofEpochMilli(payload().readLong());
    }
    WireReader in = payloadOf(TypeCode.TIMESTAMP);
    return Instant.ofEpochMilli(in.readLong()).plusNanos(in.readInt());
  }

  public BigDecimal asDecimal() {
    WireReader in = payloadOf(TypeCode.DECIMAL);
    int scale = in.readInt();
    in.readInt();
    byte[] magnitude = Arrays.copyOfRange(array, in.position, end);
    boolean negative = magnitude.length > 0 && magnitude[0] < 0;
    if (negative) {
      magnitude[0] ^= (byte) SIGN_BIT;
    }
    return new BigDecimal(new BigInteger(negative ? -1 : 1, magnitude), scale);
  }

  /** The content of a byte array. */
  public byte[] asBytes() {
    return Arrays.copyOfRange(array, payloadOf(TypeCode.BYTE_ARRAY).position + Integer.BYTES, end);
  }

  /** The id of an enum's type. */
  public int enumTypeId() {
    return (type() == TypeCode.ENUM ? payload() : payloadOf(TypeCode.BINARY_ENUM)).readTypeId();
  }

  /** Null unless this is a complex object, wrapped or bare. */
  public @Nullable ComplexObject asComplex() {
    DataObject bare = unwrapped();
    return bare.type() == TypeCode.COMPLEX ? new ComplexObject(bare) : null;
  }

  /**
   * The elements of an array or a collection, or a map's keys and values in turn, read as asked
   * for.
   */
  public Iterable<DataObject> elements() {
    return () -> new Elements(this);
  }

  /** What a wrapper holds; anything else as it is. */
  public DataObject unwrapped() {
    DataObject object = this;
    while (object.type() == TypeCode.WRAPPED) {
      WireReader inside = Walker.unwrap(object.payload());
      object = next(inside, object.start + 1 + Integer.BYTES);
    }
    return object;
  }

  /** What a back reference points to; anything else as it is. Beware of cycles. */
  public DataObject referent() {
    return type() == TypeCode.BACK_REFERENCE
        ? partAt(Walker.target(array, start, payload().readInt(), floor))
        : this;
  }

  /**
   * Whether it has no back reference to anything outside itself, so that its bytes can be moved.
   */
  public boolean standsAlone() {
    return !NormalForm.refersOutside(this);
  }

  /** The same value in bytes of its own, and in the one form that {@link NormalForm} describes. */
  public DataObject detached() {
    return NormalForm.of(this);
  }

  /** The equality of conditional writes, which is looser than that of keys. */
  public boolean hasSameValueAs(DataObject other) {
    return ValueEquality.holds(this, other);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DataObject that
        && Arrays.equals(array, start, end, that.array, that.start, that.end);
  }

  @Override
  public int hashCode() {
    return hashOf(array, start, end);
  }

  /** A short form for messages. */
  @Override
  public String toString() {
    int shownBytes = 64;
    if (type().isInteger()) {
      return Long.toString(asLong());
    }
    return type() == TypeCode.STRING && size() <= shownBytes
        ? asString()
        : type()
            + " "
            + HexFormat.of().formatHex(array, start + 1, Math.min(end, start + shownBytes));
  }

  static int hashOf(byte[] array, int from, int until) {
    int hash = 1;
    for (int i = from; i < until; i++) {
      hash = 31 * hash + array[i];
    }
    return hash;
  }

  static WireWriter begin(TypeCode type) {
    return new WireWriter(type.width() < 0 ? 32 : 1 + type.width()).writeCode(type);
  }

  /** Another part of the value that this one is a part of. */
  DataObject partAt(int position) {
    return next(new WireReader(array, position, ceiling), floor);
  }

  private static DataObject next(WireReader in, int floor) {
    int start = in.position;
    new Walker().skip(in, floor);
    return new DataObject(in.array, start, in.position, floor, in.limit);
  }

  private WireReader payloadOf(TypeCode expected) {
    if (type() != expected) {
      throw new MalformedException("Expected a " + expected + ", but found a " + type());
    }
    return payload();
  }
}
