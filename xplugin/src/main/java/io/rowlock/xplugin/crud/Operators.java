package io.rowlock.xplugin.crud;

import static java.util.Map.entry;

import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.xplugin.data.Scalars;
import io.rowlock.xplugin.error.XError;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Translates one use of an operator. */
record Operators(Expressions expressions, XExpr.Operator operator) {
  /** Operators whose paths stay JSON, and SQL's names for them. */
  private static final Map<String, String> BINARY =
      Map.ofEntries(
          entry("==", "="),
          entry("!=", "<>"),
          entry("<", "<"),
          entry("<=", "<="),
          entry(">", ">"),
          entry(">=", ">="),
          entry("&&", "and"),
          entry("||", "or"),
          entry("xor", "xor"),
          entry("+", "+"),
          entry("-", "-"),
          entry("/", "/"),
          entry("div", "div"),
          entry("%", "%"),
          entry("&", "&"),
          entry("|", "|"),
          entry("^", "^"),
          entry("<<", "<<"),
          entry(">>", ">>"));

  private static final Map<String, String> NEGATED =
      Map.of(
          "is_not",
          "is",
          "not_like",
          "like",
          "not_regexp",
          "regexp",
          "not_between",
          "between",
          "between_not",
          "between",
          "not_in",
          "in",
          "not_cont_in",
          "cont_in",
          "not_overlaps",
          "overlaps");

  private static final Pattern CAST_TYPE =
      Pattern.compile(
          "(BINARY|CHAR)(\\(\\d{1,9}\\))?|DATE|DATETIME|TIME|JSON|DECIMAL(\\(\\d{1,2}(, ?\\d{1,2})?\\))?|(UN)?SIGNED( INTEGER)?");

  private static final Pattern INTERVAL_UNIT =
      Pattern.compile(
          "MICROSECOND|SECOND|MINUTE|HOUR|DAY|WEEK|MONTH|QUARTER|YEAR|(SECOND|MINUTE|HOUR|DAY)_MICROSECOND|(MINUTE|HOUR|DAY)_SECOND|(HOUR|DAY)_MINUTE|DAY_HOUR|YEAR_MONTH");

  /** The functions that give JSON, or its text. */
  private static final Pattern JSON_FUNCTION =
      Pattern.compile(
          "json_(array|object|extract|keys|merge|insert|replace|remove|set|search|quote)\\w*");

  Expression translate() {
    String name = operator.getName();
    String binary = BINARY.get(name);
    if (binary != null) {
      return binary(
          binary,
          expressions.value(operands(2, 2).get(0)),
          expressions.value(operator.getParam(1)));
    }
    String positive = NEGATED.get(name);
    return positive == null ? special(name) : Trees.not(special(positive));
  }

  /**
   * An id is the key's text, whether the document spells it 7 or "7". So is what is compared with
   * it.
   */
  private Expression binary(String name, Expression left, Expression right) {
    boolean equality = name.equals("=") || name.equals("<>");
    Expression key = equality && left.equals(Trees.DOCUMENT_ID) ? keyText(right) : null;
    return key == null
        ? Expression.call(name, left, right)
        : Expression.call(name, Expression.call("json_unquote", left), key);
  }

  private @Nullable Expression keyText(Expression operand) {
    if (operand instanceof Expression.Literal literal) {
      return CrudTranslator.isIdType(literal.type()) ? Trees.text(literal.value().text()) : null;
    }
    return operand instanceof Expression.Parameter parameter
        ? expressions.placeholders().asId(parameter)
        : null;
  }

  private Expression special(String name) {
    return switch (name) {
      case "!", "not" -> Trees.not(sole());
      case "~" -> Expression.call("~", sole());
      case "sign_plus" -> sole();
      case "sign_minus" -> Expression.call("negate", sole());
      case "*", "regexp" -> ofText(name, 2, 2);
      case "like" -> ofText(name, 2, 3);
      case "between" -> ofText(name, 3, 3);
      case "is" -> truthTest();
      case "in" ->
          operands(2, Integer.MAX_VALUE).size() == 2
                  && operator.getParam(1).getType() == XExpr.Expr.Type.ARRAY
              ? special("cont_in")
              : ofText(name, 2, Integer.MAX_VALUE);
      case "cont_in" ->
          Expression.call("json_contains", json(operands(2, 2).get(1)), json(operator.getParam(0)));
      case "overlaps" ->
          Expression.call("json_overlaps", json(operands(2, 2).get(0)), json(operator.getParam(1)));
      case "cast" -> cast();
      case "date_add", "date_sub" ->
          Expression.call(
              name,
              expressions.text(operands(3, 3).get(0)),
              expressions.text(operator.getParam(1)),
              Trees.text(keyword(2, INTERVAL_UNIT, "DATE interval unit invalid.")));
      case "default" -> columnDefault();
      default -> throw XError.BAD_OPERATOR.error(name);
    };
  }

  private List<XExpr.Expr> operands(int least, int most) {
    if (operator.getParamCount() < least || operator.getParamCount() > most) {
      throw XError.OPERAND_COUNT.error(operator.getName(), operator.getParamCount());
    }
    return operator.getParamList();
  }

  private Expression sole() {
    return expressions.value(operands(1, 1).get(0));
  }

  private Expression ofText(String name, int least, int most) {
    return new Expression.Call(
        name, operands(least, most).stream().map(expressions::text).toList());
  }

  private Expression columnDefault() {
    operands(0, 0);
    return new Expression.Default(null);
  }

  private Expression truthTest() {
    Expression subject = expressions.value(operands(2, 2).get(0));
    if (expressions.value(operator.getParam(1)) instanceof Expression.Literal truth
        && (truth.value().isNull() || truth.type().kind() == TypeKind.BOOLEAN)) {
      return Expression.call(
          truth.value().isNull() ? "is null" : truth.value().isTrue() ? "is true" : "is false",
          subject);
    }
    throw XError.BAD_EXPRESSION.error("IS expression requires NULL, TRUE or FALSE.");
  }

  private Expression cast() {
    Expression operand = expressions.text(operands(2, 2).get(0));
    String type = keyword(1, CAST_TYPE, "CAST type invalid.");
    Expression.Cast sample =
        (Expression.Cast) Parser.parseExpression("CAST(NULL AS " + type + ")", Syntax.MYSQL);
    return new Expression.Cast(operand, sample.type());
  }

  /** An operand that holds a piece of SQL's grammar. */
  private String keyword(int index, Pattern allowed, String complaint) {
    XExpr.Expr operand = operator.getParam(index);
    String word =
        operand.getType() == XExpr.Expr.Type.LITERAL
            ? Scalars.constant(operand.getLiteral()).value().text().toUpperCase(Locale.ROOT)
            : "";
    if (!allowed.matcher(word).matches()) {
      throw XError.BAD_EXPRESSION.error(complaint);
    }
    return word;
  }

  /** An operand of containment. A string is a JSON string here, not the text of a document. */
  private Expression json(XExpr.Expr operand) {
    Expression value = expressions.value(operand);
    JsonValue constant = Expressions.constantJson(value);
    if (constant != null) {
      return Trees.json(constant);
    }
    if (value instanceof Expression.Parameter || value instanceof Expression.Literal) {
      return Trees.extract(Expression.call("json_array", value), "$[0]");
    }
    boolean givesJson =
        switch (operand.getType()) {
          case FUNC_CALL ->
              JSON_FUNCTION
                  .matcher(operand.getFunctionCall().getName().getName().toLowerCase(Locale.ROOT))
                  .matches();
          case OPERATOR ->
              value instanceof Expression.Cast cast && cast.type().kind() == TypeKind.JSON;
          default -> true;
        };
    if (!givesJson) {
      throw XError.BAD_EXPRESSION.error(
          operator.getName().toUpperCase(Locale.ROOT)
              + " expression requires an operand that produces a JSON value.");
    }
    return value;
  }
}
