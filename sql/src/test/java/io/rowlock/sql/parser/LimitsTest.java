package io.rowlock.sql.parser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.value.ValueError;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Hostile text gets an error, and the deepest text that is accepted can be walked. */
class LimitsTest {
  private static final long STACK_BYTES = 512 << 10;

  /** Text that grows by repeating {@code before} and {@code after} around {@code core}. */
  record Shape(String start, String before, String core, String after) {
    String repeated(int times) {
      return start + before.repeat(times) + core + after.repeat(times);
    }
  }

  static Stream<Shape> shapes() {
    return Stream.of(
        new Shape("SELECT ", "(", "1", ")"),
        new Shape("SELECT ", "f(", "1", ")"),
        new Shape("SELECT ", "NOT ", "1", ""),
        new Shape("SELECT ", "- ", "a", ""),
        new Shape("SELECT ", "@a := ", "1", ""),
        new Shape("SELECT ", "", "1", " + 1"),
        new Shape("SELECT ", "", "1", " IS NOT NULL"),
        new Shape("SELECT ", "", "1", " NOT IN (1)"),
        new Shape("SELECT ", "", "a", " COLLATE utf8mb4_bin"),
        new Shape("SELECT ", "(", "1", " + 1 + 1 + 1)"),
        new Shape("SELECT ", "1 BETWEEN 2 AND ", "3", ""),
        new Shape("SELECT ", "INTERVAL ", "1", " DAY + 1"),
        new Shape("SELECT ", "CASE WHEN 1 THEN ", "1", " END"),
        new Shape("SELECT ", "(SELECT ", "1", ")"),
        new Shape("", "SELECT * FROM (", "SELECT 1", ") t"),
        new Shape("", "WITH c AS (", "SELECT 1", ") SELECT 1"),
        new Shape("", "(", "SELECT 1", " LIMIT 1)"),
        new Shape("", "", "SELECT 1", " UNION SELECT 1 UNION ALL SELECT 1"),
        new Shape("SELECT * FROM ", "", "t", ", t"),
        new Shape("SELECT * FROM ", "", "t", " JOIN t"),
        new Shape("SELECT * FROM ", "t LEFT JOIN ", "t", " ON 1"));
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void depthIsLimitedAndTheDeepestTreeFitsASmallStack(Shape shape) throws Exception {
    FutureTask<Integer> task = new FutureTask<>(() -> deepest(shape));
    new Thread(null, task, "small-stack", STACK_BYTES).start();
    assertThat(task.get()).isBetween(Parser.MAX_DEPTH / 5, Parser.MAX_DEPTH);
  }

  private static int deepest(Shape shape) {
    assertFails(shape.repeated(50_000), SyntaxError.TOO_DEEP);
    for (int times = Parser.MAX_DEPTH + 1; ; times--) {
      Statement statement;
      try {
        statement = parse(shape.repeated(times));
      } catch (QueryException refusal) {
        assertThat(refusal.code()).isEqualTo(SyntaxError.TOO_DEEP);
        continue;
      }
      CorpusTest.assertRoundTrip(statement);
      assertThat(statement).hasSameHashCodeAs(parse(shape.repeated(times)));
      return times;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {" OR 1", " AND 1", ", 1", " UNION ALL SELECT 1"})
  void flatListsMayBeLong(String item) {
    CorpusTest.assertRoundTrip(parse("SELECT 1" + item.repeat(20_000)));
  }

  @Test
  void tokensAreLimited() {
    String full = "DO 1" + ",1".repeat(Parser.MAX_TOKENS / 2 - 1);
    assertThat(((SessionCommand.Do) parse(full)).expressions()).hasSize(Parser.MAX_TOKENS / 2);
    assertFails(full + ";", SyntaxError.TOO_MANY_TOKENS);
  }

  @Test
  void parametersAreLimited() {
    String full = "DO ?" + ",?".repeat(Parser.MAX_PARAMETERS - 1);
    assertThat(Parser.parse(full, Syntax.MYSQL).parameterCount()).isEqualTo(Parser.MAX_PARAMETERS);
    assertFails(full + ",?", SyntaxError.TOO_MANY_PARAMETERS);
    assertFails("DO ?70000", SyntaxError.TOO_MANY_PARAMETERS);
  }

  @Test
  void namesAreLimited() {
    String name = "n".repeat(Parser.MAX_NAME_LENGTH);
    assertThat(parse("USE " + name)).isEqualTo(new SessionCommand.Use(Name.of(name)));
    assertFails("USE n" + name, SyntaxError.NAME_TOO_LONG);
  }

  @Test
  void cacheParametersAreLimited() {
    String start = "CREATE TABLE t (a INT) WITH \"" + "x".repeat(4096);
    assertThat(Parser.parse(start + "\"", Syntax.THIN).statement())
        .isInstanceOf(Definition.CreateTable.class);
    assertThatExceptionOfType(QueryException.class)
        .isThrownBy(() -> Parser.parse(start + "x\"", Syntax.THIN))
        .satisfies(failure -> assertThat(failure.code()).isEqualTo(SyntaxError.NAME_TOO_LONG));
  }

  @Test
  void aNumberOfMillionsOfDigitsIsNotReadExactly() {
    assertFails("DO " + "9".repeat(5_000_000), ValueError.ILLEGAL_VALUE);
  }

  private static Statement parse(String sql) {
    return Parser.parse(sql, Syntax.MYSQL).statement();
  }

  private static void assertFails(String sql, ErrorCode code) {
    assertThatExceptionOfType(QueryException.class)
        .isThrownBy(() -> parse(sql))
        .satisfies(failure -> assertThat(failure.code()).isEqualTo(code));
  }
}
