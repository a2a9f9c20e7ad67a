package io.rowlock.sql.function;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.FixedEnvironment;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.value.Samples;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Runs the scripts beside this class, whose results are MySQL's unless a comment says otherwise. A
 * line is {@code expression => result}, or {@code type <- expression => stored value}. Expressions
 * run twice: over constants, and over the same values in a row.
 */
class ScalarScriptTest {
  private static final String ARROW = "  =>  ";

  /** Functions whose type depends on the value of their first argument. */
  private static final Set<String> TYPED_BY_CONSTANT =
      Set.of(
          "negate",
          "extract",
          "timestampadd",
          "timestampdiff",
          "timediff",
          "timestamp",
          "time",
          "unix_timestamp",
          "convert_tz",
          "now");

  @TestFactory
  Stream<DynamicTest> resultsAreThoseOfMysql() {
    return Stream.of("operators", "numbers", "strings", "times", "json", "assignments")
        .flatMap(ScalarScriptTest::lines)
        .map(
            line ->
                dynamicTest(
                    line,
                    () -> {
                      String source = line.substring(0, line.indexOf(ARROW));
                      assertThat(source + ARROW + run(source, false)).isEqualTo(line);
                      assertThat(source + ARROW + run(source, true))
                          .as("over a row")
                          .isEqualTo(line);
                    }));
  }

  private static Stream<String> lines(String script) {
    try (InputStream in = ScalarScriptTest.class.getResourceAsStream(script + ".txt")) {
      return new String(in.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> !line.isEmpty() && !line.startsWith("#"));
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  private static String run(String source, boolean overRow) {
    String[] parts = source.split(" <- ", 2);
    boolean assigns = parts.length == 2;
    FixedEnvironment env = assigns ? FixedEnvironment.write() : FixedEnvironment.query();
    try {
      List<Value> row = new ArrayList<>();
      Expr expr =
          bind(Parser.parseExpression(parts[parts.length - 1], Syntax.MYSQL), overRow ? row : null);
      SqlType type = assigns ? Parser.parseType(parts[0], Syntax.MYSQL) : expr.type();
      Value value = expr.evaluate(row.toArray(Value[]::new), env);
      if (assigns) {
        value = new ValueAssignment("c", type).convert(value, expr.type(), 1, env);
      }
      assertThat(Samples.conforms(value, type))
          .as("%s is a %s in %s", value, type, source)
          .isTrue();
      String shown = value.isNull() ? "NULL" : (assigns ? "" : category(type) + " ") + show(value);
      return shown.replace("\n", "\\n")
          + (env.warningCodes().isEmpty() ? "" : " warns " + new TreeSet<>(env.warningCodes()));
    } catch (QueryException failure) {
      return "error " + failure.code().number();
    }
  }

  /** With a row, a literal first operand is read from it, so that nothing above it is folded. */
  private static Expr bind(Expression expression, List<Value> row) {
    if (expression instanceof Expression.Literal literal) {
      return new Constant(literal.value(), literal.type());
    }
    List<Expr> args =
        new ArrayList<>(expression.children().stream().map(child -> bind(child, row)).toList());
    if (expression instanceof Expression.Cast cast) {
      return Functions.cast(args.get(0), cast.type());
    }
    String name = ((Expression.Call) expression).name();
    if (row != null
        && args.size() > 0
        && args.get(0) instanceof Constant constant
        && !TYPED_BY_CONSTANT.contains(name)) {
      row.add(constant.value());
      args.set(0, new Parameter(row.size() - 1, constant.type()));
    }
    return Functions.call(name, args).orElseThrow();
  }

  /** A value in the row that is as coercible as a literal. */
  private record Parameter(int index, SqlType type) implements Expr {
    @Override
    public boolean nullable() {
      return true;
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      return row[index];
    }

    @Override
    public Coercibility coercibility() {
      return Coercibility.COERCIBLE;
    }
  }

  private static String category(SqlType type) {
    return switch (type.kind().family()) {
      case INTEGER -> type.unsigned() ? "unsigned" : "integer";
      case REAL -> "double";
      case TEMPORAL -> type.kind().name().toLowerCase(Locale.ROOT);
      default -> type.kind().family().name().toLowerCase(Locale.ROOT);
    };
  }

  private static String show(Value value) {
    if (value instanceof Value.Bytes) {
      return "0x" + HexFormat.of().formatHex(value.bytes());
    }
    return value instanceof Value.Text ? "'" + value.text() + "'" : value.text();
  }
}
