package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.rowlock.query.result.Rows;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A statement that comes again may get its earlier plan. That must never show. */
class PlanCacheTest {
  /** From the third run on, a plan is reused. */
  private static final int RUNS = 4;

  private static final List<String> STATEMENTS =
      List.of(
          "SELECT * FROM t WHERE id = ?",
          "SELECT id, n + ? FROM t WHERE n > ? AND s <> ? ORDER BY id",
          "SELECT id FROM t WHERE n = ? ORDER BY id LIMIT 3 FOR UPDATE",
          "SELECT id FROM t WHERE n BETWEEN ? AND ? ORDER BY s, id LIMIT 2 FOR UPDATE SKIP LOCKED",
          "SELECT id FROM t WHERE s = ? OR s = concat(?) ORDER BY id",
          "SELECT id FROM t WHERE s LIKE ? ORDER BY id",
          "SELECT id FROM t WHERE e = ? ORDER BY e, id",
          "SELECT id FROM t WHERE d = ? OR NOT (d < ?) ORDER BY d, id",
          "SELECT id FROM t WHERE j->>'$.k' = ? ORDER BY id",
          "SELECT id FROM t WHERE j->'$.k' >= ? ORDER BY id",
          "SELECT id FROM t WHERE id IN (?, 3) ORDER BY id DESC",
          "SELECT round(n / 7, ?), repeat('x', ?) FROM t WHERE id = 2",
          "SELECT id FROM t ORDER BY id LIMIT ?",
          "INSERT INTO t (n, s) VALUES (?, ?), (1, ?)",
          "INSERT IGNORE INTO t (id, n, d, e) VALUES (?, ?, ?, ?)",
          "INSERT INTO t (id, n) VALUES (?, 0) ON DUPLICATE KEY UPDATE n = n - ? RETURNING id, n",
          "REPLACE INTO t (id, s) VALUES (?, ?)",
          "UPDATE t SET n = n + ?, s = ? WHERE id = ?",
          "UPDATE t SET j = json_set(ifnull(j, '{}'), '$.k', ?) WHERE id < ?",
          "UPDATE t SET j = json_insert(json_set(j, '$.k', ?), '$.m', ?) WHERE id >= ?",
          "DELETE FROM t WHERE n = ? ORDER BY id LIMIT 1");

  @TempDir Path folder;

  @Test
  void keptPlansAnswerAsFreshOnesDo() {
    try (TestDatabase one = new TestDatabase(folder.resolve("kept"));
        TestDatabase other = new TestDatabase(folder.resolve("fresh"))) {
      TestDatabase.Client kept = one.connect();
      TestDatabase.Client fresh = other.connect();
      String table =
          "CREATE TABLE t (id INT PRIMARY KEY AUTO_INCREMENT, n BIGINT, s VARCHAR(4), d DATE,"
              + " e ENUM('a', 'b'), j JSON, KEY (n), KEY (s), KEY (e), KEY (d))";
      kept.run(table);
      fresh.run(table);
      Random random = new Random(6);
      for (int i = 0; i < 4000; i++) {
        String sql = STATEMENTS.get(random.nextInt(STATEMENTS.size()));
        Value[] arguments =
            sql.chars().filter(c -> c == '?').mapToObj(c -> sample(random)).toArray(Value[]::new);
        // Text that has not been seen gives a tree that has no plan.
        assertThat(answer(kept, sql, arguments))
            .as("%s with %s", sql, List.of(arguments))
            .isEqualTo(answer(fresh, "/* " + i + " */" + sql, arguments));
      }
      assertThat(kept.query("SELECT * FROM t"))
          .isNotEmpty()
          .isEqualTo(fresh.query("SELECT * FROM t"));
    }
  }

  @Test
  void aPlanFollowsTheSchemaTheDefinitionAndThePrivileges() {
    try (TestDatabase database = new TestDatabase(folder)) {
      TestDatabase.Client root = database.connect();
      root.run("CREATE TABLE t (id INT PRIMARY KEY)");
      root.run("INSERT INTO t VALUES (1)");
      root.run("CREATE DATABASE other");
      root.run("CREATE TABLE other.t AS SELECT 2 AS id");
      root.run("CREATE USER reader");
      root.run("GRANT SELECT ON test.t TO reader");
      TestDatabase.Client reader = database.connect("reader", "");
      reader.run("USE test");
      String sql = "SELECT * FROM t WHERE id > 0";

      repeat(() -> assertThat(root.query(sql)).isEqualTo("1"));
      root.run("USE other");
      assertThat(root.query(sql)).isEqualTo("2");
      root.run("ALTER TABLE t ADD n INT DEFAULT 7");
      assertThat(root.query(sql)).isEqualTo("2, 7");

      repeat(() -> assertThat(reader.query(sql)).isEqualTo("1"));
      root.run("REVOKE SELECT ON test.t FROM reader");
      assertThatThrownBy(() -> reader.query(sql)).hasMessageContaining("denied");
    }
  }

  @Test
  void aPlanHoldsNothingOfTheSessionOrTheClock() {
    try (TestDatabase database = new TestDatabase(folder)) {
      TestDatabase.Client client = database.connect();
      client.run("CREATE TABLE t (id INT PRIMARY KEY AUTO_INCREMENT, s VARCHAR(30), KEY (s))");
      for (int hour = 0; hour < RUNS; hour++) {
        client.run("SET time_zone = '+0" + hour + ":00', @v = " + hour);
        client.run("INSERT INTO t (s) VALUES (from_unixtime(0))");
        String row = (hour + 1) + ", " + hour;
        assertThat(client.query("SELECT id, @v FROM t WHERE id = last_insert_id()")).isEqualTo(row);
        assertThat(
                client.query(
                    "SELECT id, hour(s) FROM t WHERE s LIKE concat(from_unixtime(0), '%')"))
            .isEqualTo(row);
      }
    }
  }

  @Test
  void aGuardKeepsItsArgumentsWhenItsPlanRunsAgain() {
    try (TestDatabase database = new TestDatabase(folder)) {
      TestDatabase.Client holder = database.connect();
      TestDatabase.Client writer = database.connect();
      holder.run("CREATE TABLE t (id INT PRIMARY KEY, n INT)");
      String sql = "SELECT id FROM t WHERE n = ? FOR UPDATE";
      repeat(() -> holder.run(sql, Value.of(0)));
      holder.run("BEGIN");
      holder.run(sql, Value.of(1));
      holder.run(sql, Value.of(2));

      writer.run("INSERT INTO t VALUES (1, 0)");
      CompletableFuture<TestDatabase.Outcome> phantom = writer.start("INSERT INTO t VALUES (2, 1)");
      await().until(() -> database.waitingConnections().contains(writer.id()));
      holder.run("COMMIT");
      assertThat(TestDatabase.join(phantom).changes().changed()).isEqualTo(1);
    }
  }

  @Test
  void anUnreadResultKeepsItsRowsWhenItsStatementRunsAgain() {
    try (TestDatabase database = new TestDatabase(folder)) {
      TestDatabase.Client client = database.connect();
      client.run("CREATE TABLE t (id INT PRIMARY KEY)");
      // Rows of so many columns fill a batch with little work, so the rest is left for later.
      for (int id = 0; id < 60; id++) {
        client.run("INSERT INTO t VALUES (?)", Value.of(id));
      }
      String sql =
          "SELECT id"
              + ", '".concat("x".repeat(3000)).concat("' AS x").repeat(2)
              + " FROM t WHERE id >= ?";
      repeat(() -> client.run(sql, Value.of(59)));
      List<Rows> unread = new ArrayList<>();
      for (int from : List.of(0, 58, 1)) {
        unread.add(
            TestDatabase.join(
                    client.call(
                        session ->
                            session
                                .parse(sql)
                                .thenCompose(
                                    parsed ->
                                        Statements.execute(
                                            session,
                                            parsed.statement(),
                                            List.of(Constant.of(from))))))
                .rowSets()
                .get(0));
      }
      assertThat(unread).map(Rows::holdsResources).containsExactly(true, false, true);
      assertThat(unread)
          .map(rows -> TestDatabase.join(client.call(session -> rows.fetchAll())).size())
          .containsExactly(60, 2, 59);
    }
  }

  private static void repeat(Runnable statement) {
    for (int i = 0; i < RUNS; i++) {
      statement.run();
    }
  }

  private static Value sample(Random random) {
    List<Value> odd =
        List.of(
            Value.NULL,
            Value.of(""),
            Value.of("a"),
            Value.of("B"),
            Value.of("a%"),
            Value.of("3"),
            Value.of("too long"),
            Value.of("2020-01-02"),
            Value.of(2.5),
            Value.of(3.0),
            Value.of(-1),
            Value.of(new BigDecimal("4.0")),
            Value.of(new byte[] {'a'}));
    return random.nextInt(3) == 0
        ? odd.get(random.nextInt(odd.size()))
        : Value.of(random.nextInt(9));
  }

  private static String answer(TestDatabase.Client client, String sql, Value[] arguments) {
    try {
      TestDatabase.Outcome outcome = client.run(sql, arguments);
      return outcome.columns()
          + (outcome.rowSets().isEmpty() ? "" : outcome.text())
          + outcome.changes()
          // Which rows are looked at, and so warned of, is up to the plan.
          + outcome.warnings().stream().filter(warning -> warning.code() != 1292).toList();
    } catch (QueryException failure) {
      return String.valueOf(failure.getMessage());
    }
  }
}
