package io.rowlock.protocol.thin.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a message. Every method throws {@link MalformedException} rather than pass the end, and
 * checks a length against what is left before it allocates anything.
 */
public final class WireReader {
  static final VarHandle SHORTS =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
  static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** The most items in a list of a message. An item may cost many times its bytes on the heap. */
  public static final int MAX_LIST_ITEMS = 1 << 20;

  final byte[] array;
  final int limit;
  int position;
  private IntConsumer beforeList = count -> {};

  public WireReader(byte[] message) {
    this(message, 0, message.length);
  }

  /** Tells the listener the length of each list before that is built. It may throw. */
  public void beforeEachList(IntConsumer listener) {
    beforeList = listener;
  }

  WireReader(byte[] array, int position, int limit) {
    this.array = array;
    this.position = position;
    this.limit = limit;
  }

  public boolean hasRemaining() {
    return position < limit;
  }

  public byte readByte() {
    return array[skip(1)];
  }

  public boolean readBoolean() {
    return readByte() != 0;
  }

  public short readShort() {
    return (short) SHORTS.get(array, skip(Short.BYTES));
  }

  public int readInt() {
    return (int) INTS.get(array, skip(Integer.BYTES));
  }

  public long readLong() {
    return (long) LONGS.get(array, skip(Long.BYTES));
  }

  /** A UUID without its type code. */
  public UUID readBareUuid() {
    return new UUID(readLong(), readLong());
  }

  /** A data object that is a string or null. */
  public @Nullable String readNullableString() {
    TypeCode type = TypeCode.of(readByte());
    if (type == TypeCode.NULL) {
      return null;
    }
    if (type != TypeCode.STRING) {
      throw new MalformedException("Expected a string, but found type code " + type.code());
    }
    int length = readInt();
    return new String(array, skip(length), length, UTF_8);
  }

  public String readString() {
    String text = readNullableString();
    if (text == null) {
      throw new MalformedException("Expected a string, but found null");
    }
    return text;
  }

  /** Checks the next data object all the way down, and returns it {@link DataObject#detached}. */
  public DataObject readObject() {
    int start = position;
    new Walker().skip(this, start);
    return new DataObject(array, start, position, start, position).detached();
  }

  /** An {@code i32} count, and that many items. */
  public <T> List<T> readList(Function<WireReader, T> item) {
    return readList(readInt(), item);
  }

  public <T> List<T> readList(int count, Function<WireReader, T> item) {
    if (checked(count) > MAX_LIST_ITEMS) {
      throw MalformedException.overLimit(
          "A list has %d items; the limit is %d".formatted(count, MAX_LIST_ITEMS));
    }
    beforeList.accept(count);
    List<T> items = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      items.add(item.apply(this));
    }
    return items;
  }

  /** The number of some items that follow, of which each takes at least a byte. */
  int readCount() {
    return checked(readInt());
  }

  private int checked(int count) {
    if (count < 0 || count > limit - position) {
      throw new MalformedException("A count of " + count + " does not fit its message");
    }
    return count;
  }

  /** Passes a type id and, if that is 0, the class name after it. */
  int readTypeId() {
    int id = readInt();
    return id != 0 ? id : BinaryIds.ofName(readString());
  }

  /** Moves on, and returns where it was. */
  int skip(long bytes) {
    if (bytes < 0 || bytes > limit - position) {
      throw new MalformedException(
          "%d bytes are wanted where %d are left".formatted(bytes, limit - position));
    }
    int start = position;
    position += (int) bytes;
    return start;
  }
}
