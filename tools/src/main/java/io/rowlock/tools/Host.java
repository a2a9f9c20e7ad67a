package io.rowlock.tools;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.Map;

/**
 * What a command has of its process. All text is written as UTF-8, whatever the locale.
 *
 * @param out unbuffered, and unlike {@code System.out} it reports a failure to write
 * @param interactive whether standard input and output are both a terminal
 */
public record Host(
    InputStream in,
    OutputStream out,
    PrintStream err,
    Map<String, String> environment,
    boolean interactive) {

  /** What to say of an argument or a variable that {@link #isGarbled is garbled}. */
  public static final String NOT_IN_LOCALE =
      "is not text in this locale's encoding; use a UTF-8 locale, as in LC_ALL=C.UTF-8";

  public static Host ofThisProcess() {
    return new Host(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8),
        System.getenv(),
        hasTerminal());
  }

  /**
   * Whether a decoder has put its replacement character in place of bytes that it could not read.
   */
  public static boolean isGarbled(String text) {
    return text.indexOf('\uFFFD') >= 0;
  }

  /** Writes a line to standard output. */
  public void say(String line) {
    try {
      out.write((Printable.of(line) + "\n").getBytes(UTF_8));
    } catch (IOException e) {
      throw CommandException.cannot("write to standard output", e);
    }
  }

  /** Writes a line to standard error. */
  public void warn(String line) {
    err.println("rowlock: " + Printable.of(line));
  }

  /** Java 22 to 24 have a console even without a terminal, and a method that tells. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasTerminal() {
    Console console = System.console();
    try {
      return console != null && (boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }
}
