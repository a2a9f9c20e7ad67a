package io.rowlock.xplugin.statement;

import io.rowlock.protocol.x.message.XCursor;
import io.rowlock.protocol.x.message.XPrepare;
import io.rowlock.query.prepared.Cursors;
import io.rowlock.query.session.Session;
import io.rowlock.xplugin.error.XError;
import java.util.concurrent.CompletableFuture;

/** Answers the messages that open, fetch from and close cursors. */
final class CursorMessages {
  private static final class Position {
    final Executions.Outcome outcome;
    boolean ended;

    Position(Executions.Outcome outcome) {
      this.outcome = outcome;
    }
  }

  private final PrepareMessages statements;
  private final Executions executions;
  private final Cursors<Position> cursors;

  CursorMessages(PrepareMessages statements, Executions executions, Session session) {
    this.statements = statements;
    this.executions = executions;
    this.cursors = new Cursors<>(session, cursor -> cursor.outcome.result());
  }

  CompletableFuture<Void> open(XCursor.Open message, int sizeBytes) {
    if (!message.getStmt().hasPrepareExecute()) {
      throw XError.BAD_MESSAGE.error("Cursor.Open has no statement");
    }
    XPrepare.Execute execute = message.getStmt().getPrepareExecute();
    return statements
        .bind(execute, sizeBytes)
        .thenCompose(
            bound ->
                cursors.open(
                    message.getCursorId(),
                    execute.getStmtId(),
                    bound.heapBytes() + 2L * sizeBytes,
                    () ->
                        executions
                            .start(
                                bound.command(),
                                bound.arguments(),
                                true,
                                execute.getCompactMetadata())
                            .thenApply(Position::new)))
        .thenCompose(cursor -> fetch(cursor, message.getFetchRows()));
  }

  CompletableFuture<Void> fetch(XCursor.Fetch message) {
    long id = Integer.toUnsignedLong(message.getCursorId());
    Position cursor = cursors.find(message.getCursorId());
    if (cursor == null || cursor.ended) {
      throw cursor == null ? XError.CURSOR_NOT_OPEN.error(id) : XError.CURSOR_EXHAUSTED.error(id);
    }
    return fetch(cursor, message.getFetchRows());
  }

  void close(int id) {
    if (!cursors.close(id)) {
      throw XError.CURSOR_NOT_OPEN.error(Integer.toUnsignedLong(id));
    }
  }

  void closeAll() {
    cursors.close();
  }

  void closeThatOf(int statementId) {
    cursors.closeThatOf(statementId);
  }

  private CompletableFuture<Void> fetch(Position cursor, long unsignedRows) {
    return executions.answer(
        cursor.outcome,
        unsignedRows < 0 ? Long.MAX_VALUE : unsignedRows,
        () -> cursor.ended = true);
  }
}
