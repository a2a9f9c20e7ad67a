package io.rowlock.query.table;

import io.rowlock.sql.codec.RowCodec;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.List;

/** Reads some of a table's columns from stored rows, computing the virtual ones. Thread-safe. */
public final class RowDecoder {
  private final RowCodec codec;
  private final List<Column> columns;
  private final boolean[] wanted;
  private final int[] virtual;

  /** The wanted columns must include all that the virtual ones among them are made from. */
  RowDecoder(RowCodec codec, List<Column> columns, boolean[] wanted) {
    this.codec = codec;
    this.columns = columns;
    this.wanted = wanted;
    int[] found = new int[wanted.length];
    int count = 0;
    for (int i = 0; i < wanted.length; i++) {
      if (wanted[i] && columns.get(i).definition().isVirtual()) {
        found[count++] = i;
      }
    }
    this.virtual = Arrays.copyOf(found, count);
  }

  /** Puts column {@code i} at {@code into[offset + i]}, and leaves the other slots alone. */
  public void decode(byte[] stored, Value[] into, int offset) {
    // A row from before a column was added has NULL there.
    int present = codec.decode(stored, into, offset, wanted);
    Arrays.fill(into, offset + present, offset + wanted.length, Value.NULL);
    if (virtual.length > 0) {
      Value[] row = Arrays.copyOfRange(into, offset, offset + wanted.length);
      Environment env = RowEnvironment.forGenerating(QuietEnvironment.READING);
      for (int i : virtual) {
        row[i] = columns.get(i).generate(row, 1, env);
        into[offset + i] = row[i];
      }
    }
  }

  /** A new row, with NULL for the columns that are not wanted. */
  public Value[] decode(byte[] stored) {
    Value[] row = new Value[wanted.length];
    Arrays.fill(row, Value.NULL);
    decode(stored, row, 0);
    return row;
  }
}
