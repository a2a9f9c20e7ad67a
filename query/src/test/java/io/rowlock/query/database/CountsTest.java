package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.rowlock.query.database.TestDatabase.Client;
import io.rowlock.query.database.TestDatabase.Outcome;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The counts, ids and summaries that drivers rely on. */
class CountsTest {
  private TestDatabase database;
  private Client client;

  @BeforeEach
  void open(@TempDir Path folder) {
    database = new TestDatabase(folder);
    client = database.connect();
    client.run("CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, u INT UNIQUE, v INT)");
    client.run("INSERT INTO t (u, v) VALUES (1, 1), (2, 2)");
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void anInsertKeepsConsecutiveIdsWhileItWaitsAndOthersInsert() {
    Client other = database.connect();
    other.run("BEGIN");
    other.run("INSERT INTO t (u) VALUES (11)");
    CompletableFuture<Outcome> waiting = client.start("INSERT INTO t (u) VALUES (10), (11), (12)");
    await().until(() -> database.waitingConnections().contains(client.id()));
    other.run("INSERT INTO t (u) VALUES (20)");
    other.run("ROLLBACK");

    assertThat(TestDatabase.join(waiting).changes().insertId()).isEqualTo(4);
    assertThat(client.query("SELECT id FROM t WHERE u >= 10 ORDER BY u")).isEqualTo("4 | 5 | 6");
  }

  @Test
  void aRefusedRowKeepsItsIdIfSomebodyHasGoneBeyondIt() {
    client.run(
        "CREATE TABLE child (id INT AUTO_INCREMENT PRIMARY KEY, parent INT REFERENCES t (id))");
    Client other = database.connect();
    other.run("BEGIN");
    other.run("DELETE FROM t WHERE id = 2");
    CompletableFuture<Outcome> orphans = client.start("INSERT INTO child (parent) VALUES (2), (2)");
    await().until(() -> database.waitingConnections().contains(client.id()));
    other.run("INSERT INTO child VALUES (2, 1)");
    other.run("COMMIT");

    assertThatThrownBy(() -> TestDatabase.join(orphans)).hasMessageContaining("foreign key");
    assertThat(client.run("INSERT INTO child (parent) VALUES (1)").changes().insertId())
        .isEqualTo(3);
  }

  @Test
  void aRowThatStaysAsItWasCountsOnlyAmongFoundRows() {
    String upsert = "INSERT INTO t (u) VALUES (1), (2) ON DUPLICATE KEY UPDATE v = 1";
    assertThat(summaryOf(upsert)).isEqualTo("Records: 2  Duplicates: 2  Warnings: 0");
    assertThat(client.query("SELECT ROW_COUNT()")).isEqualTo("3");

    TestDatabase.join(
        client.call(
            session -> {
              session.setCountsFoundRows(false);
              return CompletableFuture.completedFuture(true);
            }));
    assertThat(summaryOf(upsert)).isEqualTo("Records: 2  Duplicates: 0  Warnings: 0");
    assertThat(client.query("SELECT ROW_COUNT()")).isEqualTo("0");
    assertThat(summaryOf("UPDATE t SET v = u"))
        .isEqualTo("Rows matched: 2  Changed: 1  Warnings: 0");
    assertThat(client.query("SELECT ROW_COUNT()")).isEqualTo("1");
  }

  @Test
  void definitionsSayHowManyRowsTheyCopied() {
    assertThat(summaryOf("ALTER TABLE t MODIFY v BIGINT"))
        .isEqualTo("Records: 2  Duplicates: 0  Warnings: 0");
    assertThat(summaryOf("CREATE INDEX by_v ON t (v)"))
        .isEqualTo("Records: 0  Duplicates: 0  Warnings: 0");
    assertThat(summaryOf("CREATE TABLE c AS SELECT u FROM t"))
        .isEqualTo("Records: 2  Duplicates: 0  Warnings: 0");
    assertThat(summaryOf("ALTER TABLE c RENAME TO d")).isEqualTo("null");
  }

  private String summaryOf(String sql) {
    return String.valueOf(client.run(sql).changes().summary());
  }
}
