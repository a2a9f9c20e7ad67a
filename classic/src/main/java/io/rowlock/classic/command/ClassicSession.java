package io.rowlock.classic.command;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.rowlock.classic.login.ClientCollation;
import io.rowlock.classic.packet.ClassicError;
import io.rowlock.classic.packet.PacketStream;
import io.rowlock.classic.reply.ColumnFormat;
import io.rowlock.classic.reply.ResultEncoding;
import io.rowlock.classic.reply.StatusWriter;
import io.rowlock.frontend.connection.Offload;
import io.rowlock.protocol.classic.Capability;
import io.rowlock.protocol.classic.CommandCode;
import io.rowlock.protocol.classic.LoginRequest;
import io.rowlock.protocol.classic.MalformedPacket;
import io.rowlock.protocol.classic.PayloadReader;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.query.session.Session;
import io.rowlock.query.session.StatementText;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.pattern.LikePattern;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.RawBytes;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A logged-in client's session: its SQL state, prepared statements and cursors. It belongs to the
 * connection's event loop, and answers one command at a time.
 */
public final class ClassicSession implements AutoCloseable {
  /** A byte that spells no character takes two in each of the copies that parsing makes. */
  private static final int RAW_COPIES = 10;

  private final Session session;
  private final PacketStream stream;
  private final LoginRequest request;
  private final StatusWriter status;
  private final Answers answers;
  private final PreparedCommands prepared;

  private boolean takesSeries;

  /** The connection must have logged in. One of the methods that begin it comes next. */
  public ClassicSession(
      Database database, Connection connection, PacketStream stream, LoginRequest request) {
    this.stream = stream;
    this.request = request;
    session = new Session(database, connection, Syntax.MYSQL);
    session.setCountsFoundRows(request.has(Capability.FOUND_ROWS));
    Settings globals = session.settings();
    if (request.has(Capability.INTERACTIVE)) {
      session.set(Variable.MYSQLX_WAIT_TIMEOUT, globals.get(Variable.MYSQLX_INTERACTIVE_TIMEOUT));
    }
    if (request.has(Capability.IGNORE_SPACE)) {
      session.set(
          Variable.SQL_MODE,
          Variable.SQL_MODE.accept(
              Value.of(globals.get(Variable.SQL_MODE).text() + ",IGNORE_SPACE")));
    }
    session.setSchema(null);
    status = new StatusWriter(stream, session, request);
    answers = new Answers(session, stream, status, request);
    prepared = new PreparedCommands(session, stream, status, answers);
    session.setLocalFiles(request.has(Capability.LOCAL_FILES) ? answers::fetchFile : null);
    takesSeries = request.has(Capability.MULTI_STATEMENTS);
  }

  /** Ends a login with OK, in the character set and the schema that it asked for. */
  public void begin() {
    session.setNames(ClientCollation.of(request, session.settings()));
    if (request.schema().length > 0) {
      session.use(session.decode(request.schema()));
    }
    status.ok();
  }

  /** Ends a reset with OK. Only the schema stays, and it need not exist any more. */
  public void beginIn(@Nullable String schema) {
    if (schema != null) {
      session.setSchema(schema);
    }
    status.ok();
  }

  public Session sql() {
    return session;
  }

  public LoginRequest request() {
    return request;
  }

  /** Writes the command's answer, unless that is an error: then it throws, or the future fails. */
  public CompletableFuture<Void> run(CommandCode code, PayloadReader body) {
    answers.commandStarts();
    return switch (code) {
      case QUERY -> decode(body).thenCompose(this::query);
      case STMT_PREPARE -> decode(body).thenCompose(prepared::prepare);
      case STMT_EXECUTE -> prepared.execute(body);
      case STMT_FETCH -> prepared.fetch(body);
      case INIT_DB ->
          decode(body)
              .thenCompose(
                  name ->
                      answers.runText(
                          new StatementText(new SessionCommand.Use(Name.of(name)), List.of()), 0));
      case PROCESS_INFO -> query("SHOW PROCESSLIST");
      case PROCESS_KILL -> query("KILL " + body.u32());
      default -> {
        runAtOnce(code, body);
        yield completedFuture(null);
      }
    };
  }

  /** Takes the error of a command that was passed over and has no answer, to report it later. */
  public boolean defers(byte[] head, QueryException reason) {
    CommandCode code = CommandCode.of(head);
    if (code == CommandCode.STMT_SEND_LONG_DATA) {
      prepared.refuseLongData(new PayloadReader(head).skip(1), reason);
    }
    return code == CommandCode.STMT_SEND_LONG_DATA || code == CommandCode.STMT_CLOSE;
  }

  /** KILL QUERY. The transaction goes on. */
  public void cancel() {
    answers.cancel();
  }

  /** Rolls back, and frees the session's locks at once. */
  @Override
  public void close() {
    prepared.close();
    session.close();
  }

  private void runAtOnce(CommandCode code, PayloadReader body) {
    switch (code) {
      case PING -> status.ok();
      case STMT_SEND_LONG_DATA -> prepared.addLongData(body);
      case STMT_CLOSE -> prepared.close(body);
      case STMT_RESET -> prepared.reset(body);
      case SET_OPTION -> setOption(body.u16());
      case FIELD_LIST ->
          listFields(session.decode(body.terminated()), session.decode(body.terminated()));
      case STATISTICS -> stream.write(out -> out.writeBytes(statistics().getBytes(UTF_8)));
      default -> throw ClassicError.UNKNOWN_COMMAND.error();
    }
  }

  private CompletableFuture<String> decode(PayloadReader body) {
    CharacterSet characters = session.syntax().characterSet();
    return stream.offload.compute(body.remaining(), () -> decode(body.rest(), characters));
  }

  private String decode(byte[] bytes, CharacterSet characters) {
    if (Offload.isLarge(bytes.length)
        && !characters.isCodePage()
        && !ByteBufUtil.isText(Unpooled.wrappedBuffer(bytes), UTF_8)) {
      session.connection().requirePossible((long) RAW_COPIES * bytes.length);
    }
    return RawBytes.decode(bytes, characters);
  }

  private CompletableFuture<Void> query(String text) {
    TextQuery query = new TextQuery(session, stream, answers, text);
    return takesSeries ? query.runAsSeries() : query.runAsOne();
  }

  private void setOption(int option) {
    if (option > 1) {
      throw ClassicError.UNKNOWN_COMMAND.error();
    }
    takesSeries = option == 0;
    status.end(0, 0);
  }

  private void listFields(String table, String pattern) {
    if (Math.max(table.length(), pattern.length()) > Parser.MAX_NAME_LENGTH) {
      throw new MalformedPacket("a name is too long");
    }
    LikePattern wanted = LikePattern.compile(pattern.isEmpty() ? "%" : pattern, Collation.DEFAULT);
    for (ResultColumn column :
        session.check(Query.allOf(new QualifiedName(null, Name.of(table)), null, null))) {
      if (wanted.matches(column.name())) {
        ColumnFormat format = new ColumnFormat(column, ResultEncoding.of(session.settings()));
        ColumnDefinition definition = column.origin() == null ? null : column.origin().definition();
        stream.write(
            out -> {
              format.writeDefinition(out);
              format.writeText(
                  out,
                  definition != null
                          && definition.defaultValue() instanceof Expression.Literal literal
                      ? literal.value()
                      : Value.NULL);
            });
      }
    }
    status.end(0, 0);
  }

  private String statistics() {
    Map<String, Supplier<String>> figures = session.database().globals().status();
    Function<String, String> figure = name -> requireNonNull(figures.get(name)).get();
    return "Uptime: %s  Threads: %s  Questions: %s"
        .formatted(
            figure.apply("Uptime"),
            figure.apply("Threads_connected"),
            Stream.of(Connection.Protocol.values())
                .mapToLong(session.database().connections()::requests)
                .sum());
  }
}
