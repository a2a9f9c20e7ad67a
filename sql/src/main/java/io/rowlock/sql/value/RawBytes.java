package io.rowlock.sql.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharsetDecoder;

/**
 * Carries a statement's bytes in a string without loss, though they are not all valid text: a
 * string literal may hold any bytes. Each byte that spells no character stands as a lone surrogate,
 * U+DC80 to U+DCFF, which valid text never has. The parser turns these back into bytes, so no value
 * and no name holds one.
 */
public final class RawBytes {
  private static final int BASE = 0xDC00;

  private RawBytes() {}

  public static String decode(byte[] bytes, CharacterSet set) {
    String valid = set.decode(bytes);
    if (valid != null) {
      return valid;
    }
    CharBuffer text = CharBuffer.allocate(bytes.length);
    if (set.isUtf8()) {
      decodeUtf8(ByteBuffer.wrap(bytes), text, set == CharacterSet.UTF8MB3);
    } else {
      for (byte each : bytes) {
        int character = set.characterOf(each);
        text.put(character < 0 ? standIn(each) : (char) character);
      }
    }
    return text.flip().toString();
  }

  /** The reverse of {@link #decode}. */
  public static byte[] encode(String text, CharacterSet set) {
    int raw = indexIn(text, 0);
    if (raw < 0) {
      return set.encode(text);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(text.length());
    int from = 0;
    for (; raw >= 0; raw = indexIn(text, from)) {
      if (raw > from) {
        bytes.writeBytes(set.encode(text.substring(from, raw)));
      }
      bytes.write(text.charAt(raw) - BASE);
      from = raw + 1;
    }
    bytes.writeBytes(set.encode(text.substring(from)));
    return bytes.toByteArray();
  }

  public static boolean occurIn(String text) {
    return indexIn(text, 0) >= 0;
  }

  /** The place of the first raw byte at or after {@code from}, or -1. */
  public static int indexIn(String text, int from) {
    for (int i = from; i < text.length(); i++) {
      if (isAt(text, i)) {
        return i;
      }
    }
    return -1;
  }

  public static boolean isAt(String text, int index) {
    char c = text.charAt(index);
    return c >= BASE + 0x80
        && c <= BASE + 0xFF
        && (index == 0 || !Character.isHighSurrogate(text.charAt(index - 1)));
  }

  private static void decodeUtf8(ByteBuffer bytes, CharBuffer text, boolean onlyThreeBytes) {
    CharsetDecoder decoder = UTF_8.newDecoder();
    int end = bytes.limit();
    while (bytes.position() < end) {
      // A run stops before the first byte of a character that the set lacks.
      int stop = onlyThreeBytes ? bytes.position() : end;
      while (stop < end && (bytes.get(stop) & 0xF0) != 0xF0) {
        stop++;
      }
      bytes.limit(stop);
      while (decoder.decode(bytes, text, true).isError()) {
        text.put(standIn(bytes.get()));
      }
      if (bytes.limit(end).hasRemaining()) {
        text.put(standIn(bytes.get()));
      }
    }
  }

  /** What stands for a byte that spells no character. */
  public static char standIn(byte raw) {
    return (char) (BASE + (raw & 0xFF));
  }
}
