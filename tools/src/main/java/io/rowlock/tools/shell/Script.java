package io.rowlock.tools.shell;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.Host;
import io.rowlock.tools.text.TextInput;
import java.io.IOException;
import java.util.List;

/** Runs statements as they are read, and stops at the first that fails. */
record Script(StatementRunner runner, Host host) {
  void run(TextInput text) throws IOException {
    Splitter splitter = new Splitter();
    for (String line = text.readLine(); line != null; line = text.readLine()) {
      run(splitter.add(line));
    }
    run(splitter.finish());
  }

  private void run(List<Splitter.Statement> statements) throws IOException {
    for (Splitter.Statement statement : statements) {
      String place = "line " + statement.line() + ": ";
      try {
        runner.run(statement).warnings().forEach(warning -> host.warn(place + warning));
      } catch (CommandException failure) {
        throw new CommandException(failure.status(), place + failure.getMessage());
      }
    }
  }
}
