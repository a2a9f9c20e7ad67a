package io.rowlock.classic.command;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.rowlock.classic.packet.ClassicError;
import io.rowlock.classic.packet.PacketStream;
import io.rowlock.classic.reply.ResultEncoding;
import io.rowlock.classic.reply.RowSetWriter;
import io.rowlock.classic.reply.RowStyle;
import io.rowlock.classic.reply.StatusWriter;
import io.rowlock.protocol.classic.Capability;
import io.rowlock.protocol.classic.LoginRequest;
import io.rowlock.protocol.classic.ServerStatus;
import io.rowlock.query.database.Statements;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.result.Result;
import io.rowlock.query.result.Rows;
import io.rowlock.query.session.LocalFiles;
import io.rowlock.query.session.Session;
import io.rowlock.query.session.StatementText;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.value.RawBytes;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs one session's statements, and writes their results. */
final class Answers {
  private final Session session;
  private final PacketStream stream;
  private final StatusWriter status;
  private final boolean takesSeveral;
  private @Nullable Result beingSent;
  private boolean cancelled;
  private @Nullable LocalFileTransfer transfer;

  Answers(Session session, PacketStream stream, StatusWriter status, LoginRequest request) {
    this.session = session;
    this.stream = stream;
    this.status = status;
    this.takesSeveral =
        request.has(Capability.MULTI_RESULTS) || request.has(Capability.MULTI_STATEMENTS);
  }

  /** A KILL QUERY that came before a command does not concern it. */
  void commandStarts() {
    cancelled = false;
  }

  /** Fails the command, whether it is being read, is running or is being answered. */
  void cancel() {
    cancelled = true;
    session.cancel();
    if (beingSent != null) {
      beingSent.close();
    }
  }

  /** To be called before each statement of a command. */
  void requireNotCancelled() {
    if (cancelled || stream.isClosed()) {
      throw ExecutionError.INTERRUPTED.error();
    }
  }

  /**
   * @param flags {@link ServerStatus#MORE_RESULTS} if another statement follows
   */
  CompletableFuture<Void> runText(StatementText text, int flags) {
    requireNotCancelled();
    CompletableFuture<Result> running = Statements.execute(session, text);
    return (running.isDone() && transfer == null ? running : afterTransfer(running))
        .thenCompose(result -> send(text.statement(), result, RowStyle.TEXT, flags));
  }

  LocalFiles.Transfer fetchFile(String name) {
    transfer =
        new LocalFileTransfer(stream, RawBytes.encode(name, session.syntax().characterSet()));
    return transfer;
  }

  CompletableFuture<Void> send(Statement statement, Result result, RowStyle style, int flags) {
    List<Rows> sets = result.rowSets();
    if (sets.isEmpty()) {
      status.ok(result, flags);
      return completedFuture(null);
    }
    if (isOneSet(statement, result)) {
      return sendSet(result, sets.get(0), style, flags);
    }
    if (!takesSeveral) {
      result.close();
      throw ClassicError.NO_MULTIPLE_RESULTS.error();
    }
    CompletableFuture<Void> start = new CompletableFuture<>();
    CompletableFuture<Void> sent = start;
    for (Rows rows : sets) {
      sent =
          sent.thenCompose(done -> stream.output.whenRoom())
              .thenCompose(room -> sendSet(result, rows, style, ServerStatus.MORE_RESULTS));
    }
    start.complete(null);
    return sent.thenRun(() -> status.ok(result, flags));
  }

  /** Whether its rows are all of its answer. Those of a CALL are followed by an OK. */
  static boolean isOneSet(Statement statement, Result result) {
    return result.rowSets().size() == 1 && !(statement instanceof Statement.CallProcedure);
  }

  RowSetWriter describe(Rows rows, RowStyle style) {
    RowSetWriter writer =
        new RowSetWriter(stream, rows, style, ResultEncoding.of(session.settings()));
    writer.describe();
    return writer;
  }

  /** As {@link RowSetWriter#send}. A failure closes the result. */
  CompletableFuture<Boolean> sendRows(Result result, RowSetWriter writer, long maxRows) {
    beingSent = result;
    return writer
        .send(maxRows)
        .whenComplete(
            (ended, failure) -> {
              beingSent = null;
              if (failure != null) {
                result.close();
              }
            });
  }

  private CompletableFuture<Result> afterTransfer(CompletableFuture<Result> running) {
    return running
        .handle((result, failure) -> transfer)
        .thenCompose(
            file -> {
              transfer = null;
              return file == null ? running : file.finished().thenCompose(done -> running);
            });
  }

  private CompletableFuture<Void> sendSet(Result result, Rows rows, RowStyle style, int flags) {
    RowSetWriter writer = describe(rows, style);
    status.endDefinitions(flags);
    return sendRows(result, writer, Long.MAX_VALUE)
        .thenAccept(ended -> status.end(flags, result.warnings().size()));
  }
}
