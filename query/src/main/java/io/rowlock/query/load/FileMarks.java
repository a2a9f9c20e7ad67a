package io.rowlock.query.load;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.FileSyntax;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Value;
import java.util.Arrays;

/** A {@link FileSyntax} in the bytes of one character set. */
public final class FileMarks {
  /** A mark is compared with the file at each of its bytes. */
  private static final int MAX_BYTES = 255;

  final byte[] byteOrderMark;
  final byte[] fieldEnd;
  final byte[] quote;
  final byte[] escape;
  final byte[] lineStart;

  /** Empty if a line ends with its last field. */
  final byte[] lineEnd;

  final long skippedLines;

  /** Fails with 1083 if a mark is too long. */
  public FileMarks(FileSyntax format, CharacterSet set) {
    byteOrderMark = set.isUtf8() && set != CharacterSet.BINARY ? set.encode("\uFEFF") : new byte[0];
    fieldEnd = bytesOf(format.fieldEnd(), set, "FIELDS TERMINATED", MAX_BYTES);
    quote = bytesOf(format.quote(), set, "ENCLOSED", 1);
    escape = bytesOf(format.escape(), set, "ESCAPED", 1);
    lineStart = bytesOf(format.lineStart(), set, "LINES STARTING", MAX_BYTES);
    byte[] given = bytesOf(format.lineEnd(), set, "LINES TERMINATED", MAX_BYTES);
    lineEnd = Arrays.equals(given, fieldEnd) ? new byte[0] : given;
    skippedLines = format.skippedLines();
    if (fieldEnd.length == 0 && quote.length == 0) {
      throw GeneralError.NOT_SUPPORTED.error("LOAD DATA with fields of fixed width");
    }
  }

  private static byte[] bytesOf(
      Expression.Literal mark, CharacterSet set, String clause, int maxBytes) {
    byte[] bytes =
        mark.value() instanceof Value.Text text ? set.encode(text.text()) : mark.value().bytes();
    if (bytes.length > maxBytes) {
      throw LoadError.BAD_MARK.error(
          "that of %s BY has %d bytes, and may have %d".formatted(clause, bytes.length, maxBytes));
    }
    return bytes;
  }
}
