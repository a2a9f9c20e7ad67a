package io.rowlock.classic.reply;

import io.netty.buffer.ByteBuf;
import io.rowlock.sql.value.Value;

/** The two layouts of a row. */
public enum RowStyle {
  /** For a statement that was sent as text. Each value is its text, or the mark of NULL. */
  TEXT {
    @Override
    void write(ByteBuf out, ColumnFormat[] columns, Value[] row) {
      for (int i = 0; i < columns.length; i++) {
        columns[i].writeText(out, row[i]);
      }
    }
  },

  /** For a prepared one. A zero, a bitmap of NULLs that starts at bit 2, and the other values. */
  BINARY {
    private static final int FIRST_BIT = 2;

    @Override
    void write(ByteBuf out, ColumnFormat[] columns, Value[] row) {
      int bitmap = out.writeByte(0).writerIndex();
      out.writeZero((FIRST_BIT + columns.length + Byte.SIZE - 1) / Byte.SIZE);
      for (int i = 0; i < columns.length; i++) {
        if (row[i].isNull()) {
          int place = bitmap + (FIRST_BIT + i) / Byte.SIZE;
          out.setByte(place, out.getByte(place) | (1 << ((FIRST_BIT + i) % Byte.SIZE)));
        } else {
          columns[i].writeBinary(out, row[i]);
        }
      }
    }
  };

  abstract void write(ByteBuf out, ColumnFormat[] columns, Value[] row);
}
