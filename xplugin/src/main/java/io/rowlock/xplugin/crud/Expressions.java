package io.rowlock.xplugin.crud;

import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.session.SessionError;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.xplugin.data.Scalars;
import io.rowlock.xplugin.error.XError;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Translates the expressions of one message. */
final class Expressions {
  /**
   * SQL gives these a syntax of their own, which guarantees their arguments. They are no functions.
   */
  private static final Set<String> KEYWORDS =
      Set.of(
          "and",
          "or",
          "xor",
          "not",
          "div",
          "negate",
          "binary",
          "between",
          "in",
          "like",
          "regexp",
          "case",
          "collate",
          "date_add",
          "date_sub",
          "extract",
          "timestampadd",
          "timestampdiff");

  private static final Pattern FUNCTION_NAME = Pattern.compile("\\w{1,64}(\\.\\w{1,64})?");

  /** Functions that SQL's parser knows under a second name. */
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "current_timestamp",
          "now",
          "localtime",
          "now",
          "localtimestamp",
          "now",
          "current_date",
          "curdate",
          "current_time",
          "curtime");

  private final Placeholders placeholders;
  private final boolean ofDocuments;

  Expressions(Placeholders placeholders, XCrud.DataModel model) {
    this.placeholders = placeholders;
    this.ofDocuments = model == XCrud.DataModel.DOCUMENT;
  }

  Placeholders placeholders() {
    return placeholders;
  }

  boolean ofDocuments() {
    return ofDocuments;
  }

  /** A whole expression, such as a condition. */
  Expression translate(XExpr.Expr expr) {
    return Trees.shallow(value(expr));
  }

  /** A part of an expression. A path gives JSON. */
  Expression value(XExpr.Expr expr) {
    return switch (expr.getType()) {
      case IDENT -> identifier(expr.getIdentifier());
      case LITERAL -> literal(expr);
      case VARIABLE -> throw XError.VARIABLE_EXPRESSION.error();
      case FUNC_CALL -> function(expr.getFunctionCall());
      case OPERATOR -> new Operators(this, expr.getOperator()).translate();
      case PLACEHOLDER -> placeholders.at(expr.getPosition());
      case OBJECT -> object(expr.getObject());
      case ARRAY -> array(expr.getArray());
    };
  }

  /** The same, but a path gives the text at it. */
  Expression text(XExpr.Expr expr) {
    boolean isPath =
        expr.getType() == XExpr.Expr.Type.IDENT && expr.getIdentifier().getDocumentPathCount() > 0;
    return isPath ? Expression.call("json_unquote", value(expr)) : value(expr);
  }

  /** The {@code *} of {@code COUNT(*)} and of a projection. */
  static boolean isAsterisk(XExpr.Expr expr) {
    return expr.getType() == XExpr.Expr.Type.OPERATOR
        && expr.getOperator().getName().equals("*")
        && expr.getOperator().getParamCount() == 0;
  }

  /** Null unless the tree is a constant that JSON can hold as it is. */
  static @Nullable JsonValue constantJson(Expression tree) {
    return tree instanceof Expression.Literal literal
        ? Scalars.json(literal.value(), literal.type())
        : null;
  }

  private static Expression literal(XExpr.Expr expr) {
    if (!expr.hasLiteral()) {
      throw XError.MISSING_OPERAND.error("A literal has no value");
    }
    return Trees.literal(Scalars.constant(expr.getLiteral()));
  }

  private Expression identifier(XExpr.ColumnIdentifier identifier) {
    String schema = identifier.getSchemaName();
    String table = identifier.getTableName();
    String name = identifier.getName();
    if (!schema.isEmpty() && table.isEmpty()) {
      throw XError.MISSING_OPERAND.error(
          "Table name is required if schema name is specified in ColumnIdentifier.");
    }
    if (name.isEmpty() && (!ofDocuments || !table.isEmpty())) {
      throw XError.MISSING_OPERAND.error("Column name is required in this ColumnIdentifier.");
    }
    Expression column =
        name.isEmpty()
            ? Trees.DOCUMENT
            : new Expression.Column(
                schema.isEmpty() ? null : Name.of(schema),
                table.isEmpty() ? null : Name.of(table),
                name);
    return identifier.getDocumentPathCount() == 0
        ? column
        : Trees.extract(column, Trees.path(identifier.getDocumentPathList()));
  }

  private Expression function(XExpr.FunctionCall call) {
    XExpr.Identifier id = call.getName();
    String name =
        (id.getSchemaName().isEmpty() ? id.getName() : id.getSchemaName() + "." + id.getName())
            .toLowerCase(Locale.ROOT);
    if (KEYWORDS.contains(name) || !FUNCTION_NAME.matcher(name).matches()) {
      throw CatalogError.UNKNOWN_ROUTINE.error("FUNCTION", name);
    }
    if (name.startsWith("st_")) {
      throw GeneralError.NOT_SUPPORTED.error("spatial functions");
    }
    if (name.equals("count") && call.getParamCount() == 1 && isAsterisk(call.getParam(0))) {
      return new Expression.Aggregate(name, List.of());
    }
    boolean takesJson = name.startsWith("json_");
    List<Expression> arguments =
        call.getParamList().stream().map(each -> takesJson ? value(each) : text(each)).toList();
    if (Expression.Aggregate.NAMES.contains(name)) {
      return aggregate(name, arguments);
    }
    if ((name.equals("adddate") || name.equals("subdate")) && arguments.size() == 2) {
      return Expression.call(
          name.equals("adddate") ? "date_add" : "date_sub",
          arguments.get(0),
          arguments.get(1),
          Trees.text("DAY"));
    }
    return new Expression.Call(SYNONYMS.getOrDefault(name, name), arguments);
  }

  private static Expression aggregate(String name, List<Expression> arguments) {
    int wanted = name.equals("json_objectagg") ? 2 : 1;
    if (name.equals("group_concat") ? arguments.isEmpty() : arguments.size() != wanted) {
      throw SessionError.FUNCTION_ARGUMENTS.error(name);
    }
    return new Expression.Aggregate(name, arguments);
  }

  /**
   * One that holds only constants becomes a constant, which spares the planner a whole document.
   */
  private Expression object(XExpr.Members object) {
    List<Expression> arguments = new ArrayList<>(2 * object.getFldCount());
    JsonObject.Builder constant = JsonObject.builder();
    for (XExpr.Members.Member member : object.getFldList()) {
      String key = Scalars.text(member.getKeyBytes(), "a key");
      Expression value = value(member.getValue());
      arguments.add(Trees.text(key));
      arguments.add(value);
      JsonValue json = constantJson(value);
      constant = constant == null || json == null ? null : constant.put(key, json);
    }
    return constant == null
        ? new Expression.Call("json_object", arguments)
        : Trees.json(constant.build());
  }

  private Expression array(XExpr.Elements array) {
    List<Expression> elements = array.getValueList().stream().map(this::value).toList();
    List<JsonValue> constants =
        elements.stream().map(Expressions::constantJson).filter(Objects::nonNull).toList();
    return constants.size() == elements.size()
        ? Trees.json(JsonArray.of(constants))
        : new Expression.Call("json_array", elements);
  }
}
