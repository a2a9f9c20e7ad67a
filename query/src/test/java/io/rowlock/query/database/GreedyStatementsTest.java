package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.ServerMemory;
import io.rowlock.sql.error.QueryException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a statement or a transaction holds is reserved, and past its limit that statement fails. */
class GreedyStatementsTest {
  private static final long MIB = 1 << 20;

  @TempDir Path folder;
  private TestDatabase database;
  private TestDatabase.Client client;

  @BeforeEach
  void open() {
    database =
        new TestDatabase(
            folder,
            o ->
                new DatabaseOptions(
                    o.temporaryFolder(),
                    8 * MIB,
                    MIB,
                    4 * MIB,
                    o.catalogBytes(),
                    o.rootPassword(),
                    o.clock()));
    client = database.connect();
    client.run("CREATE TABLE t (id INT PRIMARY KEY, name VARCHAR(9) UNIQUE, n INT, body LONGBLOB)");
    client.run("INSERT INTO t VALUES (1, 'a', 0, REPEAT('x', 400000))");
  }

  @AfterEach
  void close() {
    client.close();
    for (MemoryUse use : MemoryUse.values()) {
      assertThat(memory().usedBytes(use)).as("reserved for " + use).isZero();
    }
    database.close();
  }

  @Test
  void aGuardKeepsNoOldVersionOfARow() {
    client.run("BEGIN");
    IntStream.range(0, 100).forEach(i -> client.run("UPDATE t SET n = n + 1 WHERE name = 'a'"));
    assertThat(memory().usedBytes(MemoryUse.TRANSACTION)).isLessThan(MIB);
    client.run("COMMIT");
  }

  @Test
  void theVersionsThatSavepointsKeepAreCounted() {
    client.run("BEGIN");
    for (int i = 0; i < 100; i++) {
      client.run("SAVEPOINT brief");
      client.run("UPDATE t SET n = n + 1 WHERE id = 1");
      client.run("RELEASE SAVEPOINT brief");
    }
    assertFails(
        1197,
        () ->
            IntStream.range(0, 100)
                .forEach(
                    i -> {
                      client.run("SAVEPOINT p" + i);
                      client.run("UPDATE t SET n = n + 1 WHERE id = 1");
                    }));
    client.run("ROLLBACK TO p0");
    client.run("COMMIT");
    assertThat(client.query("SELECT n FROM t")).isEqualTo("100");
  }

  @Test
  void theConstantsThatGuardsKeepAreCounted() {
    String literal = "y".repeat(500_000);
    client.run("BEGIN");
    assertFails(
        1197,
        () ->
            IntStream.range(0, 100)
                .forEach(
                    i ->
                        client.run(
                            "SELECT id FROM t WHERE body = '" + literal + i + "' FOR UPDATE")));
    client.run("COMMIT");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "JSON_LENGTH(JSON_ARRAYAGG(doc))",
        "JSON_LENGTH(JSON_OBJECTAGG(k, doc))",
        "LENGTH(GROUP_CONCAT(doc))",
        "LENGTH(GROUP_CONCAT(doc ORDER BY k))",
        "MAX(LENGTH(REPEAT(k, 1000000))) + 0"
      })
  void aValueThatCannotSpillFailsWhenThereIsNoRoomForIt(String aggregate) {
    client.run("SET group_concat_max_len = 100000000");
    client.run("CREATE TABLE d (k INT PRIMARY KEY, doc JSON)");
    client.run(
        IntStream.range(0, 40)
            .mapToObj(k -> "(" + k * 10 + ", JSON_ARRAY(REPEAT('x', 100000)))")
            .collect(Collectors.joining(", ", "INSERT INTO d VALUES ", "")));
    String query = "SELECT " + aggregate + " FROM d";
    // Only one connection at a time may pass the limit.
    try (MemoryAccount other = memory().open()) {
      other.open(MemoryUse.REQUEST).resize(5 * MIB);
      assertFails(1041, () -> client.run(query));
    }
    assertThat(client.query(query)).isNotEmpty();
  }

  @Test
  void aLongConcatenationIsWholeAndInOrder() {
    client.run("SET group_concat_max_len = 100000000");
    client.run("INSERT INTO t VALUES (2, 'b', 0, REPEAT('y', 70000)), (3, 'c', 0, 'z')");
    assertThat(client.query("SELECT GROUP_CONCAT(body) FROM t"))
        .isEqualTo("x".repeat(400_000) + "," + "y".repeat(70_000) + ",z");
  }

  @Test
  void aWriteWhoseVariableDoesNotFitChangesNothing() {
    assertFails(
        1226, () -> client.run("UPDATE t SET n = n + 1 + 0 * LENGTH(@x := REPEAT('a', 9000000))"));
    assertFails(1226, () -> client.run("SET @y = 1, @x = REPEAT('a', 9000000)"));
    assertThat(client.query("SELECT n, @x, @y FROM t")).isEqualTo("0, NULL, NULL");
  }

  @Test
  void aLongListOfLocksIsComputedAsItIsRead() {
    client.run("BEGIN");
    client.run(
        IntStream.range(2, 12_002)
            .mapToObj(id -> "(" + id + ")")
            .collect(Collectors.joining(", ", "INSERT INTO t (id) VALUES ", "")));
    assertThat(client.query("SELECT COUNT(*) FROM performance_schema.data_locks"))
        .isEqualTo("12001");
    assertThat(client.query("SELECT LOCK_STATUS FROM performance_schema.data_locks LIMIT 1"))
        .isEqualTo("GRANTED");
    client.run("ROLLBACK");
  }

  private ServerMemory memory() {
    return database.opened().connections().memory();
  }

  private static void assertFails(int error, Runnable statements) {
    assertThatThrownBy(statements::run)
        .isInstanceOfSatisfying(
            QueryException.class,
            failure ->
                assertThat(failure.code().number()).as(failure.getMessage()).isEqualTo(error));
  }
}
