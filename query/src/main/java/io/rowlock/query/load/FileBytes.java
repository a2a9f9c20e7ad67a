package io.rowlock.query.load;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.Iterator;

/** A place in a {@link ReceivedFile}, from which it can look ahead across the file's pieces. */
final class FileBytes {
  static final int END = -1;

  private final Iterator<Value[]> pieces;
  private final Environment env;
  private byte[] buffer = {};
  private int position;

  FileBytes(ReceivedFile file, Environment env) {
    this.pieces = file.pieces();
    this.env = env;
  }

  /** The next byte, from 0 to 255, or {@link #END}. */
  int peek() {
    return has(1) ? buffer[position] & 0xFF : END;
  }

  int next() {
    return has(1) ? buffer[position++] & 0xFF : END;
  }

  /** Takes the bytes if they come next. An empty mark never does. */
  boolean accept(byte[] mark) {
    boolean found =
        mark.length > 0
            && has(mark.length)
            && buffer[position] == mark[0]
            && Arrays.equals(buffer, position, position + mark.length, mark, 0, mark.length);
    position += found ? mark.length : 0;
    return found;
  }

  private boolean has(int count) {
    while (buffer.length - position < count) {
      if (!pieces.hasNext()) {
        return false;
      }
      byte[] piece = pieces.next()[0].bytes();
      env.charge(piece.length);
      int left = buffer.length - position;
      buffer = Arrays.copyOfRange(buffer, position, buffer.length + piece.length);
      System.arraycopy(piece, 0, buffer, left, piece.length);
      position = 0;
    }
    return true;
  }
}
