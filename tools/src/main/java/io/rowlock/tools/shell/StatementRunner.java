package io.rowlock.tools.shell;

import io.rowlock.tools.Printable;
import io.rowlock.tools.format.RowOutput;
import io.rowlock.tools.remote.Heading;
import io.rowlock.tools.remote.ServerError;
import io.rowlock.tools.remote.XClient;
import io.rowlock.tools.remote.XResponse;
import java.io.IOException;
import java.io.Writer;
import java.util.List;

/** Runs statements and prints their rows. For one thread, but for {@link #cancel}. */
final class StatementRunner {
  /**
   * @param summary such as {@code 2 rows}
   */
  record Outcome(String summary, List<String> warnings) {}

  private final XClient client;
  private final Writer out;
  private final ResultFormat format;
  private SessionSyntax syntax;
  private volatile boolean cancelled;

  /** Guarded by this, which a cancel holds, so that it can never hit the next statement. */
  private boolean running;

  StatementRunner(XClient client, Writer out, ResultFormat format) {
    this.client = client;
    this.out = out;
    this.format = format;
    this.syntax = SessionSyntax.askOf(client);
  }

  /** That of the next statement. */
  SessionSyntax syntax() {
    return syntax;
  }

  /** Fails with a {@link ServerError}, after the rows that came before it. */
  Outcome run(Splitter.Statement statement) throws IOException {
    return run(statement, syntax.encode(statement.sql()));
  }

  /** Sends these bytes as the statement's text. */
  Outcome run(Splitter.Statement statement, byte[] text) throws IOException {
    Outcome outcome = send(statement, text);
    if (SessionSyntax.mayChangeBy(statement.sql())) {
      syntax = SessionSyntax.askOf(client);
    }
    return outcome;
  }

  private Outcome send(Splitter.Statement statement, byte[] text) throws IOException {
    XResponse reply;
    synchronized (this) {
      running = true;
      reply = client.sql(text);
    }
    try {
      long rows = 0;
      boolean query = false;
      for (List<Heading> set = reply.nextSet(); set != null; set = reply.nextSet()) {
        query = true;
        rows +=
            print(reply, (statement.vertical() ? ResultFormat.VERTICAL : format).open(out, set));
      }
      return new Outcome(
          query
              ? Printable.count(rows, "row")
              : "OK, " + Printable.count(reply.rowsAffected(), "row") + " affected",
          reply.warnings());
    } finally {
      synchronized (this) {
        running = false;
      }
      out.flush();
    }
  }

  /** Stops the running statement, if there is one, and the printing of its rows. */
  synchronized void cancel() {
    cancelled = true;
    if (running) {
      client.cancel();
    }
  }

  /** Whether there was a cancel since the last call. */
  boolean takeCancel() {
    boolean was = cancelled;
    cancelled = false;
    return was;
  }

  private long print(XResponse reply, RowOutput output) throws IOException {
    long rows = 0;
    for (var row = reply.nextRow(); row != null; row = reply.nextRow()) {
      rows++;
      if (!cancelled) {
        output.row(row);
      }
    }
    if (!cancelled) {
      output.end();
    }
    return rows;
  }
}
