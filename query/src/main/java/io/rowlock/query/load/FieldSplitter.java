package io.rowlock.query.load;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.value.Value;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Splits a file into lines and fields by the rules of MySQL's {@code LOAD DATA}. It works on bytes,
 * which is safe since in none of Rowlock's character sets does one character lie inside another.
 */
public final class FieldSplitter {
  private static final byte[] NULL_WORD = "NULL".getBytes(US_ASCII);

  /** A field is on the heap in its buffer, as a copy, and as text of two bytes a character. */
  private static final int COPIES = 4;

  private final FileBytes in;
  private final FileMarks marks;
  private final Environment env;
  private byte[] field = new byte[256];
  private int length;
  private long lineBytes;
  private boolean lineIsOver = true;
  private boolean passedLineBreak;
  private boolean reachedEnd;
  private @Nullable String lastPart;

  public FieldSplitter(ReceivedFile file, FileMarks marks, Environment env) {
    this.in = new FileBytes(file, env);
    this.marks = marks;
    this.env = env;
    in.accept(marks.byteOrderMark);
    for (long line = 0;
        line < marks.skippedLines && marks.lineEnd.length > 0 && in.peek() != FileBytes.END;
        line++) {
      lineIsOver = false;
      finishLine();
    }
    if (passedLineBreak && reachedEnd) {
      lastPart = "a line to ignore. Check LINES TERMINATED BY";
    }
  }

  /** Once all is read, warns if a mark that never came has made many lines into one. */
  public void warnIfRanOn() {
    if (lastPart != null) {
      env.warn(Warning.of(LoadError.RUNS_TO_END.error(lastPart)));
    }
  }

  /** Moves to the first field of the next line. False if there is none. */
  public boolean startLine() {
    while (marks.lineStart.length > 0 && !in.accept(marks.lineStart)) {
      if (in.next() == FileBytes.END) {
        return false;
      }
    }
    lineIsOver = false;
    lineBytes = 0;
    return hasField();
  }

  public boolean hasField() {
    return !lineIsOver && in.peek() != FileBytes.END;
  }

  /** The next field of the line, without its quotes and escapes. Null if it stands for NULL. */
  public byte @Nullable [] nextField() {
    length = 0;
    boolean quoted = in.accept(marks.quote);
    boolean sawNullEscape = false;
    while (quoted || !acceptFieldEnd()) {
      int next = in.next();
      if (next == FileBytes.END) {
        return unclosed();
      }
      if (isEscape(next)) {
        sawNullEscape |= in.peek() == 'N';
        next = unescape(in.next());
      } else if (quoted && is(marks.quote, next) && !in.accept(marks.quote) && acceptFieldEnd()) {
        break;
      }
      append(next);
    }
    lineBytes += length;
    env.reserve(COPIES * Environment.checkHeld(lineBytes));
    boolean isNull =
        (sawNullEscape && length == 1)
            || (!quoted
                && marks.quote.length > 0
                && Arrays.equals(field, 0, length, NULL_WORD, 0, NULL_WORD.length));
    return isNull ? null : Arrays.copyOf(field, length);
  }

  /** Passes over the rest of the line, and says whether there was any. Quotes do not count here. */
  public boolean finishLine() {
    boolean any = false;
    while (!lineIsOver && marks.lineEnd.length > 0 && !acceptLineEnd()) {
      any = true;
      passedLineBreak |= in.peek() == '\n' || in.peek() == '\r';
      if (isEscape(in.next())) {
        in.next();
      }
    }
    return any;
  }

  private boolean acceptLineEnd() {
    reachedEnd = in.peek() == FileBytes.END;
    lineIsOver = reachedEnd || in.accept(marks.lineEnd);
    return lineIsOver;
  }

  private boolean acceptFieldEnd() {
    return acceptLineEnd() || in.accept(marks.fieldEnd);
  }

  /** Where the quote is the escape too, it escapes only itself. */
  private boolean isEscape(int taken) {
    return is(marks.escape, taken)
        && in.peek() != FileBytes.END
        && (!is(marks.quote, taken) || in.peek() == taken);
  }

  /** A quote that is never closed belongs to the field, which runs to the end of the file. */
  private byte[] unclosed() {
    lastPart = "one field, since its quote is never closed";
    return ByteBuffer.allocate(1 + length).put(marks.quote).put(field, 0, length).array();
  }

  private void append(int next) {
    if (length == field.length) {
      if (length >= Value.MAX_BYTES) {
        throw LoadError.FIELD_TOO_LARGE.error(Value.MAX_BYTES);
      }
      env.reserve(COPIES * (lineBytes + 2L * length));
      field = Arrays.copyOf(field, 2 * length);
    }
    field[length++] = (byte) next;
  }

  private static boolean is(byte[] single, int taken) {
    return single.length > 0 && (single[0] & 0xFF) == taken;
  }

  private static int unescape(int escaped) {
    return switch (escaped) {
      case '0' -> 0;
      case 'b' -> '\b';
      case 'n' -> '\n';
      case 'r' -> '\r';
      case 't' -> '\t';
      case 'Z' -> 0x1A;
      default -> escaped;
    };
  }
}
