package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.sql.error.ErrorKind;
import io.rowlock.sql.error.QueryException;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Cuts the power under seeded SQL, DDL included. A twin that never crashes runs the same
 * statements, and after each recovery the two must agree, with or without the statement that was in
 * flight.
 */
class SqlCrashTest {
  private static final int CRASH_POINTS = Integer.getInteger("rowlock.crashPoints", 1500) / 10;
  private static final int CRASHES_PER_SEED = 15;

  private static final StoreOptions TINY =
      StoreOptions.defaults()
          .withPageBytes(256)
          .withChangedNodeBytes(32 << 10)
          .withNodeCacheBytes(16 << 10)
          .withLogTailBytes(24 << 10)
          .withLogSegmentBytes(8 << 10)
          .withRowTierBytes(0);

  @TempDir Path folder;

  private SimulatedDisk disk;

  static IntStream seeds() {
    return IntStream.range(0, Math.max(1, CRASH_POINTS / CRASHES_PER_SEED));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachStatementSurvivesWholeOrNotAtAll(int seed) {
    Random random = new Random(seed);
    disk = new SimulatedDisk(seed);
    try (TestDatabase crashing =
            new TestDatabase(folder, options -> options, () -> Store.open(disk, TINY));
        TestDatabase twin =
            new TestDatabase(
                folder,
                options -> options,
                () -> Store.open(new SimulatedDisk(0), StoreOptions.defaults()))) {
      TestDatabase.Client model = twin.connect();
      for (int crash = 0; crash < CRASHES_PER_SEED; crash++) {
        TestDatabase.Client client = crashing.connect();
        AtomicInteger calls = new AtomicInteger(random.nextInt(120));
        disk.script(
            call ->
                call.kind() != SimulatedDisk.Kind.READ && calls.getAndDecrement() == 0
                    ? SimulatedDisk.Fate.POWER_CUT
                    : SimulatedDisk.Fate.PROCEED);
        String inFlight = workUntilCut(random, client, model);
        disk = disk.afterPowerCut();
        crashing.restart();

        String recovered = dump(crashing.connect());
        if (!recovered.equals(dump(model))) {
          outcome(model, inFlight);
          assertThat(recovered)
              .as("seed %d, crash %d in %.80s", seed, crash, inFlight)
              .isEqualTo(dump(model));
        }
        Structure.verify(crashing);
      }
    }
  }

  private String workUntilCut(
      Random random, TestDatabase.Client client, TestDatabase.Client model) {
    while (true) {
      String sql = statement(random);
      int outcome = outcome(client, sql);
      if (outcome == ExecutionError.STORAGE_FAILED.number()) {
        assertThat(disk.cutAt()).isNotNull();
        return sql;
      }
      assertThat(outcome).as("%.80s", sql).isEqualTo(outcome(model, sql));
    }
  }

  private static String statement(Random random) {
    String table = "t" + random.nextInt(3);
    int id = random.nextInt(40);
    return switch (random.nextInt(20)) {
      case 0, 1 ->
          "CREATE TABLE " + table + " (id INT PRIMARY KEY, n INT, body LONGBLOB, KEY by_n (n))";
      case 2 -> random.nextBoolean() ? "DROP TABLE " + table : "TRUNCATE TABLE " + table;
      case 3 -> "ALTER TABLE " + table + " ADD UNIQUE KEY pair (n, id), ADD KEY start (body(4))";
      case 4 -> "ALTER TABLE " + table + " DROP KEY pair, DROP KEY start";
      case 5 -> "ALTER TABLE " + table + " MODIFY n " + (random.nextBoolean() ? "INT" : "BIGINT");
      case 6 -> "RENAME TABLE t0 TO spare, t1 TO t0, spare TO t1";
      case 7 -> "CREATE TABLE " + table + " (PRIMARY KEY (id)) AS SELECT * FROM t0";
      case 8, 9 -> "DELETE FROM " + table + " WHERE id % 7 = " + id % 7;
      case 10, 11, 12 ->
          "UPDATE " + table + " SET n = n + 1, body = REVERSE(body) WHERE id >= " + id;
      default ->
          "REPLACE INTO "
              + table
              + " VALUES "
              + IntStream.range(id, id + 5)
                  .mapToObj(
                      each ->
                          "(%d, %d, REPEAT('%d', %d))"
                              .formatted(
                                  each,
                                  random.nextInt(9),
                                  random.nextInt(999),
                                  random.nextInt(8) == 0 ? 2000 : 9))
                  .collect(Collectors.joining(", "));
    };
  }

  /** The error's number, or 0. */
  private static int outcome(TestDatabase.Client client, String sql) {
    try {
      client.run(sql);
      return 0;
    } catch (QueryException failure) {
      assertThat(failure.code().kind()).as(failure.getMessage()).isNotEqualTo(ErrorKind.BUG);
      return failure.code().number();
    }
  }

  private static String dump(TestDatabase.Client client) {
    return client.run("SHOW TABLES").rowSets().get(0).stream()
        .map(row -> row[0].text())
        .map(
            table ->
                client.query("SHOW CREATE TABLE " + table)
                    + "\n"
                    + client.query("SELECT id, n, MD5(body) FROM " + table + " ORDER BY id"))
        .collect(Collectors.joining("\n"));
  }
}
