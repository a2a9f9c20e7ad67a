package io.rowlock.classic.command;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.rowlock.classic.packet.PacketStream;
import io.rowlock.engine.thread.Futures;
import io.rowlock.protocol.classic.ServerStatus;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Session;
import io.rowlock.query.session.StatementText;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.parser.SyntaxError;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** One QUERY command. Each of its statements is read only when the one before has run. */
final class TextQuery {
  /** Most statements of a series end within so many characters, which the event loop can read. */
  private static final int NEAR = 4096;

  private final Session session;
  private final PacketStream stream;
  private final Answers answers;
  private final String text;
  private final long textBytes;

  /** Where the text ends, but for blanks and semicolons. */
  private final int limit;

  TextQuery(Session session, PacketStream stream, Answers answers, String text) {
    this.session = session;
    this.stream = stream;
    this.answers = answers;
    this.text = text;
    textBytes = stream.requestMemory().bytes();
    int end = text.length();
    while (end > 0 && (text.charAt(end - 1) <= ' ' || text.charAt(end - 1) == ';')) {
      end--;
    }
    limit = end;
  }

  CompletableFuture<Void> runAsOne() {
    return run(text, 0);
  }

  CompletableFuture<Void> runAsSeries() {
    int semicolon = text.indexOf(';');
    if (semicolon < 0 || semicolon >= limit) {
      return runAsOne();
    }
    CompletableFuture<Void> outcome = new CompletableFuture<>();
    runFrom(0, outcome);
    return outcome;
  }

  /** Each statement starts in a task of its own, so that a long series holds up nobody. */
  private void runFrom(int from, CompletableFuture<Void> outcome) {
    CompletableFuture<Integer> ran =
        stream
            .output
            .whenRoom()
            .thenCompose(room -> endOfStatement(from))
            .thenCompose(
                end ->
                    run(text.substring(from, end), end < limit ? ServerStatus.MORE_RESULTS : 0)
                        .thenApply(done -> end));
    Futures.onOutcome(
        ran,
        (end, failure) -> {
          if (failure != null) {
            outcome.completeExceptionally(failure);
          } else if (end < limit) {
            stream.requestMemory().resize(Math.min(textBytes, stream.requestMemory().bytes()));
            session.connection().home().execute(() -> runFrom(end, outcome));
          } else {
            outcome.complete(null);
          }
        });
  }

  private CompletableFuture<Integer> endOfStatement(int from) {
    Syntax syntax = session.syntax();
    String near = text.substring(from, Math.min(text.length(), from + NEAR));
    int end = Parser.endOfStatement(near, 0, syntax);
    return end < NEAR
        ? completedFuture(from + end)
        : stream.offload.compute(
            text.length() - from, () -> Parser.endOfStatement(text, from, syntax));
  }

  private CompletableFuture<Void> run(String sql, int flags) {
    return session
        .parseText(sql, stream.requestMemory())
        .exceptionally(
            failure -> {
              QueryException error = Failures.explain(failure);
              if (error.code() == SyntaxError.EMPTY_QUERY
                  && Parser.holdsOnlyComments(sql, session.syntax())) {
                return new StatementText(new SessionCommand.Do(List.of()), List.of());
              }
              throw error;
            })
        .thenCompose(
            parsed -> {
              if (parsed.statement() instanceof Write) {
                session.connection().requirePossible((long) Connection.WRITE_COPIES * sql.length());
              }
              return answers.runText(parsed, flags);
            });
  }
}
