package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Expression.Call;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Prints one call, in the syntax of its operator if it has one. */
final class CallWriter {
  /** Functions whose own syntax would read their plain arguments as something else. */
  private static final Set<String> SPECIAL_SYNTAX =
      ReservedWords.words(
          "cast convert default values row adddate subdate position current_date current_time current_timestamp localtime localtimestamp");

  private final SqlText out;
  private final ExpressionWriter expressions;
  private final String name;
  private final List<Expression> arguments;
  private final Precedence precedence;

  CallWriter(SqlText out, ExpressionWriter expressions, Call call) {
    this.out = out;
    this.expressions = expressions;
    this.name = call.name();
    this.arguments = call.arguments();
    this.precedence = precedence(call);
  }

  static Precedence precedence(Call call) {
    Precedence infix = Precedence.ofInfix(call.name());
    if (infix != null) {
      return infix;
    }
    return switch (call.name()) {
      case "not" -> Precedence.NOT;
      case "is null", "is true", "is false" -> Precedence.COMPARISON;
      case "between", "in", "like", "regexp", "member of" -> Precedence.PREDICATE;
      case "negate", "~", "binary" -> Precedence.UNARY;
      case "collate" -> Precedence.COLLATE;
      default -> Precedence.OPERAND;
    };
  }

  void write() {
    switch (name) {
      case "not" -> operand("not ", 0, Precedence.NOT);
      case "~", "binary" -> operand(name + " ", 0, Precedence.UNARY);
      case "negate" -> negation();
      case "is null", "is true", "is false" -> {
        operand("", 0, Precedence.COMPARISON);
        out.add(" " + name);
      }
      case "between", "in", "like", "regexp", "member of" -> predicate("");
      case "collate" -> {
        operand("", 0, Precedence.COLLATE);
        out.add(" collate ").add(Collation.named(word(1)).name());
      }
      default -> {
        if (precedence == Precedence.OPERAND) {
          function();
        } else {
          infix();
        }
      }
    }
  }

  private void infix() {
    for (int i = 0; i < arguments.size(); i++) {
      operand(i == 0 ? "" : " " + name + " ", i, i == 0 ? precedence : precedence.tighter());
    }
  }

  private void negation() {
    if (arguments.get(0) instanceof Expression.Literal) {
      // Without brackets, the sign would become part of a number.
      out.add("-");
      expressions.bracketedList(arguments);
    } else {
      operand("- ", 0, Precedence.UNARY);
    }
  }

  void predicate(String negation) {
    operand("", 0, Precedence.BIT_OR);
    out.add(" " + negation + name + " ");
    List<Expression> rest = arguments.subList(1, arguments.size());
    if (name.equals("in") && rest.size() == 1 && rest.get(0) instanceof Expression.Subquery) {
      // Without the plus, this would be the IN that takes any number of rows.
      argument("(+", 1);
      out.add(")");
    } else if (name.equals("in") || name.equals("member of")) {
      expressions.bracketedList(rest);
    } else {
      operand("", 1, Precedence.BIT_OR);
      if (name.equals("between")) {
        operand(" and ", 2, Precedence.BIT_OR);
      } else if (rest.size() > 1) {
        operand(" escape ", 2, Precedence.UNARY);
      }
    }
  }

  private void function() {
    if (name.equals("case") || name.equals("case value")) {
      caseExpression();
      return;
    }
    switch (name) {
      case "convert using" -> {
        argument("convert(", 0);
        out.add(" using ").add(CharacterSet.named(word(1)).sqlName());
      }
      case "date_add", "date_sub" -> {
        argument(name + "(", 0);
        argument(", interval ", 1);
        out.add(" " + unit(2));
      }
      case "json_value returning" -> {
        argument("json_value(", 0);
        argument(", ", 1);
        new LiteralWriter(out.add(" returning "))
            .castType(((Expression.Cast) arguments.get(2)).type());
        fallback(3, " on empty");
        fallback(5, " on error");
      }
      case "extract" -> argument("extract(" + unit(0) + " from ", 1);
      case "timestampadd", "timestampdiff" -> {
        argument(name + "(" + unit(0) + ", ", 1);
        argument(", ", 2);
      }
      default -> plainFunction();
    }
    out.add(")");
  }

  private void fallback(int index, String occasion) {
    if (word(index).equals("DEFAULT")) {
      argument(" default ", index + 1);
      out.add(occasion);
    } else if (word(index).equals("ERROR")) {
      out.add(" error" + occasion);
    }
  }

  private void plainFunction() {
    if (arguments.size() == 2
        && (name.equals("trim") || name.equals("ltrim") || name.equals("rtrim"))) {
      argument(
          name.equals("trim")
              ? "trim(both "
              : name.equals("ltrim") ? "trim(leading " : "trim(trailing ",
          1);
      argument(" from ", 0);
      return;
    }
    String key = name.toUpperCase(Locale.ROOT);
    boolean callable =
        !ReservedWords.contains(key, Syntax.MYSQL)
            || FunctionParser.RESERVED_FUNCTIONS.contains(key);
    boolean special = SPECIAL_SYNTAX.contains(name) || Expression.Aggregate.NAMES.contains(name);
    int dot = name.indexOf('.');
    if (dot >= 0) {
      out.name(name.substring(0, dot)).add(".").name(name.substring(dot + 1));
    } else if (callable && !special) {
      expressions.wordOrName(name);
    } else {
      out.name(name);
    }
    out.add("(").list("", arguments, expressions::write);
  }

  private void caseExpression() {
    out.add("case");
    int next = 0;
    if (name.equals("case value")) {
      argument(" ", next++);
    }
    for (; next + 1 < arguments.size(); next += 2) {
      argument(" when ", next);
      argument(" then ", next + 1);
    }
    if (next < arguments.size()) {
      argument(" else ", next);
    }
    out.add(" end");
  }

  private void argument(String prefix, int index) {
    expressions.clause(prefix, arguments.get(index));
  }

  private void operand(String prefix, int index, Precedence floor) {
    out.add(prefix);
    expressions.operand(arguments.get(index), floor);
  }

  String unit(int index) {
    String unit = word(index).toUpperCase(Locale.ROOT);
    if (!FunctionParser.INTERVAL_UNITS.contains(unit)) {
      throw new IllegalArgumentException("Not a unit of time: " + unit);
    }
    return unit.toLowerCase(Locale.ROOT);
  }

  private String word(int index) {
    return ((Expression.Literal) arguments.get(index)).value().text();
  }
}
