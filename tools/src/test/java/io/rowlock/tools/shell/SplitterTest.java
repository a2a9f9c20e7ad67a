package io.rowlock.tools.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SplitterTest {
  private static List<String> split(String script) {
    Splitter splitter = new Splitter(() -> SessionSyntax.DEFAULT);
    List<Splitter.Statement> all = new ArrayList<>();
    for (String line : script.lines().toList()) {
      splitter.add(line + "\n");
      for (var statement = splitter.next(); statement != null; statement = splitter.next()) {
        all.add(statement);
      }
    }
    all.addAll(splitter.finish());
    return all.stream().map(statement -> statement.line() + ":" + statement.sql().strip()).toList();
  }

  @Test
  void quotesAndCommentsHideSemicolons() {
    assertThat(
            split("-- a;\nSELECT ';\\';', \";\", `;\\` /* ;\n; */ # ;\n, 1--1;; /*! DO 1 */;DO\n2"))
        .containsExactly(
            "2:SELECT ';\\';', \";\", `;\\` /* ;\n; */ # ;\n, 1--1", "4:/*! DO 1 */", "4:DO\n2");
  }

  @Test
  void procedureEndsAtItsOwnEnd() {
    String procedure = "CREATE PROCEDURE p(begin INT) BEGIN DO CASE 1 WHEN 1 THEN 2 END; DO 2; END";
    assertThat(split(procedure + "; BEGIN; CREATE PROCEDURE q() SELECT begin; DO 3"))
        .containsExactly(
            "1:" + procedure, "1:BEGIN", "1:CREATE PROCEDURE q() SELECT begin", "1:DO 3");
  }

  @Test
  void stringInVersionedCommentMayHoldItsEnd() {
    assertThat(split("/*!50001 DO '*/;' */;DO 2"))
        .containsExactly("1:/*!50001 DO '*/;' */", "1:DO 2");
  }

  @Test
  void delimiterCanBeChanged() {
    assertThat(split("DELIMITER $$\nDO 1; DO a$$\ndelimiter ;\nDO 2\\GDO 3;"))
        .containsExactly("2:DO 1; DO a", "4:DO 2", "4:DO 3");
  }
}
