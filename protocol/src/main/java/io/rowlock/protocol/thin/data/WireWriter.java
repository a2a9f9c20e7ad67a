package io.rowlock.protocol.thin.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Builds messages in an array that grows. For one thread at a time. */
public final class WireWriter {
  private byte[] array;
  private int size;

  public WireWriter() {
    this(64);
  }

  public WireWriter(int capacityBytes) {
    array = new byte[capacityBytes];
  }

  /** Makes room for so many more bytes in one step. */
  public WireWriter reserve(int bytes) {
    size = grow(bytes);
    return this;
  }

  public WireWriter writeByte(int value) {
    int at = grow(1);
    array[at] = (byte) value;
    return this;
  }

  public WireWriter writeBoolean(boolean value) {
    return writeByte(value ? 1 : 0);
  }

  public WireWriter writeShort(int value) {
    int at = grow(Short.BYTES);
    WireReader.SHORTS.set(array, at, (short) value);
    return this;
  }

  public WireWriter writeInt(int value) {
    return setInt(grow(Integer.BYTES), value);
  }

  public WireWriter writeLong(long value) {
    int at = grow(Long.BYTES);
    WireReader.LONGS.set(array, at, value);
    return this;
  }

  public WireWriter writeBytes(byte[] bytes) {
    return writeBytes(bytes, 0, bytes.length);
  }

  public WireWriter writeBytes(byte[] bytes, int from, int until) {
    int at = grow(until - from);
    System.arraycopy(bytes, from, array, at, until - from);
    return this;
  }

  /** A UUID without its type code. */
  public WireWriter writeBareUuid(UUID id) {
    return writeLong(id.getMostSignificantBits()).writeLong(id.getLeastSignificantBits());
  }

  /** A data object that is a string or null. */
  public WireWriter writeString(@Nullable String text) {
    if (text == null) {
      return writeCode(TypeCode.NULL);
    }
    byte[] utf8 = text.getBytes(UTF_8);
    return writeCode(TypeCode.STRING).writeInt(utf8.length).writeBytes(utf8);
  }

  /** A detached object. A complex one goes in a wrapper, which is how clients expect it. */
  public WireWriter writeObject(DataObject object) {
    if (object.type() != TypeCode.COMPLEX) {
      return writeBare(object);
    }
    reserve(1 + Integer.BYTES + object.size() + Integer.BYTES);
    return writeCode(TypeCode.WRAPPED).writeInt(object.size()).writeBare(object).writeInt(0);
  }

  /** An {@code i32} count, and the items. */
  public <T> WireWriter writeList(Collection<T> items, BiConsumer<WireWriter, T> item) {
    writeInt(items.size());
    for (T each : items) {
      item.accept(this, each);
    }
    return this;
  }

  /** Leaves room for the length of what follows, and returns the place for {@link #endLength}. */
  public int beginLength() {
    return grow(Integer.BYTES);
  }

  public WireWriter endLength(int place) {
    return setInt(place, size - place - Integer.BYTES);
  }

  public WireWriter setInt(int place, int value) {
    WireReader.INTS.set(array, place, value);
    return this;
  }

  public int size() {
    return size;
  }

  /** Forgets all but the first bytes. */
  public void truncate(int keptBytes) {
    size = keptBytes;
  }

  /** The array itself, of which {@link #size} bytes count. Good until the next write. */
  public byte[] array() {
    return array;
  }

  public byte[] toBytes() {
    return Arrays.copyOf(array, size);
  }

  WireWriter writeCode(TypeCode type) {
    return writeByte(type.code());
  }

  WireWriter writeBare(DataObject object) {
    return writeBytes(object.array, object.start, object.end);
  }

  DataObject toObject() {
    return DataObject.trusted(size == array.length ? array : toBytes());
  }

  private int grow(int bytes) {
    int at = size;
    int needed = Math.addExact(at, bytes);
    if (needed > array.length) {
      array = Arrays.copyOf(array, Math.max(needed, array.length * 2));
    }
    size = needed;
    return at;
  }
}
