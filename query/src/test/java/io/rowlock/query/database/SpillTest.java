package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.sql.value.Value;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Work that passes its memory budget goes to temporary files, and gives the same answers. */
class SpillTest {
  @TempDir static Path folder;
  private static TestDatabase roomy;
  private static TestDatabase tight;

  @BeforeAll
  static void open() {
    roomy = new TestDatabase(folder.resolve("roomy"));
    tight =
        new TestDatabase(
            folder.resolve("tight"),
            options ->
                new DatabaseOptions(
                    options.temporaryFolder(),
                    options.transactionBytes(),
                    1,
                    options.requestBytes(),
                    options.rootPassword(),
                    options.clock()));
    for (TestDatabase database : List.of(roomy, tight)) {
      TestDatabase.Client client = database.connect();
      client.run("CREATE TABLE t (id INT PRIMARY KEY, k INT, s VARCHAR(200))");
      client.run("INSERT INTO t VALUES (0, 0, 'x')");
      for (int rows = 1; rows < 8192; rows *= 2) {
        client.run(
            "INSERT INTO t SELECT id + ?1, CRC32(id + ?1) % 5000, REPEAT(MD5(id), 5) FROM t",
            Value.of(rows));
      }
    }
  }

  @AfterAll
  static void close() {
    roomy.close();
    tight.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT id, s FROM t ORDER BY s DESC, k",
        "SELECT k, COUNT(*), SUM(id), MAX(s) FROM t GROUP BY k",
        "SELECT id % 7, GROUP_CONCAT(s), JSON_ARRAYAGG(k) FROM t GROUP BY 1",
        "SELECT id % 500, COUNT(DISTINCT s), GROUP_CONCAT(s ORDER BY k, id) FROM t GROUP BY 1",
        "SELECT COUNT(DISTINCT s) FROM t",
        "SELECT DISTINCT s FROM t",
        "SELECT s FROM t UNION SELECT k FROM t",
        "SELECT a.id, b.id, b.s FROM t a LEFT JOIN t b ON b.k = a.k + 1",
        "SELECT id FROM t WHERE s NOT IN (SELECT s FROM t WHERE k < 4000)",
        "SELECT id, MIN(s) OVER (ORDER BY id ROWS 3000 PRECEDING), LAG(s, 9) OVER (ORDER BY k, id) FROM t",
        "SELECT s, k % 2 FROM t EXCEPT ALL SELECT s, id % 2 FROM t",
        "SELECT s FROM t INTERSECT SELECT s FROM t WHERE k < 2000 INTERSECT SELECT s FROM t WHERE id > 99",
        "SELECT k % 3, s, COUNT(DISTINCT k) FROM t GROUP BY 1, 2 WITH ROLLUP",
        "WITH RECURSIVE c (n, s) AS (SELECT id, s FROM t UNION SELECT n DIV 8, s FROM c) SELECT * FROM c",
        "SELECT * FROM t FOR UPDATE"
      })
  void spillsAndGivesTheSameRows(String sql) throws IOException {
    // It is made when the first file is, and the files have no names.
    Path temporary = folder.resolve("tight/tmp");
    Files.deleteIfExists(temporary);

    assertThat(rowsOf(tight, sql)).isNotEmpty().isEqualTo(rowsOf(roomy, sql));
    assertThat(temporary).isEmptyDirectory();
    assertThat(folder.resolve("roomy/tmp")).doesNotExist();
  }

  private static List<String> rowsOf(TestDatabase database, String sql) {
    try (TestDatabase.Client client = database.connect()) {
      client.run("SET group_concat_max_len = 1000000");
      Stream<String> rows = client.run(sql).rowSets().get(0).stream().map(Arrays::toString);
      return (sql.endsWith("DESC, k") ? rows : rows.sorted()).toList();
    }
  }
}
