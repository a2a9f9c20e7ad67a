package io.rowlock.sql.parser;

import static io.rowlock.sql.ast.Expression.call;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Expression.Column;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.VariableScope;
import io.rowlock.sql.parser.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What stands between operators: literals, columns, variables, brackets and CASE. */
record OperandParser(Tokens in, ExpressionParser expressions) {

  Expression operand() {
    Expression literal = Literals.read(in);
    if (literal != null) {
      return literal;
    }
    if (in.at(Kind.PARAMETER)) {
      return in.parameter();
    }
    if (in.at(Kind.AT_NAME)) {
      String name = in.userVariable();
      return in.accept(":=")
          ? new Expression.AssignVariable(name, expressions.expression())
          : new Expression.UserVariable(name);
    }
    if (in.at("@@")) {
      return systemVariable(in, false);
    }
    if (in.at("(")) {
      return in.atBracketedQuery()
          ? new Expression.Subquery(new QueryParser(in).subquery())
          : brackets();
    }
    if (in.accept("EXISTS")) {
      return new Expression.Exists(new QueryParser(in).subquery());
    }
    if (in.accept("CASE")) {
      return caseExpression();
    }
    FunctionParser functions = new FunctionParser(in, expressions);
    if (FunctionParser.atInterval(in)) {
      return functions.intervalFirst();
    }
    return functions.atFunction() ? functions.function() : jsonAccess(column(in));
  }

  static Column column(Tokens in) {
    Name first = in.name();
    if (!in.accept(".")) {
      return new Column(null, null, first.text());
    }
    Name second = in.nameAfterDot();
    return in.accept(".")
        ? new Column(first, second, in.nameAfterDot().text())
        : new Column(null, first, second.text());
  }

  /** {@code @@[scope.]name}. Only the target of a {@code SET} can be persistent. */
  static Expression.SystemVariable systemVariable(Tokens in, boolean assigned) {
    in.expect("@@");
    VariableScope scope = VariableScope.UNSPECIFIED;
    if (in.peek(1).key().equals(".") && (assigned || !in.peek().key().startsWith("PERSIST"))) {
      scope = scope(in);
      if (scope != VariableScope.UNSPECIFIED) {
        in.expect(".");
      }
    }
    return new Expression.SystemVariable(scope, variableName(in));
  }

  static String variableName(Tokens in) {
    String name = in.nameAfterDot().text();
    return (in.accept(".") ? name + "." + in.nameAfterDot().text() : name).toLowerCase(Locale.ROOT);
  }

  /** The keyword of a scope, if one comes next. */
  static VariableScope scope(Tokens in) {
    VariableScope scope =
        switch (in.peek().key()) {
          case "SESSION", "LOCAL" -> VariableScope.SESSION;
          case "GLOBAL" -> VariableScope.GLOBAL;
          case "PERSIST" -> VariableScope.PERSIST;
          case "PERSIST_ONLY" -> VariableScope.PERSIST_ONLY;
          default -> VariableScope.UNSPECIFIED;
        };
    if (scope != VariableScope.UNSPECIFIED) {
      in.next();
    }
    return scope;
  }

  private Expression brackets() {
    boolean row = in.bracketHolds(0, ",");
    in.expect("(");
    List<Expression> items =
        row ? in.commaSeparated(expressions::expression) : List.of(expressions.grouped());
    in.expect(")");
    return items.size() == 1 ? items.get(0) : new Expression.RowConstructor(items);
  }

  private Expression caseExpression() {
    List<Expression> arguments = new ArrayList<>();
    boolean comparesValue = !in.at("WHEN");
    if (comparesValue) {
      arguments.add(expressions.expression());
    }
    do {
      in.expect("WHEN");
      arguments.add(expressions.expression());
      in.expect("THEN");
      arguments.add(expressions.expression());
    } while (in.at("WHEN"));
    if (in.accept("ELSE")) {
      arguments.add(expressions.expression());
    }
    in.expect("END");
    return new Expression.Call(comparesValue ? "case value" : "case", arguments);
  }

  private Expression jsonAccess(Column column) {
    boolean unquote = in.at("->>");
    if (!in.acceptAny("->", "->>")) {
      return column;
    }
    Expression value =
        expressions.wrapped(call("json_extract", column, Literals.word(in.string())));
    return unquote ? expressions.wrapped(call("json_unquote", value)) : value;
  }
}
