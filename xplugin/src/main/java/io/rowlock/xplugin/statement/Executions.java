package io.rowlock.xplugin.statement;

import io.netty.buffer.ByteBuf;
import io.rowlock.frontend.connection.Offload;
import io.rowlock.frontend.connection.OutputBuffer;
import io.rowlock.protocol.x.Notices;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.protocol.x.message.XNotice;
import io.rowlock.query.database.Statements;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.modify.Changes;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Session;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Constant;
import io.rowlock.xplugin.crud.Command;
import io.rowlock.xplugin.reply.Columns;
import io.rowlock.xplugin.reply.NoticeSwitches;
import io.rowlock.xplugin.reply.ResultStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Runs a session's commands, and writes their replies. */
final class Executions {
  /** A command that has run, and whose rows have yet to be sent. */
  record Outcome(Command command, boolean prepared, Result result, ResultStream stream) {}

  private final Session session;
  private final OutputBuffer output;
  private final Offload offload;
  private final NoticeSwitches notices;
  private @Nullable Result beingSent;

  Executions(Session session, OutputBuffer output, Offload offload, NoticeSwitches notices) {
    this.session = session;
    this.output = output;
    this.offload = offload;
    this.notices = notices;
  }

  /**
   * @param compact whether metadata goes without names
   */
  CompletableFuture<Outcome> start(
      Command command, List<Constant> arguments, boolean prepared, boolean compact) {

    return Statements.execute(session, command.statement(), arguments, prepared)
        .handle(
            (result, failure) -> {
              if (failure != null) {
                throw command.reword(Failures.explain(failure), prepared);
              }
              return new Outcome(
                  command,
                  prepared,
                  result,
                  new ResultStream(
                      output, offload, result.rowSets(), compact, Columns.of(session.settings())));
            });
  }

  CompletableFuture<Void> answer(Outcome outcome) {
    return answer(outcome, Long.MAX_VALUE, () -> {});
  }

  /**
   * Writes a whole reply with up to so many rows.
   *
   * @param onEnd is run if there are no more to come, because of a failure too
   */
  CompletableFuture<Void> answer(Outcome outcome, long maxRows, Runnable onEnd) {
    beingSent = outcome.result;
    return outcome
        .stream
        .send(maxRows)
        .handle(
            (finished, failure) -> {
              beingSent = null;
              if (failure != null) {
                outcome.result.close();
                onEnd.run();
                throw Failures.explain(failure);
              }
              if (finished) {
                onEnd.run();
                writeNotices(outcome);
              }
              ServerMessage.STMT_EXECUTE_OK.write(output.frames());
              return null;
            });
  }

  /** Fails a reply whose rows are still on their way. */
  void cancel() {

    if (beingSent != null) {
      beingSent.close();
    }
  }

  private void writeNotices(Outcome outcome) {
    ByteBuf out = output.frames();
    if (notices.wantsWarnings()) {
      for (Warning warning : outcome.result.warnings()) {
        Notices.warning(
            out,
            XNotice.Warning.Level.valueOf(warning.level().name()),
            warning.code(),
            warning.message());
      }
    }
    Command command = outcome.command;
    if (command.kind() == Command.Kind.FIND) {
      return;
    }
    Changes changes = outcome.result.changes();
    boolean isSql = command.kind() == Command.Kind.SQL;
    boolean summaryLast = isSql && !outcome.prepared;
    String summary = changes.summary();
    if (summary != null && !summaryLast) {
      Notices.producedMessage(out, summary);
    }
    Notices.rowsAffected(out, isSql ? changes.matched() : changes.changed());
    if (!command.generatedIds().isEmpty()) {
      Notices.documentIds(out, command.generatedIds());
    } else if (changes.insertId() != 0) {
      Notices.insertId(out, changes.insertId());
    }
    if (summary != null && summaryLast) {
      Notices.producedMessage(out, summary);
    }
  }
}
