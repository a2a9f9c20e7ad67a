package io.rowlock.sql.parser;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.sql.ast.Syntax;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StatementShapeTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '~',
      textBlock =
          """
      SELECT a, 1 FROM t WHERE b = 2 AND c IN ('x', -3.5) => SELECT a, 1 FROM t WHERE b = ? AND c IN (? , ? ) => 2 x -3.5
      SELECT a FROM t WHERE b BETWEEN 1 AND 2 ORDER BY 1, 2 LIMIT 3, 4 => SELECT a FROM t WHERE b BETWEEN ? AND ? ORDER BY 1, 2 LIMIT 3, 4 => 1 2
      UPDATE t SET a = a - 5, b = 'it''s' WHERE c<7 RETURNING a = 1 => UPDATE t SET a = a - ? , b = ? WHERE c<? RETURNING a = 1 => 5 it's 7
      INSERT INTO t VALUES (1, NULL, _binary 'a', DATE '2020-01-01') => INSERT INTO t VALUES (? , NULL, _binary 'a', DATE '2020-01-01') => 1
      DELETE FROM t WHERE a = 1 AND b IN (SELECT c = 2 FROM u) => DELETE FROM t WHERE a = ? AND b IN (SELECT c = 2 FROM u) => 1
      UPDATE t SET a = 1 WHERE NOT -2 /* = 3 */ => UPDATE t SET a = ? WHERE NOT -2 /* = 3 */ => 1
      """)
  void valuesAreTakenOutAndAllElseStays(String sql, String template, String values) {
    StatementShape shape = StatementShape.of(sql, Syntax.MYSQL);

    assertThat(shape.template()).isEqualToNormalizingWhitespace(template);
    assertThat(shape.literals().stream().map(literal -> literal.value().text()))
        .containsExactly(values.split(" "));
    assertThat(Parser.parse(shape.template(), Syntax.MYSQL).parameterCount())
        .isEqualTo(shape.literals().size());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT 1 FROM t WHERE a = ?",
        "SET @a = 1",
        "CREATE TABLE t (a INT DEFAULT (1))",
        ""
      })
  void otherStatementsHaveNone(String sql) {
    assertThat(StatementShape.of(sql, Syntax.MYSQL)).isNull();
  }
}
