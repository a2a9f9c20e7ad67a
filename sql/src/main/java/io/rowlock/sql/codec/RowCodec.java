package io.rowlock.sql.codec;

import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a table's rows. Any thread may use it.
 *
 * <pre>
 * byte     format, 1
 * varint   number of columns
 * a field for each column: see {@link FieldCodec}
 * </pre>
 */
public final class RowCodec {
  private static final int FORMAT = 1;

  private final SqlType[] types;

  public RowCodec(List<SqlType> types) {
    this.types = types.toArray(SqlType[]::new);
  }

  /** Encodes a value for each column, from the offset on. Each must conform to its type. */
  public byte[] encode(Value[] values, int offset) {
    ByteSink out = new ByteSink(32 + 16 * types.length);
    out.put(FORMAT);
    out.putVarint(types.length);
    for (int i = 0; i < types.length; i++) {
      FieldCodec.write(values[offset + i], types[i], out);
    }
    return out.toBytes();
  }

  /**
   * Puts column i at {@code into[offset + i]}, leaving the slots of unwanted columns as they are.
   *
   * @param wanted by column; null for all
   * @return how many of the columns the row has. A row from before columns were added has fewer,
   *     and the caller fills in the rest
   */
  public int decode(byte[] row, Value[] into, int offset, boolean @Nullable [] wanted) {
    ByteSource in = new ByteSource(row);
    int format = in.next();
    if (format != FORMAT) {
      throw GeneralError.INTERNAL.error("unknown row format " + format);
    }
    int stored = Math.min(in.count(), types.length);
    for (int i = 0; i < stored; i++) {
      if (wanted == null || wanted[i]) {
        into[offset + i] = FieldCodec.read(types[i], in);
      } else {
        FieldCodec.skip(in);
      }
    }
    return stored;
  }
}
