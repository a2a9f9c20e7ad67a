package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.value.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sessions race on real threads, and an invariant shows whether locks and guards held. */
@Timeout(120)
class ContentionTest {
  private static final int SESSIONS = 8;

  @TempDir Path folder;

  private TestDatabase database;
  private TestDatabase.Client main;

  @BeforeEach
  void open() {
    database =
        new TestDatabase(
            folder,
            options -> options,
            () -> Store.open(new SimulatedDisk(0), StoreOptions.defaults()));
    main = database.connect();
  }

  @AfterEach
  void close() {
    Structure.verify(database);
    database.close();
  }

  /** Nothing but the guard stops two sessions from each seeing room for one more row. */
  @ParameterizedTest
  @ValueSource(strings = {"", ", KEY (room)"})
  void aGuardedCountIsNeverExceeded(String index) throws Exception {
    main.run("CREATE TABLE seats (id INT AUTO_INCREMENT PRIMARY KEY, room INT" + index + ")");
    race(
        150,
        (client, random) -> {
          int room = random.nextInt(4);
          inTransaction(
              client,
              () -> {
                int taken =
                    Integer.parseInt(
                        client.query(
                            "SELECT COUNT(*) FROM seats WHERE room = "
                                + room
                                + (random.nextBoolean() ? " FOR UPDATE" : " FOR SHARE")));
                assertThat(taken).isLessThanOrEqualTo(2);
                client.run(
                    taken == 2
                        ? "UPDATE seats SET room = 9 WHERE room = " + room + " LIMIT 1"
                        : random.nextBoolean()
                            ? "INSERT INTO seats (room) VALUES (" + room + ")"
                            : "UPDATE seats SET room = " + room + " WHERE room = 9 LIMIT 1");
              });
        });
    assertThat(
            main.query("SELECT room FROM seats WHERE room < 9 GROUP BY room HAVING COUNT(*) > 2"))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ORDER BY id",
        "ORDER BY due",
        "ORDER BY n",
        "ORDER BY n LIMIT 2",
        "ORDER BY due DESC LIMIT 3",
        "LIMIT 2"
      })
  void aLockingReadGivesTheSameRowsAgain(String tail) throws Exception {
    main.run("CREATE TABLE t (id INT PRIMARY KEY, due INT, n INT, KEY (due))");
    race(
        120,
        (client, random) ->
            inTransaction(
                client,
                () -> {
                  if (random.nextInt(3) == 0) {
                    String read = "SELECT * FROM t WHERE n % 2 = 0 " + tail + " FOR UPDATE";
                    String first = client.query(read);
                    client.run("DO SLEEP(0.0002)");
                    assertThat(client.query(read)).isEqualTo(first);
                  } else {
                    client.run(
                        "REPLACE INTO t VALUES (%d, %d, %d)"
                            .formatted(random.nextInt(20), random.nextInt(9), random.nextInt(9)));
                  }
                }));
  }

  /** One session reads while the others move rows about, so commits fall within its scans. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT a.id, t.id FROM anchors a JOIN t ON t.k = a.k ORDER BY 1, 2",
        "SELECT a.id, t.id FROM anchors a LEFT JOIN t ON t.k = a.k AND t.n = 1 ORDER BY 1, 2",
        "SELECT id FROM t WHERE k > 0 LIMIT 3"
      })
  void aLockingReadMissesNoCommitThatRacesWithIt(String query) throws Exception {
    main.run("CREATE TABLE anchors (id INT PRIMARY KEY, k INT)");
    main.run("CREATE TABLE t (id INT PRIMARY KEY, k INT, n INT, KEY (k))");
    IntStream.range(0, 40).forEach(id -> main.run("INSERT INTO anchors VALUES (" + id + ", 1)"));
    AtomicBoolean first = new AtomicBoolean(true);
    AtomicBoolean done = new AtomicBoolean();
    race(
        1,
        (client, random) -> {
          if (first.getAndSet(false)) {
            try {
              for (int round = 0; round < 200; round++) {
                inTransaction(
                    client,
                    () ->
                        assertThat(client.query(query + " FOR SHARE"))
                            .isEqualTo(client.query(query + " FOR SHARE")));
              }
            } finally {
              done.set(true);
            }
          }
          while (!done.get()) {
            client.run(
                "REPLACE INTO t VALUES (%d, %d, %d)"
                    .formatted(random.nextInt(12), random.nextInt(6), random.nextInt(2)));
          }
        });
  }

  @ParameterizedTest
  @CsvSource({
    "READ COMMITTED, SKIP LOCKED",
    "REPEATABLE READ, SKIP LOCKED",
    "READ COMMITTED, ''",
    "REPEATABLE READ, ''"
  })
  void eachJobIsClaimedOnceAndNoEnqueueDeadlocksWithAClaim(String level, String option)
      throws Exception {
    main.run(
        "CREATE TABLE jobs (id INT AUTO_INCREMENT PRIMARY KEY, state VARCHAR(9), KEY (state))");
    Set<String> claimed = ConcurrentHashMap.newKeySet();
    race(
        100,
        (client, random) -> {
          client.run("SET TRANSACTION ISOLATION LEVEL " + level);
          client.run("BEGIN");
          String id =
              client.query(
                  "SELECT id FROM jobs WHERE state = 'ready' ORDER BY id LIMIT 1 FOR UPDATE "
                      + option);
          if (!id.isEmpty()) {
            assertThat(claimed.add(id)).isTrue();
            client.run("UPDATE jobs SET state = 'done' WHERE id = " + id);
          }
          client.run("COMMIT");
          client.run("INSERT INTO jobs (state) VALUES ('ready')");
        });
    assertThat(main.query("SELECT COUNT(*), SUM(state = 'done') FROM jobs"))
        .isEqualTo(100 * SESSIONS + ", " + claimed.size());
  }

  @Test
  void aStreamOfInsertsDoesNotStarveAnUpdateOfEveryRow() throws Exception {
    main.run("CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, n INT)");
    main.run("INSERT INTO t (n) VALUES " + String.join(", ", Collections.nCopies(2000, "(0)")));
    AtomicBoolean first = new AtomicBoolean(true);
    AtomicBoolean updated = new AtomicBoolean();
    race(
        1,
        (client, random) -> {
          if (first.getAndSet(false)) {
            IntStream.range(0, 5).forEach(i -> client.run("UPDATE t SET n = n + 1"));
            updated.set(true);
          }
          while (!updated.get()) {
            client.run("INSERT INTO t (n) VALUES (0)");
          }
        });
    assertThat(main.query("SELECT COUNT(*) FROM t WHERE id <= 2000 AND n = 5")).isEqualTo("2000");
  }

  @Test
  void keysHoldWhileIndexesComeAndGo() throws Exception {
    main.run("CREATE TABLE parent (id INT PRIMARY KEY, code INT UNIQUE)");
    main.run(
        "CREATE TABLE child (id INT PRIMARY KEY, parent_id INT, n INT, FOREIGN KEY (parent_id) REFERENCES parent (id) ON DELETE CASCADE ON UPDATE CASCADE)");
    List<String> statements =
        List.of(
            "INSERT INTO parent VALUES (?, ?)",
            "INSERT INTO parent VALUES (?, ?) ON DUPLICATE KEY UPDATE code = VALUES(code)",
            "UPDATE parent SET id = ? WHERE code = ?",
            "DELETE FROM parent WHERE id = ? OR code = ?",
            "REPLACE INTO child VALUES (?, ?, 0)",
            "INSERT IGNORE INTO child VALUES (?, ?, 1)",
            "UPDATE child SET id = ? WHERE parent_id = ?");
    Set<Integer> expected = Set.of(1061, 1062, 1091, 1213, 1452);
    race(
        250,
        (client, random) -> {
          String ddl =
              random.nextBoolean() ? "CREATE INDEX by_n ON child (n)" : "DROP INDEX by_n ON child";
          try {
            client.run(
                random.nextInt(40) == 0 ? ddl : statements.get(random.nextInt(statements.size())),
                Value.of(random.nextInt(8)),
                Value.of(random.nextInt(8)));
          } catch (QueryException refused) {
            assertThat(refused.code().number()).as(refused.getMessage()).isIn(expected);
          }
          assertThat(
                  client.query(
                      "SELECT c.id FROM child c LEFT JOIN parent p ON p.id = c.parent_id WHERE p.id IS NULL"))
              .as("orphans")
              .isEmpty();
        });
  }

  private static void inTransaction(TestDatabase.Client client, Runnable work) {
    client.run("BEGIN");
    try {
      work.run();
      client.run("COMMIT");
    } catch (QueryException failure) {
      assertThat(failure.code()).as(failure.getMessage()).isEqualTo(ExecutionError.DEADLOCK);
    }
  }

  private void race(int rounds, BiConsumer<TestDatabase.Client, Random> round) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(SESSIONS);
    List<Future<?>> runs = new ArrayList<>();
    for (int seed = 0; seed < SESSIONS; seed++) {
      TestDatabase.Client client = database.connect();
      Random random = new Random(seed);
      runs.add(
          threads.submit(
              () -> {
                try (client) {
                  IntStream.range(0, rounds).forEach(i -> round.accept(client, random));
                }
              }));
    }
    threads.shutdown();
    for (Future<?> run : runs) {
      run.get();
    }
  }
}
