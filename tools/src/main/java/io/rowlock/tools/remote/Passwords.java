package io.rowlock.tools.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Printable;
import io.rowlock.tools.text.TextInput;
import java.io.BufferedReader;
import java.io.Console;
import java.io.File;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Gets a password from where the list of processes does not show it. */
final class Passwords {
  private static final File TERMINAL = new File("/dev/tty");
  private static final int MAX_CHARACTERS = 4096;

  private Passwords() {}

  /** The file's first line, with any spaces. */
  static String read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      TextInput text = new TextInput(in, null);
      StringBuilder line = new StringBuilder();
      for (int c = text.read(); c >= 0 && c != '\n' && c != '\r'; c = text.read()) {
        if (line.length() == MAX_CHARACTERS) {
          throw new CommandException(
              ExitStatus.BAD_DATA, "the first line of " + file + " is too long for a password");
        }
        line.append((char) c);
      }
      return line.toString();
    } catch (TextInput.BadByte undecodable) {
      // Its own message would show a byte of the password.
      throw new CommandException(
          ExitStatus.BAD_DATA,
          "the password in " + file + " is not Unicode text; save the file as UTF-8");
    } catch (IOException e) {
      throw CommandException.cannot("read the password from " + file, e);
    }
  }

  @SuppressWarnings("SystemConsoleNull") // It is null if standard input or output is redirected.
  static String ask(String user) {
    String prompt = "Password for " + Printable.of(user) + ": ";
    Console console = System.console();
    if (console != null && !TERMINAL.exists()) {
      char[] typed = console.readPassword("%s", prompt);
      return typed == null ? "" : new String(typed);
    }
    try {
      return askOnTerminal(prompt);
    } catch (IOException e) {
      throw new CommandException(
          ExitStatus.FAILED,
          "there is no terminal to ask for the password; use --password-file or "
              + ConnectionFlags.PASSWORD_VARIABLE);
    }
  }

  /** Unlike Java's console, this works while standard input or output carries data. */
  private static String askOnTerminal(String prompt) throws IOException {
    try (BufferedReader in =
            new BufferedReader(new InputStreamReader(new FileInputStream(TERMINAL), UTF_8));
        OutputStream out = new FileOutputStream(TERMINAL)) {
      Thread onInterrupt = new Thread(() -> stty("echo"));
      Runtime.getRuntime().addShutdownHook(onInterrupt);
      try {
        if (!stty("-echo")) {
          throw new IOException("the terminal would show the password");
        }
        out.write(prompt.getBytes(UTF_8));
        String typed = in.readLine();
        out.write('\n');
        return typed == null ? "" : typed;
      } finally {
        stty("echo");
        Runtime.getRuntime().removeShutdownHook(onInterrupt);
      }
    }
  }

  private static boolean stty(String setting) {
    try {
      Process stty = new ProcessBuilder("stty", setting).redirectInput(TERMINAL).start();
      return stty.onExit().join().exitValue() == 0;
    } catch (IOException missing) {
      return false;
    }
  }
}
