package io.rowlock.sql.convert;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.RawBytes;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.HexFormat;

/** {@link ValueAssignment} to text, byte strings, ENUM and SET. */
final class StringAssignment {
  private static final int MAX_SHOWN_BYTES = 6;

  private StringAssignment() {}

  static Value convert(Value value, SqlType from, Destination to) {
    TypeKind kind = to.type().kind();
    if (kind.isBinary()) {
      return bytes(Coercions.toBytes(value, from, to.env()), to);
    }
    if (kind.hasLabels() && from.kind().isNumeric()) {
      return byNumber(value.toLong(), to);
    }
    String text = characters(value, from, to);
    return kind == TypeKind.ENUM
        ? enumeration(text, to)
        : kind == TypeKind.SET ? set(text, to) : text(text, to);
  }

  private static Value bytes(byte[] bytes, Destination to) {
    SqlType type = to.type();
    long capacity = type.displayLength();
    if (bytes.length > capacity) {
      to.tooLong();
    }
    boolean resize = bytes.length > capacity || type.kind() == TypeKind.BINARY;
    return Value.of(resize ? Arrays.copyOf(bytes, (int) capacity) : bytes);
  }

  private static String characters(Value value, SqlType from, Destination to) {
    CharacterSet set = to.type().collation().characterSet();
    if (value instanceof Value.Bytes bytes) {
      String decoded = from.isMalformedText() ? null : set.decode(bytes.bytes());
      if (decoded != null) {
        return decoded;
      }
      // As in MySQL, the text ends before the first byte that is wrong.
      String text = RawBytes.decode(bytes.bytes(), CharacterSet.UTF8MB4);
      int end = Math.max(0, set.firstForeign(text));
      to.incorrect("string", escaped(RawBytes.encode(text.substring(end), CharacterSet.UTF8MB4)));
      return text.substring(0, end);
    }
    String text = Coercions.toText(value, from, to.env());
    int foreign = set.firstForeign(text);
    if (foreign < 0) {
      return text;
    }
    to.incorrect("string", escaped(text.substring(foreign).getBytes(UTF_8)));
    return set.restrict(text);
  }

  private static String escaped(byte[] bytes) {
    StringBuilder shown = new StringBuilder();
    for (int i = 0; i < Math.min(bytes.length, MAX_SHOWN_BYTES); i++) {
      shown.append(
          bytes[i] >= ' '
              ? Character.toString(bytes[i])
              : "\\x" + HexFormat.of().withUpperCase().toHexDigits(bytes[i]));
    }
    return shown + (bytes.length > MAX_SHOWN_BYTES ? "..." : "");
  }

  private static Value text(String text, Destination to) {
    SqlType type = to.type();
    int end = fittingEnd(text, type);
    if (end < text.length()) {
      if (Collation.withoutTrailingSpaces(text).length() > end) {
        to.tooLong();
      } else if (type.kind() != TypeKind.CHAR) {
        to.noteTruncated();
      }
    }
    String kept = text.substring(0, end);
    return Value.of(type.kind() == TypeKind.CHAR ? Collation.withoutTrailingSpaces(kept) : kept);
  }

  /**
   * Where the part of the text that fits ends. The TEXT sizes count bytes, the others characters.
   */
  private static int fittingEnd(String text, SqlType type) {
    boolean countsBytes =
        type.kind().isLob() && type.collation().characterSet().maxBytesPerCharacter() > 1;
    long room = type.displayLength();
    if (text.length() * (countsBytes ? 3L : 1L) <= room) {
      return text.length();
    }
    int end = 0;
    while (end < text.length()) {
      int c = text.codePointAt(end);
      room -= !countsBytes || c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
      if (room < 0) {
        break;
      }
      end += Character.charCount(c);
    }
    return end;
  }

  /** Text that is no label may be a label's number. */
  private static Value enumeration(String text, Destination to) {
    int index = labelIndex(Collation.withoutTrailingSpaces(text), to.type());
    if (index >= 0) {
      return Value.of(to.type().labels().get(index));
    }
    Numbers.Parsed number = Numbers.parseInteger(text);
    return byNumber(number.complete() ? Numbers.saturate(number.value()) : 0, to);
  }

  private static Value set(String text, Destination to) {
    long bits = 0;
    boolean unknown = false;
    String members = Collation.withoutTrailingSpaces(text);
    int start = 0;
    while (!members.isEmpty() && start <= members.length()) {
      int comma = members.indexOf(',', start);
      int end = comma < 0 ? members.length() : comma;
      int index = labelIndex(members.substring(start, end), to.type());
      unknown |= index < 0;
      bits |= index < 0 ? 0 : 1L << index;
      start = end + 1;
    }
    if (unknown) {
      Numbers.Parsed number = Numbers.parseInteger(members);
      if (number.found()
          && number.complete()
          && number.value().toBigInteger().bitLength() <= Long.SIZE) {
        return byNumber(number.value().longValue(), to);
      }
      to.truncated();
    }
    return Value.of(to.type().labelText(bits));
  }

  private static Value byNumber(long number, Destination to) {
    SqlType type = to.type();
    int count = type.labels().size();
    boolean valid =
        type.kind() == TypeKind.ENUM
            ? number >= 1 && number <= count
            : count == Long.SIZE || number >>> count == 0;
    if (!valid) {
      to.truncated();
    }
    return Value.of(type.labelText(valid || type.kind() == TypeKind.SET ? number : 0));
  }

  /** The place of the label that equals the text under the type's collation, or -1. */
  static int labelIndex(String text, SqlType type) {
    int index = type.labels().indexOf(text);
    for (int i = 0; index < 0 && i < type.labels().size(); i++) {
      index = type.collation().compare(text, type.labels().get(i)) == 0 ? i : -1;
    }
    return index;
  }
}
