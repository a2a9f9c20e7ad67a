package io.rowlock.sql.parser;

import static io.rowlock.sql.ast.Expression.call;
import static io.rowlock.sql.ast.Expression.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.ast.ColumnDeclaration.CollationSource;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.error.QueryException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the printed form of a tree does not show. */
class ParserTest {
  @Test
  void aSyntaxErrorQuotesTheRestOfTheTextAndGivesItsLine() {
    assertThatThrownBy(() -> parse("SELECT 1\nFROM WHERE x"))
        .hasMessageStartingWith("You have an error in your SQL syntax;")
        .hasMessageEndingWith("near 'WHERE x' at line 2");
  }

  @Test
  void aSecondStatementCanBeToldFromOtherSyntaxErrors() {
    assertThatExceptionOfType(QueryException.class)
        .isThrownBy(() -> parse("DO 1; DO 2"))
        .satisfies(failure -> assertThat(failure.code()).isEqualTo(SyntaxError.SEVERAL_STATEMENTS));
  }

  @Test
  void onlyQuestionMarksOutsideQuotesAndCommentsAreParameters() {
    assertThat(
            Parser.parse("SELECT ?, '?', `?` /* ? */ LIMIT ? -- ?", Syntax.MYSQL).parameterCount())
        .isEqualTo(2);
  }

  @Test
  void operatorsBindAsInMySql() {
    Expression a = column("a");
    Expression sum = call("+", a, call("*", a, call("^", call("negate", a), a)));
    Expression comparison =
        call("=", a, call("like", call("|", a, call("&", a, call("<<", a, sum))), a));
    assertThat(
            Parser.parseExpression(
                "a OR a XOR a AND NOT a = a | a & a << a + a * -a ^ a LIKE a", Syntax.MYSQL))
        .isEqualTo(call("or", a, call("xor", a, call("and", a, call("not", comparison)))));
  }

  @Test
  void resultColumnsAreNamedAsWritten() {
    Query.Select select =
        (Query.Select) parse("SELECT t.a, COUNT( * ), 'x' 'y', 1  +  2, null, 3 AS b");
    assertThat(select.items())
        .map(item -> ((SelectItem.Single) item).label())
        .containsExactly("a", "COUNT( * )", "xy", "1  +  2", "NULL", "b");
  }

  @Test
  void bareWordsAreValuesOfSystemVariables() {
    assertThat(parse("SET autocommit = ON, GLOBAL collation_server = latin1_bin"))
        .isEqualTo(
            parse("SET SESSION autocommit = 'ON', @@global.collation_server = 'latin1_bin'"));
  }

  @Test
  void aColumnRemembersWhereItsCollationComesFrom() {
    Definition.CreateTable table =
        (Definition.CreateTable)
            parse(
                """
        CREATE TABLE t (a VARCHAR(20000), b CHAR BINARY, c TEXT CHARSET ascii,
          d TEXT NOT NULL COLLATE utf8mb4_bin) CHARSET latin1
        """);
    assertThat(table.columns())
        .extracting(ColumnDeclaration::collationSource, column -> column.type().collation().name())
        .containsExactly(
            tuple(CollationSource.TABLE, "latin1_swedish_ci"),
            tuple(CollationSource.TABLE_BINARY, "latin1_bin"),
            tuple(CollationSource.TYPE, "ascii_general_ci"),
            tuple(CollationSource.TYPE, "utf8mb4_bin"));
  }

  @Test
  void constraintsOnAColumnAreThoseOfItsTable() {
    assertThat(parse("CREATE TABLE t (a SERIAL, b INT KEY CHECK (b > 0) REFERENCES p (x))"))
        .isEqualTo(
            parse(
                """
            CREATE TABLE t (a BIGINT UNSIGNED NOT NULL AUTO_INCREMENT, b INT, UNIQUE (a),
              PRIMARY KEY (b), CHECK (b > 0), FOREIGN KEY (b) REFERENCES p (x))
            """));
  }

  @Test
  void aProcedureKeepsTheTextOfItsBody() {
    String body = "BEGIN SELECT ';' LIMIT n; DO 2; END";
    Definition.CreateProcedure procedure =
        (Definition.CreateProcedure)
            parse("CREATE PROCEDURE p (IN n INT) READS SQL DATA " + body + ";");
    assertThat(procedure.bodyText()).isEqualTo(body);
    assertThat(procedure.body())
        .hasSize(2)
        .isEqualTo(Parser.parseProcedureBody(body, List.of("n"), Syntax.MYSQL));
  }

  @Test
  void cacheParametersKeepTheCaseOfTheirValues() {
    String sql = "CREATE TABLE t (a INT PRIMARY KEY) WITH \"cache_name=Mixed, wrap_key\"";
    Definition.CreateTable table =
        (Definition.CreateTable) Parser.parse(sql, Syntax.THIN).statement();
    assertThat(table.name().name()).isEqualTo(new Name("T", false));
    assertThat(table.options().cacheParameters())
        .isEqualTo(Map.of("CACHE_NAME", "Mixed", "WRAP_KEY", "true"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          LONG         | mediumtext collate utf8mb4_0900_ai_ci | bigint
          REAL         | double                                | float
          TIMESTAMP    | timestamp                             | datetime(6)
          VARCHAR(5)   | varchar(5) collate utf8mb4_0900_ai_ci | varchar(5) collate utf8mb4_0900_bin
          DECIMAL(7,2) | decimal(7,2)                          | decimal(7,2)
          BINARY       | binary(1)                             | longblob
          """)
  void typeNamesFollowTheDialect(String name, String mysql, String thin) {
    assertThat(Parser.parseType(name, Syntax.MYSQL)).hasToString(mysql);
    assertThat(Parser.parseType(name, Syntax.THIN)).hasToString(thin);
  }

  private static Statement parse(String sql) {
    return Parser.parse(sql, Syntax.MYSQL).statement();
  }
}
