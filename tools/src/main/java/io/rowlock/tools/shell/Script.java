package io.rowlock.tools.shell;

import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.RawBytes;
import io.rowlock.sql.value.ValueError;
import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.remote.ServerError;
import io.rowlock.tools.text.TextInput;
import java.io.IOException;

/** Runs statements as they are read, and stops at the first that fails. */
final class Script {
  private static final String ADVICE =
      "if the text has another encoding, name it, as in --encoding windows-1252";

  /** What the characters of a script stand for. */
  enum Form {
    /** Bytes, which the server gets as they are. A dump says by SET NAMES what they mean. */
    BYTES,
    /** Text from the command line. */
    TYPED,
    /** Text from another encoding than UTF-8, whose bytes are gone. */
    DECODED
  }

  private final StatementRunner runner;
  private final Host host;
  private final Form form;
  private boolean advised;

  Script(StatementRunner runner, Host host, Form form) {
    this.runner = runner;
    this.host = host;
    this.form = form;
  }

  void run(TextInput text) throws IOException {
    Splitter splitter = new Splitter(runner::syntax);
    for (String line = text.readLine(); line != null; line = text.readLine()) {
      splitter.add(line);
      for (var statement = splitter.next(); statement != null; statement = splitter.next()) {
        run(statement);
      }
    }
    for (Splitter.Statement statement : splitter.finish()) {
      run(statement);
    }
  }

  private void run(Splitter.Statement statement) throws IOException {
    if (statement.sql().startsWith("/*!")
        && Parser.holdsOnlyComments(statement.sql(), Syntax.MYSQL)) {
      return; // It is meant for a later release of MySQL.
    }
    String place = "line " + statement.line() + ": ";
    if (form == Form.DECODED && statement.hasBinary()) {
      throw new CommandException(
          ExitStatus.BAD_DATA,
          place
              + "a _binary string holds bytes that decoding would change; load the dump as it was written, without --encoding, or make it with --hex-blob");
    }
    if (statement.hasRawText() && !runner.syntax().characterSet().isCodePage() && !advised) {
      advised = true;
      host.warn(place + "a string is not valid UTF-8, and is sent as bytes; " + ADVICE);
    }
    try {
      StatementRunner.Outcome outcome =
          form == Form.BYTES
              ? runner.run(statement, RawBytes.encode(statement.sql(), CharacterSet.UTF8MB4))
              : runner.run(statement);
      outcome.warnings().forEach(warning -> host.warn(place + warning));
    } catch (CommandException failure) {
      boolean rawName =
          failure instanceof ServerError error
              && error.code() == ValueError.INVALID_CHARACTERS.definition().number();
      throw new CommandException(
          failure.status(),
          place + failure.getMessage() + (rawName && form == Form.BYTES ? "; " + ADVICE : ""));
    }
  }
}
