package io.rowlock.xplugin.statement;

import com.google.protobuf.Message;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.frontend.connection.Offload;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XPrepare;
import io.rowlock.protocol.x.message.XSql;
import io.rowlock.query.prepared.PreparedStatement;
import io.rowlock.query.prepared.PreparedStatements;
import io.rowlock.query.session.Session;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.xplugin.crud.Command;
import io.rowlock.xplugin.crud.CrudTranslator;
import io.rowlock.xplugin.data.Scalars;
import io.rowlock.xplugin.error.XError;
import io.rowlock.xplugin.shape.Shapes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Turns the messages of prepared statements into commands, and keeps those by their clients' ids.
 */
final class PrepareMessages {

  /** A string is kept in the text, and in the tree. */
  private static final int COPIES = 2;

  /**
   * @param leading the arguments that came with its SQL, which go before those of an execution
   * @param documents an Insert of documents. It is translated anew for each execution, since the
   *     arguments decide which documents need ids
   */
  private record Details(
      Command command, List<Constant> leading, XCrud.@Nullable Insert documents) {}

  /** What one execution runs. */
  record Bound(Command command, List<Constant> arguments, long heapBytes) {}

  private final Session session;
  private final CrudTranslator translator;
  private final Shapes shapes;
  private final Offload offload;
  private final PreparedStatements<Details> statements;

  PrepareMessages(Session session, CrudTranslator translator, Shapes shapes, Offload offload) {
    this.session = session;
    this.translator = translator;
    this.shapes = shapes;
    this.offload = offload;
    this.statements = new PreparedStatements<>(session);
  }

  /** A statement that had the id is gone, even if this fails. */
  CompletableFuture<Void> prepare(
      XPrepare.Prepare message, int sizeBytes, Reservation requestMemory) {
    long id = Integer.toUnsignedLong(message.getStmtId());
    statements.remove(id);
    Message body = bodyOf(message.getStmt());
    return offload
        .compute(
            sizeBytes,
            () ->
                new MessageSize(ClientMessage.PREPARE, message.toByteArray(), COPIES).likelyBytes())
        .thenCompose(
            heapBytes ->
                body instanceof XSql.StmtExecute sql
                    ? prepareSql(id, sql, sizeBytes, heapBytes, requestMemory)
                    : prepareCrud(id, body, sizeBytes, heapBytes));
  }

  CompletableFuture<Bound> bind(XPrepare.Execute execute, int sizeBytes) {
    long id = Integer.toUnsignedLong(execute.getStmtId());
    PreparedStatement<Details> prepared = statements.find(id);
    if (prepared == null) {
      throw XError.NOT_PREPARED.error(id);
    }
    Details details = prepared.details();
    XCrud.Insert documents = details.documents;
    if (documents == null) {
      return offload.compute(
          sizeBytes,
          () -> new Bound(details.command, argumentsOf(details, execute), prepared.heapBytes()));
    }
    return offload.compute(
        CrudTranslator.workOf(documents, (long) sizeBytes + prepared.sizeBytes(), true),
        () ->
            new Bound(
                translator.bind(documents, argumentsOf(details, execute)),
                List.of(),
                prepared.heapBytes()));
  }

  void deallocate(int unsignedId) {
    long id = Integer.toUnsignedLong(unsignedId);
    if (!statements.remove(id)) {
      throw XError.NOT_PREPARED.error(id);
    }
  }

  void close() {
    statements.close();
  }

  private CompletableFuture<Void> prepareSql(
      long id, XSql.StmtExecute message, int sizeBytes, long heapBytes, Reservation requestMemory) {
    Syntax syntax = session.syntax();
    return offload
        .compute(sizeBytes, () -> SqlStatements.read(message, syntax))
        .thenCompose(
            text ->
                session
                    .parse(text.sql(), requestMemory)
                    .thenAccept(
                        parsed -> {
                          Details details =
                              new Details(Command.ofSql(parsed), text.arguments(), null);
                          statements.add(
                              id,
                              new PreparedStatement<>(
                                  parsed.statement(),
                                  details,
                                  sizeBytes,
                                  heapBytes + parsed.treeBytes()),
                              text::sql);
                        }));
  }

  private CompletableFuture<Void> prepareCrud(
      long id, Message body, int sizeBytes, long heapBytes) {
    return offload
        .compute(CrudTranslator.workOf(body, sizeBytes, false), () -> translator.prepare(body))
        .thenApply(command -> shapes.ofPrepared(body, command, sizeBytes))
        .thenAccept(
            command -> {
              XCrud.Insert documents =
                  command.ofDocuments() && body instanceof XCrud.Insert insert ? insert : null;
              Statement statement = command.statement();
              statements.add(
                  id,
                  new PreparedStatement<>(
                      statement, new Details(command, List.of(), documents), sizeBytes, heapBytes),
                  () ->
                      statement instanceof Query query
                          ? SqlWriter.write(query)
                          : SqlWriter.write((Write) statement));
            });
  }

  private static Message bodyOf(XPrepare.Prepare.Statement statement) {
    Message body =
        switch (statement.getType()) {
          case FIND -> statement.getFind();
          case INSERT -> statement.getInsert();
          case UPDATE -> statement.getUpdate();
          case DELETE -> statement.getDelete();
          case STMT -> statement.getStmtExecute();
        };
    if (!body.isInitialized()) {
      throw XError.BAD_MESSAGE.error("Prepare has no statement of type " + statement.getType());
    }
    return body;
  }

  private static List<Constant> argumentsOf(Details prepared, XPrepare.Execute execute) {
    List<Constant> arguments = new ArrayList<>(prepared.leading);
    for (int i = 0; arguments.size() < prepared.command.parameterCount(); i++) {
      if (i == execute.getArgsCount()) {
        throw XError.PREPARED_ARGUMENT_MISSING.error(i);
      }
      XData.Any argument = execute.getArgs(i);
      if (argument.getType() != XData.Any.Type.SCALAR) {
        throw XError.PREPARED_ARGUMENT_TYPE.error(i, argument.getType());
      }
      arguments.add(Scalars.constant(argument.getScalar()));
    }
    return arguments;
  }
}
