package io.rowlock.sql.function.text;

import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.DataFormatException;
import java.util.zip.Deflater;
import java.util.zip.Inflater;

/**
 * MySQL's compressed strings: the original length in four bytes, lowest first, and then a zlib
 * stream.
 */
public final class CompressionFunctions {
  private static final int LENGTH_MASK = (1 << 30) - 1;

  private CompressionFunctions() {}

  public static void register(Registry registry) {
    registry.add(
        "compress",
        1,
        1,
        args ->
            args.partial(
                SqlType.string(bound(EncodingFunctions.byteLength(args)), Collation.BINARY),
                CompressionFunctions::compress));
    registry.add(
        "uncompress",
        1,
        1,
        args -> args.partial(SqlType.LONGBLOB, CompressionFunctions::uncompress));
    registry.add(
        "uncompressed_length",
        1,
        1,
        args -> args.total(SqlType.BIGINT, in -> Value.of(Math.max(0, statedLength(in)))));
  }

  private static long bound(long length) {
    return length + length / 1000 + 32;
  }

  private static Value compress(Operands in) {
    byte[] data = in.bytes(0);
    if (data.length == 0) {
      return Value.of(data);
    }
    in.env().expect(data.length);
    ByteBuffer out =
        ByteBuffer.allocate((int) bound(data.length))
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(data.length);
    Deflater deflater = new Deflater();
    try {
      deflater.setInput(data);
      deflater.finish();
      while (!deflater.finished() && out.hasRemaining()) {
        deflater.deflate(out);
      }
    } finally {
      deflater.end();
    }
    if (out.get(out.position() - 1) == ' ') {
      out.put((byte) '.'); // A CHAR column would drop a space at the end.
    }
    in.checkLength(out.position());
    return Value.of(Arrays.copyOf(out.array(), out.position()));
  }

  /** After a complaint, -1 for a string that is too short to be compressed data. */
  private static int statedLength(Operands in) {
    byte[] data = in.bytes(0);
    if (data.length > Integer.BYTES) {
      return ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN).getInt() & LENGTH_MASK;
    }
    if (data.length > 0) {
      in.env().complain(FunctionError.CORRUPT_COMPRESSION.error());
    }
    return data.length == 0 ? 0 : -1;
  }

  private static Value uncompress(Operands in) {
    byte[] data = in.bytes(0);
    int length = statedLength(in);
    if (length < 0 || data.length == 0) {
      return length < 0 ? Value.NULL : Value.of(data);
    }
    if (length > Value.MAX_BYTES) {
      return in.fail(FunctionError.UNCOMPRESSED_TOO_LARGE.error(Value.MAX_BYTES));
    }
    in.reserve(length);
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(data, Integer.BYTES, data.length - Integer.BYTES);
      byte[] out = new byte[length + 1];
      int size = inflater.inflate(out);
      return inflater.finished() && size <= length
          ? Value.of(Arrays.copyOf(out, size))
          : in.fail(FunctionError.CORRUPT_COMPRESSION.error());
    } catch (DataFormatException corrupt) {
      return in.fail(FunctionError.CORRUPT_COMPRESSION.error());
    } finally {
      inflater.end();
    }
  }
}
