package io.rowlock.xplugin.statement;

import io.rowlock.engine.memory.Reservation;
import io.rowlock.frontend.connection.Offload;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XSql;
import io.rowlock.query.session.Session;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.xplugin.crud.Command;
import io.rowlock.xplugin.data.Scalars;
import io.rowlock.xplugin.error.XError;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Reads the SQL of a StmtExecute, and its arguments. */
final class SqlStatements {
  static final String NAMESPACE = "sql";

  /** A statement's text, and the values for its question marks. */
  record Text(String sql, List<Constant> arguments) {}

  private SqlStatements() {}

  static Text read(XSql.StmtExecute message, Syntax syntax) {
    if (!message.getNamespace().equals(NAMESPACE) && !message.getNamespace().isEmpty()) {
      throw XError.UNKNOWN_NAMESPACE.error(message.getNamespace());
    }
    List<Constant> arguments = new ArrayList<>(message.getArgsCount());
    for (XData.Any argument : message.getArgsList()) {
      if (argument.getType() != XData.Any.Type.SCALAR) {
        throw XError.INVALID_DATA.error();
      }
      arguments.add(Scalars.constant(argument.getScalar()));
    }
    return new Text(Scalars.statement(message.getStmt(), syntax), arguments);
  }

  /**
   * The protocol allows a question mark wherever a literal can stand, as for a password or a
   * column's default. Where the grammar has no parameters, the arguments are therefore written into
   * the text.
   */
  static CompletableFuture<Command> parse(
      Session session, Reservation memory, Offload offload, Text request, long sizeBytes) {
    Syntax syntax = session.syntax();
    CompletableFuture<Parser.Parsed> parsed = session.parse(request.sql, memory);
    if (request.arguments.isEmpty()) {
      return parsed.thenApply(tree -> matched(tree, 0));
    }
    return parsed
        .handle((tree, failure) -> failure == null && takesParameters(tree))
        .thenCompose(
            usable ->
                usable
                    ? parsed.thenApply(tree -> matched(tree, request.arguments.size()))
                    : offload
                        .compute(sizeBytes, () -> withLiterals(request, syntax))
                        .thenCompose(sql -> session.parse(sql, memory))
                        .thenApply(Command::ofSql));
  }

  private static boolean takesParameters(Parser.Parsed parsed) {
    return !(parsed.statement() instanceof Definition);
  }

  private static Command matched(Parser.Parsed parsed, int argumentCount) {
    requireCount(parsed.parameterCount(), argumentCount);
    return Command.ofSql(parsed);
  }

  private static String withLiterals(Text request, Syntax syntax) {
    List<String> pieces = Parser.splitAtParameters(request.sql, syntax);
    requireCount(pieces.size() - 1, request.arguments.size());
    StringBuilder sql = new StringBuilder(pieces.get(0));
    for (int i = 1; i < pieces.size(); i++) {
      Constant argument = request.arguments.get(i - 1);
      sql.append(SqlWriter.write(new Expression.Literal(argument.value(), argument.type()), syntax))
          .append(pieces.get(i));
    }
    return sql.toString();
  }

  private static void requireCount(int placeholders, int arguments) {
    if (arguments != placeholders) {
      throw arguments > placeholders
          ? XError.TOO_MANY_ARGUMENTS.error()
          : XError.TOO_FEW_ARGUMENTS.error(placeholders, arguments);
    }
  }
}
