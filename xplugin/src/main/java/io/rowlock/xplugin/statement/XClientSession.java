package io.rowlock.xplugin.statement;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.Message;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.frontend.connection.Offload;
import io.rowlock.frontend.connection.OutputBuffer;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XCursor;
import io.rowlock.protocol.x.message.XPrepare;
import io.rowlock.protocol.x.message.XSql;
import io.rowlock.query.database.Statements;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Session;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.expr.Constant;
import io.rowlock.xplugin.admin.AdminCommands;
import io.rowlock.xplugin.crud.Command;
import io.rowlock.xplugin.crud.CrudTranslator;
import io.rowlock.xplugin.crud.Views;
import io.rowlock.xplugin.error.XError;
import io.rowlock.xplugin.reply.NoticeSwitches;
import io.rowlock.xplugin.shape.BoundCommand;
import io.rowlock.xplugin.shape.Shapes;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A logged-in client's session: its SQL state, prepared statements and cursors. It belongs to the
 * connection's event loop, and answers one message at a time.
 */
public final class XClientSession implements AutoCloseable {
  private final Session session;
  private final Reservation requestMemory;
  private final OutputBuffer output;
  private final Offload offload;
  private final NoticeSwitches notices = new NoticeSwitches();
  private final CrudTranslator translator;
  private final Executions executions;
  private final AdminCommands admin;
  private final PrepareMessages prepared;
  private final CursorMessages cursors;
  private final Shapes shapes;

  /**
   * Takes over the session.
   *
   * @param requestMemory that of whichever request is being answered
   */
  public XClientSession(
      SharedState shared,
      Session session,
      Reservation requestMemory,
      OutputBuffer output,
      Offload offload) {
    this.requestMemory = requestMemory;
    this.session = session;
    this.output = output;
    this.offload = offload;
    translator = new CrudTranslator(shared.documentIds());
    executions = new Executions(session, output, offload, notices);
    admin = new AdminCommands(session, notices, output, offload);
    shapes = shared.shapes().get();
    prepared = new PrepareMessages(session, translator, shapes, offload);
    cursors = new CursorMessages(prepared, executions, session);
  }

  public Session sql() {
    return session;
  }

  /** What the frame asks for, if that is known without parsing it. */
  public @Nullable BoundCommand recognize(ClientMessage type, byte[] payload) {
    return shapes.recognize(type, payload, translator, session.syntax());
  }

  public CompletableFuture<Void> answer(BoundCommand request) {
    return run(request.command(), request.arguments(), false, request.compact());
  }

  /** Writes the message's reply, unless that is an error: then it throws, or the future fails. */
  public CompletableFuture<Void> answer(ClientMessage type, Message message, int sizeBytes) {
    return switch (type) {
      case STMT_EXECUTE -> statement((XSql.StmtExecute) message, sizeBytes);
      case INSERT -> insert(message, sizeBytes);
      case FIND, UPDATE, DELETE ->
          translate(message, sizeBytes)
              .thenCompose(command -> run(command, List.of(), false, false));
      case CREATE_VIEW -> define(sizeBytes, () -> Views.create((XCrud.CreateView) message));
      case MODIFY_VIEW -> define(sizeBytes, () -> Views.modify((XCrud.ModifyView) message));
      case DROP_VIEW -> define(sizeBytes, () -> Views.drop((XCrud.DropView) message));
      case PREPARE -> prepare((XPrepare.Prepare) message, sizeBytes);
      case EXECUTE -> execute((XPrepare.Execute) message, sizeBytes);
      case DEALLOCATE -> deallocate(((XPrepare.Deallocate) message).getStmtId());
      case CURSOR_OPEN -> cursors.open((XCursor.Open) message, sizeBytes);
      case CURSOR_FETCH -> cursors.fetch((XCursor.Fetch) message);
      case CURSOR_CLOSE -> {
        cursors.close(((XCursor.Close) message).getCursorId());
        yield ok();
      }
      default -> throw XError.UNEXPECTED_MESSAGE.error();
    };
  }

  /** Fails the statement that is running, waiting or being sent. The transaction goes on. */
  public void cancel() {
    session.cancel();
    executions.cancel();
    admin.cancel();
  }

  /** Rolls back, and frees the session's locks at once. */
  @Override
  public void close() {
    cursors.closeAll();
    prepared.close();
    session.close();
  }

  private CompletableFuture<Command> translate(Message message, int sizeBytes) {
    return offload.compute(
        CrudTranslator.workOf(message, sizeBytes, false),
        () -> translator.bind(message, List.of()));
  }

  private CompletableFuture<Void> insert(Message message, int sizeBytes) {
    return translate(message, sizeBytes)
        .thenCompose(command -> answer(shapes.ofInsert(command, sizeBytes)));
  }

  private CompletableFuture<Void> statement(XSql.StmtExecute message, int sizeBytes) {
    if (message.getNamespace().equals(AdminCommands.NAMESPACE)) {
      return admin.run(message, sizeBytes);
    }
    Syntax syntax = session.syntax();
    return offload
        .compute(sizeBytes, () -> SqlStatements.read(message, syntax))
        .thenCompose(
            request ->
                SqlStatements.parse(session, requestMemory, offload, request, sizeBytes)
                    .thenCompose(
                        command -> {
                          if (command.statement() instanceof Write) {
                            session
                                .connection()
                                .requirePossible((long) Connection.WRITE_COPIES * sizeBytes);
                          }
                          return run(
                              command, request.arguments(), false, message.getCompactMetadata());
                        }));
  }

  private CompletableFuture<Void> run(
      Command command, List<Constant> arguments, boolean isPrepared, boolean compact) {
    return executions
        .start(command, arguments, isPrepared, compact)
        .thenCompose(executions::answer);
  }

  private CompletableFuture<Void> define(int sizeBytes, Supplier<Definition> translation) {
    return offload
        .compute(sizeBytes, translation)
        .thenCompose(definition -> Statements.execute(session, definition, List.of()))
        .thenCompose(result -> ok());
  }

  private CompletableFuture<Void> prepare(XPrepare.Prepare message, int sizeBytes) {
    cursors.closeThatOf(message.getStmtId());
    return prepared.prepare(message, sizeBytes, requestMemory).thenCompose(done -> ok());
  }

  private CompletableFuture<Void> execute(XPrepare.Execute message, int sizeBytes) {
    return prepared
        .bind(message, sizeBytes)
        .thenCompose(
            bound -> run(bound.command(), bound.arguments(), true, message.getCompactMetadata()));
  }

  private CompletableFuture<Void> deallocate(int id) {
    prepared.deallocate(id);
    cursors.closeThatOf(id);
    return ok();
  }

  private CompletableFuture<Void> ok() {
    ServerMessage.OK.write(output.frames());
    return completedFuture(null);
  }
}
