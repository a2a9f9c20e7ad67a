package io.rowlock.tools.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.Host;
import io.rowlock.tools.Printable;
import io.rowlock.tools.remote.ConnectionLost;
import io.rowlock.tools.remote.XClient;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/** The interactive shell. An entry has as many lines as it takes to end a statement. */
final class Shell {
  private static final Pattern QUIT = Pattern.compile("(?i)\\s*(?:quit|exit|\\\\q)\\s*;?\\s*");
  private static final Pattern HELP = Pattern.compile("(?i)\\s*(?:help|\\\\h|\\\\?\\?)\\s*;?\\s*");
  private static final String HELP_TEXT =
      """
      End a statement with ; for a table, or with \\G for a line a value.
      To look around: SHOW DATABASES;  USE name;  SHOW TABLES;  DESCRIBE name;

        Up, Down, Ctrl-R   Earlier entries
        Ctrl-C             Cancels the running statement, or drops the entry
        quit, Ctrl-D       Leaves, and rolls back an open transaction
      """;

  private final Host host;
  private final XClient client;
  private final Terminal terminal;
  private final StatementRunner runner;
  private final Splitter splitter;

  Shell(Host host, XClient client, Terminal terminal, ResultFormat format) {
    this.host = host;
    this.client = client;
    this.terminal = terminal;
    this.runner = new StatementRunner(client, terminal.writer(), format);
    this.splitter = new Splitter(runner::syntax);
  }

  /** JLine's exec provider sets the terminal up with {@code stty}, and so needs no native code. */
  static Terminal openTerminal() throws IOException {
    System.setProperty("org.jline.terminal.exec.redirectPipeCreationMode", "reflection");
    return TerminalBuilder.builder()
        .system(true)
        .providers("exec")
        .jni(false)
        .ffm(false)
        .dumb(true)
        .graphemeCluster(false)
        .encoding(UTF_8)
        .build();
  }

  /**
   * @param history null to keep it in memory only
   */
  void run(@Nullable Path history) throws IOException {
    LineReader reader = reader(history);
    terminal.handle(Terminal.Signal.INT, signal -> cancel());
    print("Connected to " + client.address() + ". End a statement with ; and type help for more.");
    while (true) {
      String entry;
      try {
        entry = reader.readLine("rowlock> ");
      } catch (UserInterruptException dropped) {
        continue;
      } catch (EndOfFileException leaving) {
        return;
      }
      if (QUIT.matcher(entry).matches()) {
        return;
      } else if (HELP.matcher(entry).matches()) {
        HELP_TEXT.lines().forEach(this::print);
      } else {
        execute(split(entry, splitter));
      }
    }
  }

  private LineReader reader(@Nullable Path history) {
    LineReaderBuilder builder =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .parser(this::parse)
            .history(new PrivateHistory())
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.HISTORY_REDUCE_BLANKS, false)
            .option(LineReader.Option.INSERT_TAB, true)
            .variable(LineReader.DISABLE_COMPLETION, true)
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "      -> ");
    if (history != null) {
      try {
        PrivateHistory.prepare(history);
        builder.variable(LineReader.HISTORY_FILE, history);
      } catch (IOException e) {
        host.warn("no history is kept in " + history + ": " + CommandException.explain(e));
      }
    }
    return builder.build();
  }

  /** Asks JLine for another line while a statement is open. */
  private ParsedLine parse(String entry, int cursor, Parser.ParseContext context) {
    if (context == Parser.ParseContext.ACCEPT_LINE
        && !QUIT.matcher(entry).matches()
        && !HELP.matcher(entry).matches()) {
      Splitter trial = splitter.fresh();
      split(entry, trial);
      if (!trial.isIdle()) {
        throw new EOFError(-1, -1, "the statement goes on");
      }
    }
    return new DefaultParser().parse(entry, cursor, Parser.ParseContext.COMPLETE);
  }

  private static List<Splitter.Statement> split(String entry, Splitter splitter) {
    List<Splitter.Statement> statements = new ArrayList<>();
    for (String line : entry.lines().toList()) {
      splitter.add(line + "\n");
      for (var statement = splitter.next(); statement != null; statement = splitter.next()) {
        statements.add(statement);
      }
    }
    return statements;
  }

  /** After a failure or a cancel, the rest of the entry is not run: it may end in COMMIT. */
  private void execute(List<Splitter.Statement> statements) throws IOException {
    runner.takeCancel();
    for (int i = 0; i < statements.size(); i++) {
      if (!execute(statements.get(i))) {
        int left = statements.size() - i - 1;
        if (left > 0) {
          print("Not run: the " + Printable.count(left, "statement") + " after it");
        }
        return;
      }
    }
  }

  private boolean execute(Splitter.Statement statement) throws IOException {
    long start = System.nanoTime();
    try {
      StatementRunner.Outcome outcome = runner.run(statement);
      outcome.warnings().forEach(this::print);
      boolean cancelled = runner.takeCancel();
      print(
          String.format(
              Locale.ROOT,
              "%s (%.3f s)%s",
              outcome.summary(),
              (System.nanoTime() - start) / 1e9,
              cancelled ? "; it ended before it could be cancelled" : ""));
      return !cancelled;
    } catch (ConnectionLost lost) {
      throw lost;
    } catch (CommandException error) {
      host.err().println(Printable.of(String.valueOf(error.getMessage())));
      return false;
    }
  }

  /** Runs on the signal's thread. */
  private void cancel() {
    try {
      runner.cancel();
    } catch (CommandException failure) {
      host.warn("cannot cancel the statement: " + failure.getMessage());
    }
  }

  private void print(String line) {
    terminal.writer().println(Printable.of(line));
    terminal.flush();
  }
}
