package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.rowlock.query.database.TestDatabase.Client;
import io.rowlock.sql.error.QueryException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What keeps temporary tables to their session and to the heap. A golden script has their SQL. */
class TemporaryTablesTest {
  private TestDatabase database;
  private Client client;

  @BeforeEach
  void open(@TempDir Path folder) {
    database = new TestDatabase(folder, options -> options.withRequestBytes(8 << 20));
    client = database.connect();
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void sessionsThatSharePlansEachSeeTheirOwnTable() {
    client.run("CREATE TABLE t AS SELECT 0 AS id");
    List<Client> clients =
        List.of(
            client, database.connect(), database.connect(), database.connect(), database.connect());
    for (int maker = 1; maker < clients.size(); maker++) {
      clients.get(maker).run("CREATE TEMPORARY TABLE t AS SELECT " + maker + " AS id");
      for (int round = 0; round < 3; round++) {
        for (int i = 0; i < clients.size(); i++) {
          assertThat(clients.get(i).query("SELECT id FROM t")).isEqualTo(i <= maker ? "" + i : "0");
        }
      }
    }
  }

  @Test
  void nothingReachesTheStore() {
    long before = database.store().lastCommit();
    client.run("CREATE TEMPORARY TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, n INT, KEY (n))");
    client.run("INSERT INTO t (n) VALUES (1), (2)");
    client.run("ALTER TABLE t MODIFY n BIGINT");
    client.run("TRUNCATE t");
    client.run("DROP TABLE t");

    assertThat(database.store().lastCommit()).isEqualTo(before);
  }

  @Test
  void theirMemoryIsBoundedAndComesBack() {
    String megabyte = "INSERT INTO t VALUES (REPEAT('x', 1000000))";
    client.run("CREATE TEMPORARY TABLE t (s LONGTEXT)");
    client.run(megabyte);
    for (int i = 0; i < 5; i++) {
      client.run(megabyte);
      assertThat(errorOf(client, megabyte)).isEqualTo(1114);
      client.run("DELETE FROM t LIMIT 1");
    }
    assertThat(sessionBytes()).isBetween(1_000_000L, 1_100_000L);

    client.run("BEGIN");
    client.run(megabyte);
    client.run("DROP TEMPORARY TABLE t");
    client.run("ROLLBACK");
    assertThat(sessionBytes()).isZero();

    client.run("CREATE TEMPORARY TABLE t (s LONGTEXT)");
    client.run(megabyte);
    client.close();
    assertThat(sessionBytes()).isZero();
  }

  @Test
  void aSessionHasOnlySoMany() {
    for (int i = 0; i < 256; i++) {
      client.run("CREATE TEMPORARY TABLE t" + i + " (id INT)");
    }
    assertThat(errorOf(client, "CREATE TEMPORARY TABLE more (id INT)")).isEqualTo(1226);
  }

  @Test
  void onePrivilegeCoversThemAndOpensNothingElse() {
    client.run("CREATE TABLE secret (id INT)");
    client.run("CREATE USER ann IDENTIFIED BY 'a'");
    Client ann = database.connect("ann", "a");
    assertThat(errorOf(ann, "CREATE TEMPORARY TABLE test.t (id INT)")).isEqualTo(1044);

    client.run("GRANT CREATE TEMPORARY TABLES ON test.* TO ann");
    ann.run("USE test");
    assertThat(errorOf(ann, "CREATE TEMPORARY TABLE t LIKE secret")).isEqualTo(1142);
    assertThat(errorOf(ann, "CREATE TEMPORARY TABLE t SELECT * FROM secret")).isEqualTo(1142);
    ann.run("CREATE TEMPORARY TABLE secret (id INT)");
    ann.run("INSERT INTO secret VALUES (1)");
    ann.run("ALTER TABLE secret ADD KEY (id)");
    assertThat(ann.query("SELECT * FROM secret")).isEqualTo("1");
    assertThat(errorOf(ann, "RENAME TABLE secret TO mine")).isEqualTo(1142);
    ann.run("DROP TABLE secret");
    assertThat(errorOf(ann, "DROP TABLE secret")).isEqualTo(1142);
  }

  @Test
  void randomWritesLeaveWhatTheyLeaveInAnOrdinaryTable() {
    String columns = " (id INT PRIMARY KEY, n INT, KEY (n))";
    client.run("CREATE TABLE stored_rows" + columns);
    client.run("CREATE TEMPORARY TABLE own" + columns);
    client.run("SET autocommit = 0");
    Random random = new Random(13);
    for (int i = 0; i < 600; i++) {
      int id = random.nextInt(200);
      String sql =
          switch (random.nextInt(20)) {
            case 0 -> "COMMIT";
            case 1 -> "ROLLBACK";
            case 2, 3, 4, 5 -> "DELETE FROM %s WHERE id BETWEEN " + id + " AND " + (id + 5);
            case 6, 7 -> "UPDATE %s SET n = n + 1 WHERE n = " + id % 9;
            default -> "REPLACE INTO %s VALUES (" + id + ", " + i % 9 + ")";
          };
      client.run(sql.replace("%s", "stored_rows"));
      client.run(sql.replace("%s", "own"));
      String query =
          "SELECT id, n, (SELECT COUNT(*) FROM %1$s) FROM %1$s WHERE n > 2 ORDER BY n, id";
      if (i % 20 == 0) {
        assertThat(client.query(query.formatted("own")))
            .isEqualTo(client.query(query.formatted("stored_rows")));
      }
    }
  }

  private long sessionBytes() {
    return Long.parseLong(
        database
            .connect()
            .run("SHOW GLOBAL STATUS LIKE 'Rowlock_session_bytes'")
            .rowSets()
            .get(0)
            .get(0)[1]
            .text());
  }

  private static int errorOf(Client client, String sql) {
    return catchThrowableOfType(QueryException.class, () -> client.run(sql)).code().number();
  }
}
