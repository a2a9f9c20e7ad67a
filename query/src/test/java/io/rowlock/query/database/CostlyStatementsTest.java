package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.sql.error.QueryException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Statements that are short to write and costly to run get a quick error or a bounded run. */
class CostlyStatementsTest {
  @TempDir static Path folder;
  private static TestDatabase database;
  private static TestDatabase.Client client;

  @BeforeAll
  static void open() {
    database = new TestDatabase(folder);
    client = database.connect();
    client.run("CREATE TABLE t (id INT PRIMARY KEY, a INT, s TEXT, KEY (a))");
    client.run("INSERT INTO t VALUES (1, 1, 'x'), (2, 70000, 'y')");
  }

  @AfterAll
  static void close() {
    database.close();
  }

  @Test
  void hugeListsAndChainsRun() {
    assertThat(
            client.query(
                "SELECT id FROM t WHERE a IN (" + join(100_000, i -> "" + (i + 5), ",") + ")"))
        .isEqualTo("2");
    assertThat(client.query("SELECT id FROM t WHERE " + join(20_000, i -> "a = " + i, " OR ")))
        .isEqualTo("1");
    assertThat(client.query("SELECT id FROM t WHERE " + join(20_000, i -> "a > " + i, " AND ")))
        .isEqualTo("2");
    assertThat(
            client.query(
                "SELECT id FROM t WHERE (id, a) IN ("
                    + join(20_000, i -> "(" + i + "," + i + ")", ",")
                    + ")"))
        .isEqualTo("1");
    assertThat(
            client.query(
                "SELECT COUNT(*) FROM ("
                    + join(10_000, i -> "SELECT " + i + " n", " UNION ALL ")
                    + ") x"))
        .isEqualTo("10000");
  }

  @Test
  void commonTablesThatMultiplyAreRefused() {
    String doubling =
        join(
            40,
            i ->
                "c" + (i + 1) + " AS (SELECT * FROM c" + i + " UNION ALL SELECT * FROM c" + i + ")",
            ",");
    assertFails("WITH c0 AS (SELECT 1), " + doubling + " SELECT * FROM c40", 1116);
    assertFails(
        "WITH c AS (SELECT 1 FROM t WHERE a IN ("
            + join(20_000, i -> "1", ",")
            + ")) "
            + join(900, i -> "SELECT * FROM c", " UNION "),
        1436);
    assertFails(
        "WITH c0 AS (SELECT a FROM t), "
            + join(40, i -> "c" + (i + 1) + " AS (SELECT a + a a FROM c" + i + ")", ",")
            + " SELECT * FROM c40",
        1436);
    assertFails(join(50_000, i -> "SELECT (SELECT 1)", " UNION ALL "), 1436);
  }

  @Test
  void viewsNestOnlySoDeep() {
    client.run("CREATE VIEW v0 AS SELECT a FROM t");
    int depth = 0;
    while (depth < 64) {
      client.run("CREATE VIEW v" + (depth + 1) + " AS SELECT DISTINCT a + 1 a FROM v" + depth++);
    }
    assertThat(client.query("SELECT MIN(a) FROM v63")).isEqualTo("64");
    assertFails("SELECT * FROM v64", 1436);
  }

  @Test
  void hugeStringsThatAreHeldTogetherAreRefused() {
    String huge = "REPEAT(REPEAT(s, 1000), 20000)";
    assertThat(
            client.query(
                "SELECT LENGTH("
                    + "LEFT(".repeat(5)
                    + huge
                    + ", 19000000)".repeat(5)
                    + ") FROM t LIMIT 1"))
        .isEqualTo("19000000");
    assertFails(
        "SELECT " + ("STRCMP(" + huge + ", ").repeat(45) + "1" + ")".repeat(45) + " FROM t", 1301);
    assertFails(
        "SELECT " + ("(" + huge + " = ").repeat(45) + "s" + ")".repeat(45) + " FROM t", 1301);
    client.run(
        "CREATE TABLE g (s TEXT, v LONGTEXT AS ("
            + ("STRCMP(" + huge + ", ").repeat(45)
            + "1"
            + ")".repeat(45)
            + "))");
    assertFails("INSERT INTO g (s) VALUES ('x')", 1301);
    assertFails("SELECT " + join(500, i -> huge, ",") + " FROM t", 1301);
  }

  @Test
  void anEndlessJoinLeavesTheSessionsThreadFreeAndCanBeStopped() {
    String endless = "SELECT COUNT(*) FROM " + join(60, i -> "t t" + i, ",");
    try (TestDatabase.Client other = database.connect()) {
      CompletableFuture<?> running = other.start(endless);
      Awaitility.await()
          .until(
              () -> {
                client.run("KILL QUERY " + other.id());
                return running.isDone();
              });
      assertThatThrownBy(() -> TestDatabase.join(running))
          .hasMessage("Query execution was interrupted");

      other.run("SET max_execution_time = 50");
      assertThatThrownBy(() -> other.run(endless))
          .hasMessageContaining("maximum statement execution time");
      assertThatThrownBy(() -> other.run(endless.replace("COUNT(*)", "t0.a")))
          .hasMessageContaining("maximum statement execution time");
    }
  }

  private static String join(int count, IntFunction<String> item, String separator) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }

  private static void assertFails(String sql, int error) {
    assertThatThrownBy(() -> client.run(sql))
        .isInstanceOfSatisfying(
            QueryException.class,
            failure ->
                assertThat(failure.code().number()).as(failure.getMessage()).isEqualTo(error));
  }
}
