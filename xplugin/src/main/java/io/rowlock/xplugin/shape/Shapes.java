package io.rowlock.xplugin.shape;

import com.google.protobuf.Message;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.FrameException;
import io.rowlock.protocol.x.Template;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XSql;
import io.rowlock.query.plan.RecentHashes;
import io.rowlock.query.session.StatementCache;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.parser.Parser;
import io.rowlock.xplugin.crud.Command;
import io.rowlock.xplugin.crud.CrudTranslator;
import io.rowlock.xplugin.data.Scalars;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The statements of the shapes of message that one event loop has met twice. It is only a short
 * cut: whatever is unusual or wrong is not recognised, and takes the long way to its answer or
 * error.
 */
public final class Shapes {

  /** Of all templates. Their trees take some twenty times as much. */
  private static final int MAX_TEMPLATE_BYTES = 128 * 1024;

  private static final int MAX_INSERTED_VALUES = 64;

  /**
   * What the messages of one shape share.
   *
   * @param ids the parameters that are compared with a document's id
   */
  private record Shape(Command command, boolean compact, List<Integer> ids) {}

  private record Key(Template template, Syntax syntax) {}

  private final Map<Key, Optional<Shape>> shapes = new HashMap<>();
  private final Map<Write.Insert, Write.Insert> inserts = new HashMap<>();
  private final Map<Message, Command> prepared = new HashMap<>();

  /** Of templates. Most that are met once hold a value, and are never met again. */
  private final RecentHashes recentHashes = new RecentHashes();

  private int bytes;

  /** Null unless the message has a known shape. */
  public @Nullable BoundCommand recognize(
      ClientMessage type, byte[] payload, CrudTranslator translator, Syntax syntax) {
    Template.Split split = Template.split(type, payload);
    if (split == null) {
      return null;
    }
    Key key = new Key(split.template(), syntax);
    Optional<Shape> known = shapes.get(key);
    if (known == null) {
      if (!recentHashes.isRepeat(key.hashCode())) {
        return null;
      }
      known = learn(key, split.values().size(), translator);
      makeRoom(payload.length);
      shapes.put(key, known);
    }
    return known.isEmpty() ? null : fill(known.get(), split);
  }

  /** A small Insert of constants becomes the statement of its like, with those as arguments. */
  public BoundCommand ofInsert(Command command, int sizeBytes) {
    Write.Insert insert = (Write.Insert) command.statement();
    List<List<Expression>> rows = ((Write.Source.Rows) insert.source()).rows();
    List<Constant> arguments = new ArrayList<>();
    List<List<Expression>> open = new ArrayList<>();
    for (List<Expression> row : rows) {
      List<Expression> parameters = new ArrayList<>();
      for (Expression value : row) {
        if (sizeBytes > Template.MAX_MESSAGE_BYTES
            || arguments.size() == MAX_INSERTED_VALUES
            || !(value instanceof Expression.Literal literal)) {
          return new BoundCommand(command, List.of(), false);
        }
        parameters.add(new Expression.Parameter(arguments.size()));
        arguments.add(new Constant(literal.value(), literal.type()));
      }
      open.add(parameters);
    }
    Write.Insert shape =
        new Write.Insert(
            insert.table(),
            insert.columns(),
            new Write.Source.Rows(open),
            insert.ignore(),
            insert.onDuplicate(),
            insert.returning());
    Write.Insert known = inserts.get(shape);
    if (known == null) {
      makeRoom(sizeBytes);
      inserts.put(shape, shape);
      known = shape;
    }
    return new BoundCommand(
        new Command(
            command.kind(), command.ofDocuments(), known, arguments.size(), command.generatedIds()),
        arguments,
        false);
  }

  /** One command for all connections that prepare this message, so that they share its plan. */
  public Command ofPrepared(Message message, Command command, int sizeBytes) {
    if (sizeBytes > Template.MAX_MESSAGE_BYTES || !command.generatedIds().isEmpty()) {
      return command;
    }
    Command known = prepared.get(message);
    if (known == null) {
      makeRoom(sizeBytes);
      prepared.put(message, command);
    }
    return known == null ? command : known;
  }

  /** When it is full it starts afresh, which costs each shape in use one more translation. */
  private void makeRoom(int more) {
    if (bytes + more > MAX_TEMPLATE_BYTES) {
      shapes.clear();
      inserts.clear();
      prepared.clear();
      bytes = 0;
    }
    bytes += more;
  }

  private static Optional<Shape> learn(Key key, int values, CrudTranslator translator) {
    try {
      Message message = key.template.parse();
      if (message instanceof XSql.StmtExecute sql) {
        return ofSql(sql, key.syntax);
      }
      return translator
          .prepareTemplate(message, values)
          .map(open -> new Shape(open.command(), false, open.ids()));
    } catch (QueryException | FrameException wrong) {
      return Optional.empty();
    }
  }

  private static Optional<Shape> ofSql(XSql.StmtExecute message, Syntax syntax) {
    if (!message.getNamespace().equals("sql")) {
      return Optional.empty();
    }
    Parser.Parsed parsed = Parser.parse(Scalars.statement(message.getStmt(), syntax), syntax);
    return StatementCache.mayKeep(parsed.statement())
        ? Optional.of(new Shape(Command.ofSql(parsed), message.getCompactMetadata(), List.of()))
        : Optional.empty();
  }

  private static @Nullable BoundCommand fill(Shape shape, Template.Split split) {
    List<XData.Scalar> values = split.values();
    if (values.size() != shape.command.parameterCount()) {
      return null;
    }
    List<Constant> arguments = new ArrayList<>(values.size());
    try {
      for (XData.Scalar value : values) {
        arguments.add(Scalars.constant(value));
      }
    } catch (QueryException wrong) {
      return null;
    }
    for (int index : shape.ids) {
      if (!CrudTranslator.isIdType(arguments.get(index).type())) {
        return null;
      }
    }
    return new BoundCommand(shape.command, arguments, shape.compact);
  }
}
