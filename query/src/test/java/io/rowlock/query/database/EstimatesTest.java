package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.sql.value.Value;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The planner learns the data from the trees themselves, with no ANALYZE TABLE. */
class EstimatesTest {
  private static final int ROWS = 20_000;

  @TempDir static Path folder;
  private static TestDatabase database;
  private static TestDatabase.Client client;

  /** Nearly all rows have a = 0 and b = 0. Any other value of either is in 20 rows. */
  @BeforeAll
  static void open() {
    database = new TestDatabase(folder);
    client = database.connect();
    client.run("CREATE TABLE t (id INT PRIMARY KEY, a INT, b INT, c INT, KEY (a), KEY (b))");
    client.run(
        IntStream.range(0, ROWS)
            .mapToObj(
                id ->
                    "(%d, %d, %d, %d)"
                        .formatted(
                            id,
                            id % 1000 < 9 ? id % 1000 : 0,
                            id % 1000 > 990 ? 1000 - id % 1000 : 0,
                            id % 4))
            .collect(Collectors.joining(", ", "INSERT INTO t VALUES ", "")));
  }

  @AfterAll
  static void close() {
    database.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a = 0",
        "a = 3",
        "a <> 0",
        "id < 5000",
        "b IN (1, 2, 3)",
        "c = 1",
        "id > 300 AND c < 3"
      })
  void anEstimateIsWithinAFactorOfTwo(String condition) {
    double real = Double.parseDouble(client.query("SELECT COUNT(*) FROM t WHERE " + condition));
    Value[] row = client.run("EXPLAIN SELECT * FROM t WHERE " + condition).rowSets().get(0).get(0);
    double estimate = Double.parseDouble(row[8].text()) * Double.parseDouble(row[9].text()) / 100;
    assertThat(estimate).isBetween(real / 2, real * 2);
  }

  @Test
  void thePartnersOfARowThatAKeyNamesAreCounted() {
    String sql = "EXPLAIN SELECT p.c FROM t k JOIN t p ON p.a = k.a WHERE k.id = ";
    assertThat(client.run(sql + 3).rowSets().get(0).get(1)[3].text()).isEqualTo("ref");
    assertThat(client.run(sql + 500).rowSets().get(0).get(1)[3].text()).isEqualTo("ALL");
  }

  @Test
  void explainAnalyzeAddsWhatReallyHappened() {
    assertThat(
            client.query(
                "EXPLAIN ANALYZE SELECT p.c FROM t k JOIN t p ON p.id = k.id + 1 WHERE k.a = 3"))
        .containsPattern("on k using a.*actual time=[0-9.]+ ms rows=20 loops=1\\)")
        .containsPattern("on p using PRIMARY.* rows=20 loops=20\\)");
    assertThatThrownBy(() -> client.run("EXPLAIN ANALYZE DELETE FROM t"))
        .hasMessageContaining("of a write");
  }

  /** A statement that read thousands of rows would start again on a worker, and be counted. */
  @Test
  void aKeptPlanGivesWayToAnotherWhenItsArgumentsAreSkewed() {
    String sql = "SELECT COUNT(c) FROM t WHERE a = ? AND b = ?";
    client.run(sql, Value.of(1), Value.of(0));
    long before = repeats();
    for (int i = 0; i < 12; i++) {
      Value rare = Value.of(1 + i % 8);
      Value[] arguments =
          i / 3 % 2 == 0 ? new Value[] {rare, Value.of(0)} : new Value[] {Value.of(0), rare};
      assertThat(client.run(sql, arguments).text()).isEqualTo("20");
    }
    assertThat(repeats()).isEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
      BIGINT # (-9223372036854775808), (-256), (-1), (0), (255), (9223372036854775807)
      BIGINT UNSIGNED # (0), (9223372036854775808), (18446744073709551615)
      DECIMAL(40,20) # (-12345678901234567890.5), (-0.00000000000000000001), (0), (10), (100.01), (1.12345678901234567891)
      DATE # ('0001-01-01'), ('2024-02-29'), ('9999-12-31')
      DATETIME(6) # ('1000-01-01'), ('2024-02-29 23:59:59.999999')
      TIMESTAMP(3) # ('1970-01-02'), ('2030-06-01 01:02:03.456')
      TIME(2) # ('-838:59:59'), ('-00:00:00.01'), ('12:00:00.5')
      YEAR # (0), (1901), (2155)
      BIT(9) # (0), (257)
      ENUM('z', 'a') # ('a'), ('z')
      SET('z', 'a') # (''), ('a'), ('z,a')
      """)
  void anIndexAloneGivesTheValuesOfTheRows(String type, String values) {
    client.run("DROP TABLE IF EXISTS v");
    client.run(
        "CREATE TABLE v (id INT AUTO_INCREMENT PRIMARY KEY, s VARCHAR(5) DEFAULT 'é', x "
            + type
            + ", KEY up (s, x), KEY down (s DESC, x DESC))");
    client.run("INSERT INTO v (x) VALUES (NULL), " + values);
    String sql = "SELECT id, x, CONCAT(x), x + 0 FROM v %s WHERE s = 'e' ORDER BY id + 0";
    for (String index : List.of("up", "down")) {
      assertThat(client.query(sql.formatted("FORCE INDEX (" + index + ")")))
          .isEqualTo(client.query(sql.formatted("USE INDEX ()")));
    }
  }

  @Test
  void groupsOfTextAreCountedInTheirIndex() {
    client.run("CREATE TABLE w (id INT PRIMARY KEY, n INT, s VARCHAR(5), KEY ns (n, s))");
    client.run(
        "INSERT INTO w SELECT id, c % 2, ELT(1 + id % 5, 'a', 'A', 'b', 'ab') FROM t WHERE id < 1000");
    String sql =
        "SELECT n, LOWER(s), COUNT(*), SUM(id) FROM w %s WHERE id %% 7 > 0 GROUP BY n, s ORDER BY n, s";

    assertThat(client.query("EXPLAIN FORMAT=TREE " + sql.formatted(""))).contains("using ns");
    assertThat(client.query(sql.formatted("")))
        .isEqualTo(client.query(sql.formatted("USE INDEX ()")));
    client.run(
        "CREATE TABLE x (s VARCHAR(5), n INT, KEY sn (s, n)) SELECT 'a' s, 1 n UNION SELECT 'A', 2");
    assertThat(
            client.query(
                "SELECT s, n, COUNT(*) FROM x FORCE INDEX (sn) GROUP BY s, n ORDER BY s, n"))
        .isEqualTo("a, 1, 1 | A, 2, 1");
    assertThat(
            client.query(
                "SELECT SUM(ASCII(s)) FROM w FORCE INDEX (ns) GROUP BY n, s ORDER BY n, s"))
        .isEqualTo(
            client.query("SELECT SUM(ASCII(s)) FROM w USE INDEX () GROUP BY n, s ORDER BY n, s"));
  }

  private static long repeats() {
    return database.opened().transactions().counts().repeatedAttempts();
  }
}
