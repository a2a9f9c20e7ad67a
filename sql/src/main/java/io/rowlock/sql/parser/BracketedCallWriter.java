package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Expression.Call;
import java.util.List;
import java.util.Map;

/** Prints one call in MySQL's {@link Notation}, where an operator brings its own brackets. */
record BracketedCallWriter(SqlText out, ExpressionWriter expressions) {
  /** The names under which MySQL prints functions that have several. */
  private static final Map<String, String> USUAL_NAMES =
      Map.of(
          "substring", "substr",
          "mid", "substr",
          "lcase", "lower",
          "ucase", "upper",
          "ceil", "ceiling",
          "power", "pow",
          "character_length", "char_length",
          "octet_length", "length",
          "regexp", "regexp_like");

  void write(Call call) {
    List<Expression> arguments = call.arguments();
    String name = call.name();
    switch (name) {
      case "not" -> negation(arguments.get(0));
      case "negate", "~" -> expressions.bracketed(name.equals("~") ? "~(" : "-(", arguments.get(0));
      case "div" -> infix(arguments, " DIV ");
      case "date_add", "date_sub" -> {
        out.add("(");
        expressions.operand(arguments.get(0), Precedence.OPERAND);
        out.add(name.equals("date_add") ? " + interval " : " - interval ");
        expressions.operand(arguments.get(1), Precedence.OPERAND);
        out.add(" " + new CallWriter(out, expressions, call).unit(2) + ")");
      }
      default -> {
        Call usual = new Call(USUAL_NAMES.getOrDefault(name, name), arguments);
        boolean brackets =
            CallWriter.precedence(usual) != Precedence.OPERAND
                || name.equals("case")
                || name.equals("case value");
        out.addIf(brackets, "(");
        new CallWriter(out, expressions, usual).write();
        out.addIf(brackets, ")");
      }
    }
  }

  private void negation(Expression operand) {
    out.add("(");
    if (operand instanceof Call call && call.name().matches("is null|is true|is false")) {
      expressions.operand(call.arguments().get(0), Precedence.OPERAND);
      out.add(" " + call.name().replace("is", "is not"));
    } else if (operand instanceof Call call && call.name().matches("in|between")) {
      new CallWriter(out, expressions, call).predicate("not ");
    } else {
      expressions.bracketed("not(", operand);
    }
    out.add(")");
  }

  private void infix(List<Expression> operands, String operator) {
    out.add("(");
    expressions.operand(operands.get(0), Precedence.OPERAND);
    out.add(operator);
    expressions.operand(operands.get(1), Precedence.OPERAND);
    out.add(")");
  }
}
