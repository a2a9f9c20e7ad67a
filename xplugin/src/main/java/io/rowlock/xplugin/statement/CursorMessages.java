package io.rowlock.xplugin.statement;

import io.rowlock.engine.memory.Reservation;
import io.rowlock.protocol.x.message.XCursor;
import io.rowlock.protocol.x.message.XPrepare;
import io.rowlock.query.session.SessionError;
import io.rowlock.xplugin.error.XError;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * One session's cursors, by the ids that its client chose. A prepared statement has one at most.
 */
final class CursorMessages {
  /** Each may hold a snapshot and a batch of rows. */
  static final int MAX_OPEN = 128;

  /** A small batch, a plan and its operators. */
  private static final long CURSOR_BYTES = 32 * 1024;

  private static final class OpenCursor {
    final int statementId;
    final Executions.Outcome outcome;
    final long keptBytes;
    boolean ended;

    OpenCursor(int statementId, Executions.Outcome outcome, long keptBytes) {
      this.keptBytes = keptBytes;
      this.statementId = statementId;
      this.outcome = outcome;
    }
  }

  private final PrepareMessages statements;
  private final Executions executions;
  private final Reservation memory;
  private final Map<Integer, OpenCursor> cursors = new HashMap<>();

  CursorMessages(PrepareMessages statements, Executions executions, Reservation memory) {
    this.memory = memory;
    this.statements = statements;
    this.executions = executions;
  }

  CompletableFuture<Void> open(XCursor.Open message, int sizeBytes) {
    if (!message.getStmt().hasPrepareExecute()) {
      throw XError.BAD_MESSAGE.error("Cursor.Open has no statement");
    }
    XPrepare.Execute execute = message.getStmt().getPrepareExecute();
    return statements
        .bind(execute, sizeBytes)
        .thenCompose(
            bound -> {
              remove(message.getCursorId());
              closeThatOf(execute.getStmtId());
              if (cursors.size() >= MAX_OPEN) {
                throw SessionError.LIMIT_REACHED.error("at most " + MAX_OPEN + " open cursors");
              }
              return open(message, bound, CURSOR_BYTES + bound.keptBytes() + 2L * sizeBytes);
            });
  }

  private CompletableFuture<Void> open(
      XCursor.Open message, PrepareMessages.Bound bound, long keptBytes) {
    XPrepare.Execute execute = message.getStmt().getPrepareExecute();
    memory.add(keptBytes);
    return executions
        .start(bound.command(), bound.arguments(), true, execute.getCompactMetadata())
        .whenComplete(
            (outcome, failure) -> {
              if (failure != null) {
                memory.add(-keptBytes);
              }
            })
        .thenCompose(
            outcome -> {
              OpenCursor cursor = new OpenCursor(execute.getStmtId(), outcome, keptBytes);
              cursors.put(message.getCursorId(), cursor);
              return fetch(cursor, message.getFetchRows());
            });
  }

  CompletableFuture<Void> fetch(XCursor.Fetch message) {
    long id = Integer.toUnsignedLong(message.getCursorId());
    OpenCursor cursor = cursors.get(message.getCursorId());
    if (cursor == null || cursor.ended) {
      throw cursor == null ? XError.CURSOR_NOT_OPEN.error(id) : XError.CURSOR_EXHAUSTED.error(id);
    }
    return fetch(cursor, message.getFetchRows());
  }

  void close(int id) {
    if (!remove(id)) {
      throw XError.CURSOR_NOT_OPEN.error(Integer.toUnsignedLong(id));
    }
  }

  void closeAll() {
    List.copyOf(cursors.keySet()).forEach(this::remove);
  }

  void closeThatOf(int statementId) {
    cursors.entrySet().stream()
        .filter(each -> each.getValue().statementId == statementId)
        .map(Map.Entry::getKey)
        .findFirst()
        .ifPresent(this::remove);
  }

  private CompletableFuture<Void> fetch(OpenCursor cursor, long unsignedRows) {
    return executions.answer(
        cursor.outcome,
        unsignedRows < 0 ? Long.MAX_VALUE : unsignedRows,
        () -> cursor.ended = true);
  }

  private boolean remove(int id) {
    OpenCursor cursor = cursors.remove(id);
    if (cursor != null) {
      cursor.outcome.result().close();
      memory.add(-cursor.keptBytes);
    }
    return cursor != null;
  }
}
