package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.engine.tx.TransactionCounts;
import io.rowlock.sql.value.Value;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A statement's cost follows its own work, not others' rows, guards or locks. Work is not timed
 * here: a statement with more than a thousand units of it starts again on a worker, and that is
 * counted.
 */
@Timeout(120)
class OwnCostTest {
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
    main.run("CREATE TABLE t (id INT PRIMARY KEY, k INT, n INT, KEY (k))");
    insert(main, 0, 4000);
  }

  @AfterEach
  void close() {
    database.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"k = 7", "k = 7 AND n = 0", "id < 3", "n = 0 ORDER BY id LIMIT 1"})
  void aGuardLooksOnlyAtTheUncommittedRowsInItsRange(String condition) {
    TestDatabase.Client bulk = begin();
    insert(bulk, 10_000, 13_000);
    bulk.run("UPDATE t SET n = 1 WHERE id >= 100");
    IntStream.range(0, 30).forEach(i -> bulk.run("SAVEPOINT p" + i));
    assertThat(repeatsOf(() -> main.run("UPDATE t SET n = n + 1 WHERE " + condition))).isZero();
  }

  @Test
  void aWriteTestsOnlyTheGuardsThatItMayMeet() {
    TestDatabase.Client reader = begin();
    IntStream.range(0, 1500)
        .forEach(k -> reader.run("SELECT id FROM t WHERE k = " + k + " FOR UPDATE"));
    assertThat(repeatsOf(() -> insert(main, 10_000, 10_020))).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"id", "id DESC", "k", "k DESC"})
  void takingRowsOffTheHeadDoesNotStepOverThoseTaken(String order) {
    main.run("BEGIN");
    main.run("DELETE FROM t ORDER BY " + order + " LIMIT 2000");
    main.run("DELETE FROM t ORDER BY " + order + " LIMIT 1");
    TestDatabase.Client other = database.connect();
    for (int round = 0; round < 5; round++) {
      other.run("UPDATE t SET n = n + 1 WHERE id = " + (order.endsWith("DESC") ? 0 : 3999));
      assertThat(
              repeatsOf(
                  () ->
                      IntStream.range(0, 20)
                          .forEach(i -> main.run("DELETE FROM t ORDER BY " + order + " LIMIT 1"))))
          .isZero();
    }
    assertThat(main.query("SELECT COUNT(*) FROM t")).isEqualTo("1899");
  }

  @ParameterizedTest
  @CsvSource({"REPEATABLE READ, id, 1", "READ COMMITTED, id, 2", "REPEATABLE READ, n, 1"})
  void aLongScanGoesOnAtTheRowWhereItWaited(String level, String order, long repeats) {
    List<TestDatabase.Client> holders = new ArrayList<>();
    for (int id = 3980; id < 4000; id++) {
      holders.add(begin());
      holders
          .get(holders.size() - 1)
          .run(
              id % 2 == 0 ? "DELETE FROM t WHERE id = ?" : "UPDATE t SET k = 0 WHERE id = ?",
              Value.of(id));
    }
    main.run("SET TRANSACTION ISOLATION LEVEL " + level);
    long before = repeats();
    long waits = counts().lockWaits();
    CompletableFuture<TestDatabase.Outcome> update =
        main.start("UPDATE t SET n = n + 1 ORDER BY " + order);
    for (TestDatabase.Client holder : holders) {
      awaitLockWaits(++waits);
      holder.run("COMMIT");
    }
    assertThat(TestDatabase.join(update).changes().changed()).isEqualTo(3990);
    assertThat(repeats() - before).isEqualTo(repeats);
    assertThat(main.query("SELECT COUNT(*), SUM(k = 0) FROM t WHERE n = 1")).isEqualTo("3990, 11");
  }

  @ParameterizedTest
  @ValueSource(strings = {"REPEATABLE READ", "READ COMMITTED"})
  void aLongScanFindsWhatCameToMatchWhileItWaited(String level) {
    TestDatabase.Client holder = begin();
    holder.run("UPDATE t SET id = -1 WHERE id = 3000");
    main.run("SET TRANSACTION ISOLATION LEVEL " + level);
    CompletableFuture<TestDatabase.Outcome> update = main.start("UPDATE t SET n = n + 1");
    awaitLockWaits(1);
    holder.run("INSERT INTO t VALUES (5000, 0, 0)");
    holder.run("COMMIT");
    assertThat(TestDatabase.join(update).changes().changed()).isEqualTo(4001);
  }

  @Test
  void aRowThatStopsMatchingAndMatchesAgainIsNotMissed() {
    TestDatabase.Client first = begin();
    TestDatabase.Client second = begin();
    first.run("UPDATE t SET n = 9 WHERE id = 3000");
    second.run("UPDATE t SET k = 0 WHERE id = 3500");
    CompletableFuture<TestDatabase.Outcome> read =
        main.start("SELECT COUNT(*) FROM t WHERE n = 0 FOR UPDATE");
    awaitLockWaits(1);
    first.run("COMMIT");
    awaitLockWaits(2);
    first.run("UPDATE t SET n = 0 WHERE id = 3000");
    second.run("COMMIT");
    assertThat(TestDatabase.join(read).text()).isEqualTo("4000");
  }

  @Test
  void aScanDoesNotMissANewRowThatItsSubqueryHasLocked() {
    TestDatabase.Client holder = begin();
    holder.run("SELECT id FROM t WHERE id = 3000 FOR UPDATE");
    CompletableFuture<TestDatabase.Outcome> update =
        main.start(
            "UPDATE t SET n = 1 WHERE id <> 3999 OR EXISTS (SELECT 1 FROM t s WHERE s.id = t.id + 1)");
    awaitLockWaits(1);
    holder.run("INSERT INTO t VALUES (4000, 0, 0)");
    holder.run("COMMIT");
    assertThat(TestDatabase.join(update).changes().changed()).isEqualTo(4001);
  }

  @ParameterizedTest
  @ValueSource(strings = {"REPEATABLE READ", "READ COMMITTED"})
  void aLongScanDoesNotWaitForARowThatHasStoppedMatching(String level) {
    TestDatabase.Client first = begin();
    first.run("UPDATE t SET k = 0 WHERE id = 3000");
    main.run("SET TRANSACTION ISOLATION LEVEL " + level);
    CompletableFuture<TestDatabase.Outcome> update = main.start("UPDATE t SET n = 1 WHERE n = 0");
    awaitLockWaits(1);
    database.connect().run("UPDATE t SET n = 9 WHERE id = 3500");
    TestDatabase.Client second = begin();
    second.run("SELECT id FROM t WHERE id = 3500 FOR UPDATE");
    CompletableFuture<TestDatabase.Outcome> read =
        second.start("SELECT n FROM t WHERE id = 0 FOR UPDATE");
    awaitLockWaits(2);
    first.run("COMMIT");
    assertThat(TestDatabase.join(update).changes().changed()).isEqualTo(3999);
    assertThat(TestDatabase.join(read).text()).isEqualTo("1");
  }

  @Test
  void theHolderOfARowMayWriteWhatTheSubqueryOfAWaitingScanHasRead() {
    main.run("CREATE TABLE spared (k INT)");
    TestDatabase.Client holder = begin();
    holder.run("SELECT id FROM t WHERE id = 3000 FOR UPDATE");
    CompletableFuture<TestDatabase.Outcome> update =
        main.start("UPDATE t SET n = 1 WHERE k NOT IN (SELECT k FROM spared)");
    awaitLockWaits(1);
    holder.run("INSERT INTO spared VALUES (7)");
    holder.run("COMMIT");
    assertThat(TestDatabase.join(update).changes().changed()).isEqualTo(3999);
  }

  @Test
  void aScanBesideAnyNumberOfUnrelatedCommitsRunsOnce() {
    TestDatabase.Client holder = begin();
    holder.run("SELECT id FROM t WHERE id = 3999 FOR UPDATE");
    CompletableFuture<TestDatabase.Outcome> update =
        main.start("UPDATE t SET n = n + 1 WHERE n = 0");
    awaitLockWaits(1);
    long before = repeats();
    TestDatabase.Client writer = database.connect();
    IntStream.range(10_000, 20_500)
        .forEach(id -> writer.run("INSERT INTO t VALUES (?, 0, 5)", Value.of(id)));
    long ofWriter = repeats() - before;
    holder.run("COMMIT");
    assertThat(TestDatabase.join(update).changes().changed()).isEqualTo(4000);
    assertThat(repeats() - before).isEqualTo(ofWriter);
  }

  @Test
  void aLongScanThatIsCancelledWhileItWaitsLeavesNothing() {
    TestDatabase.Client holder = begin();
    holder.run("SELECT id FROM t WHERE id = 3999 FOR UPDATE");
    main.run("BEGIN");
    CompletableFuture<TestDatabase.Outcome> update = main.start("UPDATE t SET n = n + 1");
    awaitLockWaits(1);
    holder.run("KILL QUERY " + main.id());
    assertThatThrownBy(() -> TestDatabase.join(update))
        .hasMessage("Query execution was interrupted");
    holder.run("ROLLBACK");
    assertThat(database.opened().transactions().locks().size()).isZero();
  }

  @Test
  void aLargeRollbackIsAnsweredOnceItsLocksAreFree() {
    main.run("BEGIN");
    main.run("UPDATE t SET n = 1");
    main.run("ROLLBACK");
    assertThat(database.opened().transactions().locks().size()).isZero();
  }

  @Test
  void slowQueriesKeepNobodyElseFromRunning() {
    TestDatabase.Client writer = begin();
    writer.run("UPDATE t SET n = 1");
    List<TestDatabase.Client> slow = Stream.generate(database::connect).limit(20).toList();
    List<CompletableFuture<TestDatabase.Outcome>> queries =
        slow.stream()
            .map(
                client ->
                    client.start("SELECT COUNT(*) FROM t a, t b, t c WHERE a.n + b.n + c.n = -1"))
            .toList();
    writer.run("COMMIT");
    assertThat(database.connect().query("SELECT SUM(n) FROM t")).isEqualTo("4000");
    main.run("CREATE TABLE u (id INT PRIMARY KEY)");
    assertThat(main.run("SHOW PROCESSLIST").rowSets().get(0)).hasSize(23);
    assertThat(queries).noneMatch(CompletableFuture::isDone);
  }

  private TestDatabase.Client begin() {
    TestDatabase.Client client = database.connect();
    client.run("BEGIN");
    return client;
  }

  private static void insert(TestDatabase.Client client, int from, int until) {
    client.run(
        IntStream.range(from, until)
            .mapToObj(id -> "(" + id + ", " + id + ", 0)")
            .collect(Collectors.joining(", ", "INSERT INTO t VALUES ", "")));
  }

  private TransactionCounts counts() {
    return database.opened().transactions().counts();
  }

  private long repeats() {
    return counts().repeatedAttempts();
  }

  private long repeatsOf(Runnable statements) {
    long before = repeats();
    statements.run();
    return repeats() - before;
  }

  private void awaitLockWaits(long count) {
    Awaitility.await()
        .pollInterval(Duration.ofMillis(1))
        .until(() -> counts().lockWaits() == count);
  }
}
