package io.rowlock.classic.command;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.rowlock.classic.packet.ClassicError;
import io.rowlock.classic.packet.PacketStream;
import io.rowlock.classic.reply.ColumnFormat;
import io.rowlock.classic.reply.ResultEncoding;
import io.rowlock.classic.reply.RowSetWriter;
import io.rowlock.classic.reply.RowStyle;
import io.rowlock.classic.reply.StatusWriter;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.protocol.classic.PayloadReader;
import io.rowlock.protocol.classic.ServerStatus;
import io.rowlock.query.database.Statements;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.prepared.Cursors;
import io.rowlock.query.prepared.ParameterTypes;
import io.rowlock.query.prepared.PreparedStatement;
import io.rowlock.query.prepared.PreparedStatements;
import io.rowlock.query.result.Result;
import io.rowlock.query.session.Session;
import io.rowlock.query.session.SessionError;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Answers the commands about one session's prepared statements and their cursors. */
final class PreparedCommands implements AutoCloseable {
  private static final int WANTS_CURSOR = 1;
  private static final int MAX_COLUMNS = 0xFFFF;
  private static final long MAX_ID = 0xFFFF_FFFFL;

  /** A string is kept in the text and in the tree, at up to two bytes a character. */
  private static final int TEXT_COPIES = 4;

  /** The type of what is not known until the statement has its arguments. */
  private static final SqlType UNKNOWN = SqlType.varchar(16_383);

  /**
   * @param schema the one that was current when it was prepared, and in which it runs
   */
  private record Details(@Nullable String schema, Bindings bindings) {}

  private record OpenCursor(Result result, RowSetWriter writer) {}

  private final Session session;
  private final PacketStream stream;
  private final StatusWriter status;
  private final Answers answers;
  private final PreparedStatements<Details> statements;
  private final Cursors<OpenCursor> cursors;

  PreparedCommands(Session session, PacketStream stream, StatusWriter status, Answers answers) {
    this.session = session;
    this.stream = stream;
    this.status = status;
    this.answers = answers;
    statements = new PreparedStatements<>(session);
    cursors = new Cursors<>(session, OpenCursor::result);
  }

  CompletableFuture<Void> prepare(String sql) {
    return session
        .parse(sql, stream.requestMemory())
        .thenAccept(
            parsed -> {
              answers.requireNotCancelled();
              long id = newId();
              Bindings bindings =
                  new Bindings(parsed.parameterCount(), session.connection().sessionMemory());
              long heapBytes = parsed.treeBytes() + (long) TEXT_COPIES * sql.length();
              List<ResultColumn> columns =
                  statements.add(
                      id,
                      new PreparedStatement<>(
                          parsed.statement(),
                          new Details(session.currentSchema(), bindings),
                          sql.length(),
                          heapBytes),
                      () -> sql);
              describe(
                  id,
                  ParameterTypes.of(session, parsed.statement(), parsed.parameterCount()),
                  columns.size() > MAX_COLUMNS ? List.of() : columns);
            });
  }

  CompletableFuture<Void> execute(PayloadReader body) {
    long id = body.u32();
    PreparedStatement<Details> prepared = require(id, "mysqld_stmt_execute");
    boolean wantsCursor = (body.u8() & WANTS_CURSOR) != 0;
    body.skip(Integer.BYTES); // The count of iterations, which is always 1.
    cursors.close(id);
    Bindings bindings = prepared.details().bindings;
    CharacterSet characters = session.syntax().characterSet();
    long bytes = body.remaining() + bindings.longDataBytes();
    return completedFuture(bindings)
        .thenCompose(this::reserveForLongData)
        .thenCompose(
            reserved -> stream.offload.compute(bytes, () -> bindings.read(body, characters)))
        .thenCompose(
            arguments ->
                wantsCursor && prepared.statement() instanceof Query
                    ? openCursor(id, prepared, arguments, bytes)
                    : run(prepared, arguments)
                        .thenCompose(
                            result ->
                                answers.send(prepared.statement(), result, RowStyle.BINARY, 0)))
        .whenComplete((done, failure) -> bindings.dropLongData());
  }

  CompletableFuture<Void> fetch(PayloadReader body) {
    long id = body.u32();
    require(id, "mysqld_stmt_fetch");
    OpenCursor cursor = cursors.find(id);
    if (cursor == null) {
      throw ClassicError.NO_CURSOR.error(id);
    }
    return answers
        .sendRows(cursor.result, cursor.writer, body.u32())
        .whenComplete(
            (ended, failure) -> {
              if (failure != null || ended) {
                cursors.close(id);
              }
            })
        .thenAccept(
            ended ->
                status.end(
                    ended ? ServerStatus.LAST_ROW_SENT : ServerStatus.CURSOR_EXISTS,
                    ended ? cursor.result.warnings().size() : 0));
  }

  /** It has no answer. The next execution reports any fault. */
  void addLongData(PayloadReader body) {
    PreparedStatement<Details> prepared = namedBy(body);
    if (prepared != null) {
      prepared
          .details()
          .bindings
          .addLongData(body, session.settings().number(Variable.MAX_ALLOWED_PACKET));
    }
  }

  void refuseLongData(PayloadReader head, QueryException reason) {
    PreparedStatement<Details> prepared = namedBy(head);
    if (prepared != null) {
      prepared.details().bindings.fail(reason);
    }
  }

  void reset(PayloadReader body) {
    long id = body.u32();
    require(id, "mysqld_stmt_reset").details().bindings.dropLongData();
    cursors.close(id);
    status.ok();
  }

  /** It has no answer. */
  void close(PayloadReader body) {
    if (body.remaining() >= Integer.BYTES) {
      remove(body.u32());
    }
  }

  @Override
  public void close() {
    statements.ids().forEach(this::remove);
    statements.close();
  }

  private void remove(long id) {
    PreparedStatement<Details> prepared = statements.find(id);
    if (prepared != null) {
      prepared.details().bindings.dropLongData();
      cursors.close(id);
      statements.remove(id);
    }
  }

  /** The session counts the pieces. The request counts their copies: whole, and as text. */
  private CompletableFuture<?> reserveForLongData(Bindings bindings) {
    long copiesBytes = 2 * bindings.longDataBytes();
    if (copiesBytes == 0) {
      return completedFuture(null);
    }
    Reservation memory = stream.requestMemory();
    return memory.growWhenFree(memory.bytes() + copiesBytes, session.connection().home());
  }

  /** An id outlasts a reset, so that a client's stale one never runs another statement. */
  private long newId() {
    long id;
    do {
      id = 1 + stream.countPrepared() % MAX_ID;
    } while (statements.find(id) != null);
    return id;
  }

  private void describe(long id, List<SqlType> parameters, List<ResultColumn> columns) {
    stream.write(
        out ->
            out.writeByte(0)
                .writeIntLE((int) id)
                .writeShortLE(columns.size())
                .writeShortLE(parameters.size())
                .writeByte(0)
                .writeShortLE(0));
    define(parameters.stream().map(type -> ResultColumn.of("?", widened(type))).toList());
    define(
        columns.stream()
            .map(
                column ->
                    !parameters.isEmpty() && column.type().kind() == TypeKind.NULL
                        ? ResultColumn.of(column.name(), UNKNOWN)
                        : column)
            .toList());
  }

  /** As in MySQL, so that no driver cuts an argument to fit, and hides that it does not. */
  private static SqlType widened(SqlType type) {
    return switch (type.kind()) {
      case BOOLEAN, TINYINT, SMALLINT, MEDIUMINT, INT, BIGINT ->
          type.unsigned() ? SqlType.BIGINT_UNSIGNED : SqlType.BIGINT;
      case DECIMAL -> SqlType.decimal(SqlType.MAX_PRECISION, SqlType.MAX_SCALE);
      case FLOAT, DOUBLE -> SqlType.DOUBLE;
      case DATE -> SqlType.DATE;
      case TIME -> SqlType.time(SqlType.MAX_FRACTION_DIGITS);
      case DATETIME, TIMESTAMP -> SqlType.datetime(SqlType.MAX_FRACTION_DIGITS);
      default -> type.kind().isBinary() ? SqlType.varbinary(65_535) : UNKNOWN;
    };
  }

  private void define(List<ResultColumn> columns) {
    if (!columns.isEmpty()) {
      ResultEncoding encoding = ResultEncoding.of(session.settings());
      columns.forEach(column -> stream.write(new ColumnFormat(column, encoding)::writeDefinition));
      status.endDefinitions(0);
    }
  }

  private CompletableFuture<Result> run(
      PreparedStatement<Details> prepared, List<Constant> arguments) {
    answers.requireNotCancelled();
    return Statements.executePrepared(
        session, prepared.statement(), arguments, prepared.details().schema);
  }

  private CompletableFuture<Void> openCursor(
      long id, PreparedStatement<Details> prepared, List<Constant> arguments, long argumentBytes) {
    return cursors
        .open(
            id,
            id,
            2 * argumentBytes,
            () ->
                completedFuture(arguments)
                    .thenCompose(same -> run(prepared, arguments))
                    .thenApply(
                        result ->
                            new OpenCursor(
                                result,
                                answers.describe(result.rowSets().get(0), RowStyle.BINARY))))
        .thenAccept(cursor -> status.end(ServerStatus.CURSOR_EXISTS, 0));
  }

  private @Nullable PreparedStatement<Details> namedBy(PayloadReader body) {
    return body.remaining() < Integer.BYTES ? null : statements.find(body.u32());
  }

  private PreparedStatement<Details> require(long id, String command) {
    PreparedStatement<Details> prepared = statements.find(id);
    if (prepared == null) {
      throw SessionError.NO_SUCH_PREPARED.error(id, command);
    }
    return prepared;
  }
}
