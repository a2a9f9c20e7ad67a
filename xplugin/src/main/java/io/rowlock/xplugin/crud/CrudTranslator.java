package io.rowlock.xplugin.crud;

import com.google.protobuf.Message;
import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Translates Find, Insert, Update and Delete. Thread-safe. */
public final class CrudTranslator {
  /**
   * The command of a template.
   *
   * @param ids the parameters that are compared with a document's id. The command means what the
   *     message did only if their values {@link #isIdType can be ids}
   */
  public record Open(Command command, List<Integer> ids) {}

  private final DocumentIds ids;

  public CrudTranslator(DocumentIds ids) {
    this.ids = ids;
  }

  /**
   * Roughly how many bytes translating the message reads. Every row of an insert may parse an
   * argument.
   *
   * @param sizeBytes those of the message and of any further arguments
   */
  public static long workOf(Message message, long sizeBytes, boolean hasFurtherArguments) {
    return message instanceof XCrud.Insert insert
            && (hasFurtherArguments || insert.getArgsCount() > 0)
        ? sizeBytes * Math.max(1, insert.getRowCount())
        : sizeBytes;
  }

  /**
   * For running now.
   *
   * @param further what the placeholders past the message's own arguments stand for
   */
  public Command bind(Message message, List<Constant> further) {
    return translate(message, own -> Placeholders.bound(own, further));
  }

  /** Whether a constant of this type is compared with an id as the text of its key. */
  public static boolean isIdType(SqlType type) {
    return type.kind().isText() || type.kind() == TypeKind.BIGINT;
  }

  /** For running later: the placeholders past the message's own arguments become parameters. */
  public Command prepare(Message message) {
    return translate(message, Placeholders::open);
  }

  /** The same for a template. Empty if it has placeholders besides the so many that were put in. */
  public Optional<Open> prepareTemplate(Message message, int parameters) {
    Placeholders placeholders = Placeholders.open(List.of());
    Command command = translate(message, none -> placeholders);
    return placeholders.parameterUses() == parameters && command.parameterCount() == parameters
        ? Optional.of(new Open(command, placeholders.ids()))
        : Optional.empty();
  }

  private Command translate(
      Message message, Function<List<XData.Scalar>, Placeholders> placeholdersOver) {
    if (message instanceof XCrud.Find find) {
      Placeholders placeholders = placeholdersOver.apply(find.getArgsList());
      return command(
          Command.Kind.FIND,
          find.getDataModel(),
          new Finds(find, placeholders).translate(),
          placeholders,
          List.of());
    } else if (message instanceof XCrud.Update update) {
      Placeholders placeholders = placeholdersOver.apply(update.getArgsList());
      return command(
          Command.Kind.UPDATE,
          update.getDataModel(),
          new Updates(update, placeholders).translate(),
          placeholders,
          List.of());
    } else if (message instanceof XCrud.Insert insert) {
      Placeholders placeholders = placeholdersOver.apply(insert.getArgsList());
      Inserts inserts = new Inserts(insert, placeholders, ids);
      return command(
          Command.Kind.INSERT,
          insert.getDataModel(),
          inserts.translate(),
          placeholders,
          inserts.generatedIds());
    }
    XCrud.Delete delete = (XCrud.Delete) message;
    Placeholders placeholders = placeholdersOver.apply(delete.getArgsList());
    return command(
        Command.Kind.DELETE,
        delete.getDataModel(),
        deletion(delete, placeholders),
        placeholders,
        List.of());
  }

  private static Command command(
      Command.Kind kind,
      XCrud.DataModel model,
      Statement statement,
      Placeholders placeholders,
      List<String> generatedIds) {
    return new Command(
        kind,
        model == XCrud.DataModel.DOCUMENT,
        statement,
        placeholders.parameterCount(),
        generatedIds);
  }

  private static Write deletion(XCrud.Delete delete, Placeholders placeholders) {
    Expressions expressions = new Expressions(placeholders, delete.getDataModel());
    return new Write.Delete(
        List.of(),
        List.of(),
        List.of(),
        new TableReference.Named(Trees.name(delete.getCollection())),
        delete.hasCriteria() ? expressions.translate(delete.getCriteria()) : null,
        Clauses.order(expressions, delete.getOrderList()),
        Clauses.withoutOffset(
            Clauses.limit(
                expressions,
                delete.hasLimit() ? delete.getLimit() : null,
                delete.hasLimitExpr() ? delete.getLimitExpr() : null)),
        false,
        List.of());
  }
}
