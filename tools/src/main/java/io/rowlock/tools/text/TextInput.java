package io.rowlock.tools.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.value.RawBytes;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The text of a stream, and the number of the line being read. A line ends with LF, CRLF or CR.
 *
 * <p>The encoding is the one that a byte-order mark gives, or else the one that the user named, or
 * else UTF-8. Bytes that are not valid in it end the command when they are reached: none is ever
 * replaced. A Ctrl-Z as the last character is no part of the text. It does not close the stream.
 */
public final class TextInput extends Reader {
  private static final int BUFFER_SIZE = 16 << 10;
  private static final int MARK_BYTES = 4;
  private static final char MARK = '\uFEFF';

  /** Windows' {@code copy} puts it after the files that it joins. */
  private static final char CTRL_Z = '\32';

  /** UTF-32LE comes before UTF-16LE, whose mark is the start of its own. */
  private static final List<Charset> MARKED =
      Stream.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")
          .map(Charset::forName)
          .toList();

  /** The next byte is not valid in the encoding. */
  public static final class BadByte extends CommandException {
    private static final long serialVersionUID = 1L;

    private BadByte(String message) {
      super(ExitStatus.BAD_DATA, message);
    }
  }

  private final InputStream in;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER_SIZE).flip();
  private final CharsetDecoder decoder;
  private final boolean marked;
  private boolean keepsRawBytes;
  private boolean drained;
  private long line = 1;
  private char previous;

  public TextInput(InputStream in, @Nullable Charset named) throws IOException {
    this.in = in;
    while (bytes.remaining() < MARK_BYTES && !drained) {
      refill();
    }
    Charset byMark = takeMark();
    marked = byMark != null;
    decoder = (byMark != null ? byMark : named != null ? named : unmarked()).newDecoder();
  }

  /**
   * Lets a byte that is not valid UTF-8 through, as {@link RawBytes} does. Other encodings stay
   * strict.
   */
  public TextInput keepingRawBytes() {
    keepsRawBytes = isUtf8();
    return this;
  }

  public boolean isUtf8() {
    return decoder.charset().equals(UTF_8);
  }

  /** Whether it began with a byte-order mark. */
  public boolean isMarked() {
    return marked;
  }

  /** The line of the next character, from 1. */
  public long line() {
    return line;
  }

  /** The next character, which stays the next, or -1. */
  public int peek() throws IOException {
    return chars.hasRemaining() || decode() ? chars.get(chars.position()) : -1;
  }

  @Override
  public int read() throws IOException {
    if (peek() < 0) {
      return -1;
    }
    char c = chars.get();
    if (c == '\r' || (c == '\n' && previous != '\r')) {
      line++;
    }
    previous = c;
    return c;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    if (length > 0 && peek() < 0) {
      return -1;
    }
    int count = Math.min(length, chars.remaining());
    for (int i = 0; i < count; i++) {
      into[offset + i] = (char) read();
    }
    return count;
  }

  /** Passes over the lines before this one. */
  public void skipTo(long number) throws IOException {
    while (peek() >= 0 && (line < number || (previous == '\r' && peek() == '\n'))) {
      read();
    }
  }

  /** The next line with its end, or null after the last. */
  public @Nullable String readLine() throws IOException {
    long number = line;
    StringBuilder text = new StringBuilder();
    for (int c = read(); c >= 0; c = read()) {
      text.append((char) c);
      TextLimit.check(text.length(), number, "the line");
      if (c == '\n' || (c == '\r' && peek() != '\n')) {
        break;
      }
    }
    return text.isEmpty() ? null : text.toString();
  }

  @Override
  public void close() {}

  private @Nullable Charset takeMark() {
    for (Charset charset : MARKED) {
      ByteBuffer mark = charset.encode(String.valueOf(MARK));
      if (bytes.remaining() >= mark.remaining() && bytes.slice(0, mark.remaining()).equals(mark)) {
        bytes.position(mark.remaining());
        return charset;
      }
    }
    return null;
  }

  /** UTF-16 that starts with two Latin characters has a zero in every other byte. */
  private Charset unmarked() {
    if (bytes.remaining() >= MARK_BYTES) {
      int start = bytes.getInt(0);
      if (start != 0 && (start & 0x00FF00FF) == 0) {
        return StandardCharsets.UTF_16LE;
      } else if (start != 0 && (start & 0xFF00FF00) == 0) {
        return StandardCharsets.UTF_16BE;
      }
    }
    return UTF_8;
  }

  /** The good characters before a bad byte are given out first, so that its line is known. */
  private boolean decode() throws IOException {
    chars.clear();
    CoderResult result = decoder.decode(bytes, chars, drained);
    while (chars.position() == 0 && !result.isError() && !drained) {
      refill();
      result = decoder.decode(bytes, chars, drained);
    }
    while (keepsRawBytes && result.isError() && chars.hasRemaining()) {
      chars.put(RawBytes.standIn(bytes.get()));
      result = decoder.decode(bytes, chars, drained);
    }
    if (!chars.flip().hasRemaining() && result.isError()) {
      throw new BadByte(
          "line %s: the byte 0x%02x is not valid %s there; %s"
              .formatted(
                  line,
                  bytes.get(bytes.position()),
                  decoder.charset().name(),
                  marked
                      ? "the byte-order mark names that encoding, so the text is damaged"
                      : "if the text has another encoding, name it, as in --encoding windows-1252"));
    }
    if (chars.hasRemaining() && chars.get(chars.limit() - 1) == CTRL_Z && !hasMoreBytes()) {
      chars.limit(chars.limit() - 1);
    }
    return chars.hasRemaining();
  }

  private boolean hasMoreBytes() throws IOException {
    while (!bytes.hasRemaining() && !drained) {
      refill();
    }
    return bytes.hasRemaining();
  }

  private void refill() throws IOException {
    bytes.compact();
    int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    drained = count < 0;
    bytes.position(bytes.position() + Math.max(0, count)).flip();
  }
}
