package io.rowlock.query.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares with the real MySQL. Only the Maven profile {@code mysql} runs it. */
class MysqlComparison {
  @TempDir static Path home;
  private static MysqlProcess mysql;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws Exception {
    mysql = new MysqlProcess(home);
  }

  @AfterAll
  static void stop() {
    if (mysql != null) {
      mysql.close();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("io.rowlock.query.script.Script#all")
  void mysqlGivesTheAnswersOfTheScript(Script script) throws IOException {
    assumeTrue(
        mysql.isOwn() || !Set.of("accounts", "variables").contains(script.toString()),
        "it changes the accounts or the settings of a server that others may use");
    try (SqlServer server = mysql.connect()) {
      assertThat(script.run(server)).filteredOn(step -> step.differs() && !step.own()).isEmpty();
    }
  }

  /**
   * Each of {@code random.seeds} seeds makes other tables, and 200 statements. MySQL runs them
   * without secondary indexes, so that its own choice of a plan cannot change an answer.
   */
  @Test
  void randomStatementsGiveMysqlsAnswers() {
    try (SqlServer rowlock = new RowlockServer(folder);
        SqlServer reference = mysql.connect()) {
      List<String> found = new ArrayList<>();
      for (long seed = 0; seed < Long.getLong("random.seeds", 100); seed++) {
        found.addAll(Differences.between(rowlock, reference, RandomSql::withoutIndexes, seed, 200));
      }
      assertThat(found).isEmpty();
    }
  }
}
