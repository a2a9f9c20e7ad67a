package io.rowlock.xplugin.statement;

import com.google.protobuf.Message;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.frontend.connection.Offload;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XPrepare;
import io.rowlock.protocol.x.message.XSql;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Session;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.AccountCommand;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.xplugin.crud.Command;
import io.rowlock.xplugin.crud.CrudTranslator;
import io.rowlock.xplugin.data.Scalars;
import io.rowlock.xplugin.error.XError;
import io.rowlock.xplugin.shape.Shapes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One session's prepared statements, by the ids that its client chose. */
final class PrepareMessages {
  /** How large the messages that prepared them may be in all. */
  static final long MAX_BYTES = 64 << 20;

  /** The heap that the shortest one takes. */
  private static final int OVERHEAD_BYTES = 512;

  /**
   * @param leading the arguments that came with its SQL, which go before those of an execution
   * @param documents an Insert of documents. It is translated anew for each execution, since the
   *     arguments decide which documents need ids
   */
  private record Prepared(
      Command command,
      List<Constant> leading,
      XCrud.@Nullable Insert documents,
      int sizeBytes,
      long keptBytes) {}

  /** What one execution runs. */
  record Bound(Command command, List<Constant> arguments, long keptBytes) {}

  private final Session session;
  private final CrudTranslator translator;
  private final Shapes shapes;
  private final Offload offload;
  private final AtomicInteger serverCount;
  private final Map<Integer, Prepared> statements = new HashMap<>();
  private long serial;
  private long bytes;
  private boolean closed;

  PrepareMessages(
      Session session,
      CrudTranslator translator,
      Shapes shapes,
      Offload offload,
      AtomicInteger serverCount) {
    this.session = session;
    this.translator = translator;
    this.shapes = shapes;
    this.offload = offload;
    this.serverCount = serverCount;
  }

  /** A statement that had the id is gone, even if this fails. */
  CompletableFuture<Void> prepare(
      XPrepare.Prepare message, int sizeBytes, Reservation requestMemory) {
    int id = message.getStmtId();
    remove(id);
    Message body = bodyOf(message.getStmt());
    long keptBytes =
        OVERHEAD_BYTES
            + new MessageSize(ClientMessage.PREPARE, message.toByteArray(), 2).likelyBytes();
    if (body instanceof XSql.StmtExecute sql) {
      return offload
          .compute(sizeBytes, () -> SqlStatements.read(sql))
          .thenCompose(
              request ->
                  session
                      .parse(request.sql(), requestMemory)
                      .thenAccept(
                          parsed ->
                              add(
                                  id,
                                  new Prepared(
                                      Command.ofSql(parsed),
                                      request.arguments(),
                                      null,
                                      sizeBytes,
                                      keptBytes + parsed.treeBytes()),
                                  request::sql)));
    }
    return offload
        .compute(CrudTranslator.workOf(body, sizeBytes, false), () -> translator.prepare(body))
        .thenApply(command -> shapes.ofPrepared(body, command, sizeBytes))
        .thenAccept(
            command -> {
              XCrud.Insert documents =
                  command.ofDocuments() && body instanceof XCrud.Insert insert ? insert : null;
              add(
                  id,
                  new Prepared(command, List.of(), documents, sizeBytes, keptBytes),
                  () ->
                      command.statement() instanceof Query query
                          ? SqlWriter.write(query)
                          : SqlWriter.write((Write) command.statement()));
            });
  }

  CompletableFuture<Bound> bind(XPrepare.Execute execute, int sizeBytes) {
    Prepared prepared = statements.get(execute.getStmtId());
    if (prepared == null) {
      throw XError.NOT_PREPARED.error(Integer.toUnsignedLong(execute.getStmtId()));
    }
    XCrud.Insert documents = prepared.documents;
    if (documents == null) {
      return offload.compute(
          sizeBytes,
          () -> new Bound(prepared.command, argumentsOf(prepared, execute), prepared.keptBytes));
    }
    return offload.compute(
        CrudTranslator.workOf(documents, (long) sizeBytes + prepared.sizeBytes, true),
        () ->
            new Bound(
                translator.bind(documents, argumentsOf(prepared, execute)),
                List.of(),
                prepared.keptBytes));
  }

  void deallocate(int id) {
    if (!remove(id)) {
      throw XError.NOT_PREPARED.error(Integer.toUnsignedLong(id));
    }
  }

  void close() {
    closed = true;
    List.copyOf(statements.keySet()).forEach(this::remove);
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

  private static List<Constant> argumentsOf(Prepared prepared, XPrepare.Execute execute) {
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

  private void add(int id, Prepared prepared, Supplier<String> sql) {
    if (closed) {
      throw ExecutionError.INTERRUPTED.error();
    }
    session.check(prepared.command.statement());
    if (bytes + prepared.sizeBytes > MAX_BYTES) {
      throw XError.PREPARED_TOO_LARGE.error(MAX_BYTES);
    }
    long allowed = session.database().globals().settings().number(Variable.MAX_PREPARED_STMT_COUNT);
    Reservation memory = session.connection().sessionMemory();
    memory.add(prepared.keptBytes);
    if (serverCount.incrementAndGet() > allowed) {
      memory.add(-prepared.keptBytes);
      serverCount.decrementAndGet();
      throw XError.TOO_MANY_PREPARED.error(allowed);
    }
    bytes += prepared.sizeBytes;
    statements.put(id, prepared);
    // An account command may hold a password, and others can see this text.
    Statement statement = prepared.command.statement();
    session
        .connection()
        .prepared()
        .put(
            Integer.toUnsignedLong(id),
            new Connection.Prepared(
                ++serial, statement instanceof AccountCommand ? () -> "" : sql));
  }

  private boolean remove(int id) {
    Prepared prepared = statements.remove(id);
    if (prepared != null) {
      bytes -= prepared.sizeBytes;
      session.connection().sessionMemory().add(-prepared.keptBytes);
      serverCount.decrementAndGet();
      session.connection().prepared().remove(Integer.toUnsignedLong(id));
    }
    return prepared != null;
  }
}
