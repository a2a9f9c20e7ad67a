package io.rowlock.classic.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.classic.packet.ClassicError;
import io.rowlock.classic.reply.BinaryTemporals;
import io.rowlock.engine.memory.MemoryException;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.protocol.classic.PayloadReader;
import io.rowlock.protocol.classic.WireType;
import io.rowlock.query.exec.Failures;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.Value;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a prepared statement remembers of its parameters: their types, which a client sends only
 * when they change, and the long data for its next execution.
 */
public final class Bindings {
  private static final int UNSIGNED = 0x80;

  private static final int PIECE_OVERHEAD_BYTES = 64;

  private final int count;
  private final Reservation memory;
  private final Map<Integer, List<byte[]>> longData = new HashMap<>();

  /** Two bytes for each parameter: its type, and its flags. */
  private byte @Nullable [] types;

  private long longDataBytes;
  private long reservedBytes;
  private @Nullable QueryException fault;

  public Bindings(int count, Reservation memory) {
    this.count = count;
    this.memory = memory;
  }

  long longDataBytes() {
    return longDataBytes;
  }

  /**
   * @param maxBytes the most that all of it may come to
   */
  void addLongData(PayloadReader in, long maxBytes) {
    int index = in.remaining() < Short.BYTES ? count : in.u16();
    if (index >= count) {
      fail(
          ClassicError.BAD_ARGUMENTS.error(
              "long data was sent for a parameter that does not exist"));
    } else if (longDataBytes + in.remaining() > maxBytes) {
      fail(ClassicError.LONG_DATA_TOO_LARGE.error());
    } else if (fault == null) {
      keep(index, in.rest());
    }
  }

  /** Has the next execution fail, since some of its long data is lost. */
  void fail(QueryException reason) {
    QueryException first = fault == null ? reason : fault;
    dropLongData();
    fault = first;
  }

  void dropLongData() {
    if (reservedBytes > 0) {
      memory.add(-reservedBytes);
      longData.clear();
    }
    reservedBytes = 0;
    longDataBytes = 0;
    fault = null;
  }

  /** Reads the rest of an EXECUTE. It may run on a worker, while the connection waits for it. */
  public List<Constant> read(PayloadReader in, CharacterSet characters) {
    if (fault != null) {
      throw fault;
    }
    if (count == 0) {
      return List.of();
    }
    BitSet nulls = BitSet.valueOf(in.bytes((count + Byte.SIZE - 1) / Byte.SIZE));
    if (in.u8() != 0) {
      types = in.bytes(2L * count);
    }

    List<Constant> arguments = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {

      List<byte[]> pieces = longData.get(i);
      if (pieces == null && nulls.get(i)) {
        arguments.add(Constant.NULL);
      } else {
        byte[] known = types;
        if (known == null) {
          throw ClassicError.BAD_ARGUMENTS.error("the parameters have no types");
        }
        WireType type = typeOf(known[2 * i] & 0xFF);
        arguments.add(
            pieces != null
                ? string(joined(pieces), type, characters)
                : value(in, type, (known[2 * i + 1] & UNSIGNED) != 0, characters));
      }
    }
    return arguments;
  }

  private void keep(int index, byte[] piece) {
    long heapBytes = (long) PIECE_OVERHEAD_BYTES + piece.length;
    try {
      memory.add(heapBytes);
    } catch (MemoryException full) {
      fail(Failures.explain(full));
      return;
    }
    reservedBytes += heapBytes;
    longDataBytes += piece.length;
    longData.computeIfAbsent(index, first -> new ArrayList<>()).add(piece);
  }

  private static WireType typeOf(int code) {
    WireType type = WireType.withCode(code);
    if (type == null) {
      throw ClassicError.BAD_ARGUMENTS.error("Rowlock has no type number " + code);
    }
    return type;
  }

  private static Constant value(
      PayloadReader in, WireType type, boolean unsigned, CharacterSet characters) {
    int width = type.integerBytes();
    if (width > 0) {
      long number = unsigned ? in.unsigned(width) : in.signed(width);
      // As with a literal, a number is unsigned only if it is too large to have a sign.
      return Constant.of(unsigned && number < 0 ? Value.ofUnsigned(number) : Value.of(number));
    }
    return switch (type) {
      case NULL -> Constant.NULL;
      case FLOAT -> finite(Float.intBitsToFloat((int) in.u32()));
      case DOUBLE -> finite(Double.longBitsToDouble(in.unsigned(Long.BYTES)));
      case DECIMAL, NEWDECIMAL -> decimal(new String(in.counted(), UTF_8));
      case DATE, DATETIME, TIMESTAMP ->
          Constant.of(BinaryTemporals.readDate(in, type != WireType.DATE));
      case TIME -> Constant.of(BinaryTemporals.readTime(in));
      default -> string(in.counted(), type, characters);
    };
  }

  /** Clients send bytes as strings too. Those that spell no text stay bytes, as in a literal. */
  private static Constant string(byte[] bytes, WireType type, CharacterSet characters) {
    boolean isBytes = type.isBlob() || type == WireType.BIT || characters == CharacterSet.BINARY;
    String text = isBytes ? null : characters.decode(bytes);
    if (text != null) {
      return Constant.of(text);
    }
    Constant raw = Constant.of(Value.of(bytes));
    return isBytes ? raw : new Constant(raw.value(), raw.type().asMalformedText());
  }

  private static Constant decimal(String text) {
    Numbers.Parsed number = Numbers.parse(text);
    if (!number.found() || !number.complete()) {
      throw ClassicError.BAD_ARGUMENTS.error("a DECIMAL is not a number");
    }
    return Constant.of(Value.of(number.value()));
  }

  private static Constant finite(double number) {
    if (!Double.isFinite(number)) {
      throw ClassicError.BAD_ARGUMENTS.error("SQL has no number " + number);
    }
    return Constant.of(number);
  }

  private static byte[] joined(List<byte[]> pieces) {
    ByteBuffer whole = ByteBuffer.allocate(pieces.stream().mapToInt(piece -> piece.length).sum());
    pieces.forEach(whole::put);
    return whole.array();
  }
}
