package io.rowlock.sql.parser;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.RawBytes;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class SyntaxTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '~',
      textBlock =
          """
          ANSI_QUOTES; "a""b\\" = 'c'; `a"b\\` = 'c'
          NO_BACKSLASH_ESCAPES; concat('a\\', "\\n"); concat('a\\\\', '\\\\n')
          PIPES_AS_CONCAT; 1 + 2 || 3 ^ -4 || 5; 1 + (concat(2, 3) ^ concat(-4, 5))
          HIGH_NOT_PRECEDENCE; NOT 1 BETWEEN 2 AND 3; (NOT 1) BETWEEN 2 AND 3
          REAL_AS_FLOAT; CAST(1 AS REAL); CAST(1 AS FLOAT)
          """)
  void aModeChangesTheTree(SqlMode mode, String text, String meaning) {
    assertThat(Parser.parseExpression(text, SqlMode.syntax(Set.of(mode), CharacterSet.UTF8MB4)))
        .isEqualTo(Parser.parseExpression(meaning, Syntax.STORED));
  }

  @ParameterizedTest
  @EnumSource(names = {"UTF8MB4", "UTF8MB3", "LATIN1", "ASCII", "BINARY"})
  void aBinaryStringHasTheBytesThatWereSent(CharacterSet client) {
    Random random = new Random(1);
    byte[] alphabet =
        "a\u00c3\u00a9\u00f0\u009f\u0098\u0080\u00ed\u00b2\u00ff".getBytes(ISO_8859_1);
    for (int round = 0; round < 2000; round++) {
      byte[] content = new byte[random.nextInt(8)];
      for (int i = 0; i < content.length; i++) {
        content[i] = alphabet[random.nextInt(alphabet.length)];
      }
      assertThat(literal("_binary '" + new String(content, ISO_8859_1) + "'", client).value())
          .isEqualTo(Value.of(content));
    }
  }

  @Test
  void aStringIsBytesOnlyIfItIsNoText() {
    assertThat(literal("'\u00e9'", CharacterSet.LATIN1).value()).isEqualTo(Value.of("é"));
    assertThat(literal("'\u00e9'", CharacterSet.UTF8MB4).value())
        .isEqualTo(Value.of(new byte[] {(byte) 0xE9}));
    assertThatThrownBy(() -> literal("`a\u00e9`", CharacterSet.UTF8MB4))
        .hasMessage("Invalid utf8mb4 character string: 'E9'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT ';' /* ; */ -- ;\n;| SELECT 2;| 'unclosed; SELECT 3",
        "/*!40101 SET @a = 1; */;|DO 1",
        "CREATE DEFINER = a@b PROCEDURE p(a DECIMAL(3, 1)) COMMENT 'x' BEGIN"
            + " SELECT CASE 1 WHEN 1 THEN 2 END; DO 2; END;|BEGIN;|DO 1",
        "CREATE DEFINER = CURRENT_USER() PROCEDURE p() BEGIN END;|DO 1",
        "CREATE PROCEDURE p() SELECT f(1) begin;|DO 1"
      })
  void severalStatementsAreCutAtTheBars(String marked) {
    String sql = marked.replace("|", "");
    List<String> pieces = new ArrayList<>();
    for (int from = 0; from < sql.length(); ) {
      int end = Parser.endOfStatement(sql, from, Syntax.MYSQL);
      pieces.add(sql.substring(from, end));
      from = end;
    }
    assertThat(String.join("|", pieces)).isEqualTo(marked);
  }

  @Test
  void commentsAreNeitherAStatementNorAnEmptyText() {
    assertThat(List.of("-- a", "/*!99999 DO 1 */;", "/*!40101 */"))
        .allMatch(sql -> Parser.holdsOnlyComments(sql, Syntax.MYSQL));
    assertThat(List.of("", " ;", "/*!40101 DO 1 */", "/* open"))
        .noneMatch(sql -> Parser.holdsOnlyComments(sql, Syntax.MYSQL));
  }

  /** Each character of the text stands for one byte. */
  private static Expression.Literal literal(String bytes, CharacterSet client) {
    return (Expression.Literal)
        Parser.parseExpression(
            RawBytes.decode(bytes.getBytes(ISO_8859_1), client), SqlMode.syntax(Set.of(), client));
  }
}
