package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Expression.WindowCall;
import io.rowlock.sql.ast.Window;
import io.rowlock.sql.ast.Window.Boundary;
import io.rowlock.sql.ast.Window.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Window functions, and the windows after {@code OVER} and {@code WINDOW}. */
record WindowParser(Tokens in, ExpressionParser expressions) {
  private static final Set<String> CLAUSES =
      ReservedWords.words("PARTITION ORDER ROWS RANGE GROUPS");

  /** One of {@link WindowCall#NAMES}, from its opening bracket on. */
  Expression function(String name) {
    List<Expression> arguments = in.bracketed(() -> arguments(name));
    if (name.equals("nth_value")) {
      in.refuse("FROM LAST", "FROM", "LAST");
      in.accept("FROM", "FIRST");
    }
    in.refuse("IGNORE NULLS", "IGNORE", "NULLS");
    in.accept("RESPECT", "NULLS");
    return new WindowCall(name, arguments, over());
  }

  private List<Expression> arguments(String name) {
    List<Expression> arguments = new ArrayList<>();
    switch (name) {
      case "ntile" -> arguments.add(count());
      case "first_value", "last_value" -> arguments.add(expressions.expression());
      case "nth_value" -> {
        arguments.add(expressions.expression());
        in.expect(",");
        arguments.add(expressions.expression());
      }
      case "lag", "lead" -> {
        arguments.add(expressions.expression());
        if (in.accept(",")) {
          arguments.add(count());
        }
        if (in.accept(",")) {
          arguments.add(expressions.expression());
        }
      }
      default -> {}
    }
    return arguments;
  }

  private Expression count() {
    return in.at(Token.Kind.AT_NAME)
        ? new Expression.UserVariable(in.userVariable())
        : new QueryParser(in).rowCount();
  }

  /** Reads the {@code OVER} that follows an aggregate. */
  Expression windowed(Expression.Aggregate aggregate) {
    if (aggregate.name().equals("group_concat")) {
      throw Tokens.unsupported("group_concat as window function");
    }
    if (aggregate.distinct()) {
      throw Tokens.unsupported("<window function>(DISTINCT ..)");
    }
    return new WindowCall(aggregate.name(), aggregate.arguments(), over());
  }

  /** The {@code WINDOW} clause, if it comes next. */
  List<Window.Named> namedWindows() {
    return in.accept("WINDOW") ? in.commaSeparated(this::namedWindow) : List.of();
  }

  private Window.Named namedWindow() {
    String name = in.identifier();
    in.expect("AS");
    return new Window.Named(name, in.bracketed(this::window));
  }

  private Window over() {
    in.expect("OVER");
    return in.at("(")
        ? in.bracketed(this::window)
        : new Window(in.identifier(), List.of(), List.of(), null);
  }

  private Window window() {
    String base = in.atIdentifier() && !in.atAny(CLAUSES) ? in.identifier() : null;
    List<Expression> partitionBy =
        in.accept("PARTITION", "BY") ? in.commaSeparated(this::partitionKey) : List.of();
    return new Window(base, partitionBy, expressions.orderBy(), in.at(")") ? null : frame());
  }

  /** A direction changes no function's value. */
  private Expression partitionKey() {
    Expression key = expressions.expression();
    in.acceptAny("ASC", "DESC");
    return key;
  }

  private Frame frame() {
    in.refuse("GROUPS", "GROUPS");
    Frame.Unit unit = in.oneOf(Frame.Unit.values());
    boolean hasEnd = in.accept("BETWEEN");
    Boundary start = bound();
    Boundary end = Boundary.CURRENT_ROW;
    if (hasEnd) {
      in.expect("AND");
      end = bound();
    } else if (start.kind().compareTo(Boundary.Kind.CURRENT_ROW) > 0) {
      throw in.unexpected(in.peek(-1));
    }
    in.refuse("EXCLUDE", "EXCLUDE");
    return new Frame(unit, start, end);
  }

  private Boundary bound() {
    if (in.at("UNBOUNDED") || in.at("CURRENT")) {
      return new Boundary(in.oneOf(Boundary.Kind.values()), null, null);
    }
    Expression offset;
    String unit = null;
    if (in.accept("INTERVAL")) {
      offset = expressions.expression();
      unit = new FunctionParser(in, expressions).unitName();
    } else {
      offset = in.peek().isNumber() ? Literals.number(in.next(), false) : in.parameter();
    }
    return new Boundary(
        in.oneOf(new Boundary.Kind[] {Boundary.Kind.PRECEDING, Boundary.Kind.FOLLOWING}),
        offset,
        unit);
  }
}
