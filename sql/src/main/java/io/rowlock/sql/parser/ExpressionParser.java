package io.rowlock.sql.parser;

import static io.rowlock.sql.ast.Expression.call;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Expression.Quantified;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.value.Collation;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Operators, by precedence climbing. {@link OperandParser} reads what stands between them. */
record ExpressionParser(Tokens in) {
  private static final Set<String> NEGATABLE =
      ReservedWords.words("IN BETWEEN LIKE ILIKE REGEXP RLIKE");

  Expression expression() {
    return child(Precedence.OR);
  }

  /** An expression, or the bare {@code DEFAULT} that may be assigned. */
  Expression expressionOrDefault() {
    if (!in.at("DEFAULT", "(") && in.accept("DEFAULT")) {
      return new Expression.Default(null);
    }
    return expression();
  }

  /** An expression with no operator looser than {@code floor}, one level down the tree. */
  Expression child(Precedence floor) {
    return climb(floor, 1);
  }

  /** An expression in brackets, which add no level to the tree. */
  Expression grouped() {
    return climb(Precedence.OR, 0);
  }

  /** {@code keyword expression}, if it comes next. */
  @Nullable Expression clause(String keyword) {
    return in.accept(keyword) ? expression() : null;
  }

  List<Ordering> orderBy() {
    return in.accept("ORDER", "BY") ? in.commaSeparated(this::ordering) : List.of();
  }

  private Ordering ordering() {
    Expression expression = expression();
    boolean descending = !in.accept("ASC") && in.accept("DESC");
    if (in.accept("NULLS", "FIRST")) {
      return new Ordering(expression, descending, true);
    }
    return new Ordering(expression, descending, !in.accept("NULLS", "LAST") && !descending);
  }

  private Expression climb(Precedence floor, int levels) {
    int mark = in.nesting.enter(levels);
    Expression left = prefixed(floor);
    for (Precedence next = nextOperator();
        next != null && !next.looserThan(floor);
        next = nextOperator()) {
      in.nesting.wrap();
      left = applyOperator(left, next);
    }
    in.nesting.leave(levels, mark);
    return left;
  }

  private Expression prefixed(Precedence floor) {
    boolean highNot = in.has(Syntax.Feature.HIGH_NOT_PRECEDENCE);
    if (!highNot && !Precedence.NOT.looserThan(floor) && in.accept("NOT")) {
      return call("not", child(Precedence.NOT));
    }
    if (in.at("-") && in.peek(1).isNumber()) {
      in.next();
      return Literals.number(in.next(), true);
    }
    if (in.accept("+")) {
      return child(Precedence.UNARY);
    }
    String name =
        switch (in.peek().key()) {
          case "-" -> "negate";
          case "~" -> "~";
          case "!" -> "not";
          case "NOT" -> highNot ? "not" : null;
          case "BINARY" -> in.thin() ? null : "binary";
          default -> null;
        };
    if (name == null) {
      return new OperandParser(in, this).operand();
    }
    in.next();
    return call(name, child(Precedence.UNARY));
  }

  /** The precedence of the operator that comes next, if one does. */
  private @Nullable Precedence nextOperator() {
    String key = in.peek().key();
    return switch (key) {
      case "", ",", ")" -> null;
      case "IS" -> Precedence.COMPARISON;
      case "IN", "BETWEEN", "LIKE", "REGEXP", "RLIKE" -> Precedence.PREDICATE;
      case "ILIKE" -> in.thin() ? Precedence.PREDICATE : null;
      case "NOT" -> NEGATABLE.contains(in.peek(1).key()) ? Precedence.PREDICATE : null;
      case "MEMBER" -> in.at("MEMBER", "OF") ? Precedence.PREDICATE : null;
      case "SOUNDS" -> in.at("SOUNDS", "LIKE") ? Precedence.PREDICATE : null;
      case "COLLATE" -> Precedence.COLLATE;
      case "::" -> in.thin() ? Precedence.COLLATE : null;
      case "||" ->
          in.thin() ? Precedence.BIT_OR : pipesConcatenate() ? Precedence.CONCAT : Precedence.OR;
      default -> Precedence.ofInfix(infixName());
    };
  }

  private boolean pipesConcatenate() {
    return in.has(Syntax.Feature.PIPES_AS_CONCAT);
  }

  private String infixName() {
    String key = in.peek().key();
    return switch (key) {
      case "||" -> pipesConcatenate() ? "concat" : "or";
      case "&&" -> "and";
      case "!=" -> "<>";
      case "MOD" -> "%";
      default -> key.toLowerCase(Locale.ROOT);
    };
  }

  private Expression applyOperator(Expression left, Precedence precedence) {
    if (precedence == Precedence.PREDICATE) {
      boolean negated = in.accept("NOT");
      return negateIf(negated, predicate(left));
    }
    if (in.accept("IS")) {
      boolean negated = in.accept("NOT");
      if (in.thin() && in.accept("DISTINCT", "FROM")) {
        return negateIf(!negated, call("<=>", left, child(Precedence.PREDICATE)));
      }
      return negateIf(negated, call(truthTest(), left));
    }
    if (in.accept("COLLATE")) {
      return call("collate", left, Literals.word(Collation.named(in.wordOrString()).name()));
    }
    if (in.accept("::")) {
      return new Expression.Cast(left, new TypeParser(in).castType());
    }
    return infix(left, precedence);
  }

  private Expression infix(Expression left, Precedence precedence) {
    String name = infixName();
    in.next();
    if (precedence == Precedence.COMPARISON && !name.equals("<=>") && atQuantifier()) {
      boolean all = in.next().key().equals("ALL");
      return new Quantified(
          left,
          name,
          all ? Quantified.Quantifier.ALL : Quantified.Quantifier.ANY,
          new QueryParser(in).subquery());
    }
    if (precedence == Precedence.SUM && FunctionParser.atInterval(in)) {
      return new FunctionParser(in, this).shifted(name.equals("+") ? "date_add" : "date_sub", left);
    }
    List<Expression> operands = new ArrayList<>(List.of(left, child(precedence.tighter())));
    boolean flat = name.equals("and") || name.equals("or") || name.equals("concat");
    while (flat && nextOperator() == precedence && infixName().equals(name)) {
      in.next();
      operands.add(child(precedence.tighter()));
    }
    return new Expression.Call(name, operands);
  }

  private boolean atQuantifier() {
    return in.at("ALL", "(") || in.at("ANY", "(") || in.at("SOME", "(");
  }

  private String truthTest() {
    if (in.acceptAny("NULL", "UNKNOWN")) {
      return "is null";
    }
    if (in.accept("TRUE")) {
      return "is true";
    }
    in.expect("FALSE");
    return "is false";
  }

  private Expression predicate(Expression left) {
    Token operator = in.next();
    return switch (operator.key()) {
      case "IN" -> membership(left);
      case "BETWEEN" -> {
        Expression low = child(Precedence.BIT_OR);
        in.expect("AND");
        yield call("between", left, low, child(Precedence.PREDICATE));
      }
      case "LIKE" -> like(left, child(Precedence.BIT_OR));
      case "ILIKE" -> wrapped(like(call("lower", left), call("lower", child(Precedence.BIT_OR))));
      case "MEMBER" -> {
        in.expect("OF");
        yield call("member of", left, in.bracketed(this::expression));
      }
      case "SOUNDS" -> {
        in.expect("LIKE");
        yield wrapped(call("=", call("soundex", left), call("soundex", child(Precedence.BIT_OR))));
      }
      default -> call("regexp", left, child(Precedence.BIT_OR));
    };
  }

  private Expression membership(Expression left) {
    if (in.atBracketedQuery()) {
      return new Quantified(left, "=", Quantified.Quantifier.ANY, new QueryParser(in).subquery());
    }
    List<Expression> arguments = in.bracketedList(this::expression);
    arguments.add(0, left);
    return new Expression.Call("in", arguments);
  }

  private Expression like(Expression text, Expression pattern) {
    return in.accept("ESCAPE")
        ? call("like", text, pattern, child(Precedence.UNARY))
        : call("like", text, pattern);
  }

  private Expression negateIf(boolean negated, Expression condition) {
    return negated ? wrapped(call("not", condition)) : condition;
  }

  /** Accounts for a node that has one more level than the text had. */
  Expression wrapped(Expression expression) {
    in.nesting.wrap();
    return expression;
  }
}
