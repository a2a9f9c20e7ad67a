package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.awaitility.Awaitility.await;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a join locks and guards follows from its meaning, whatever its indexes and its plan. */
@Timeout(120)
class JoinLocksTest {
  /** Each is about order 7, and its payment that is 'ok'. */
  private static final List<String> STATEMENTS =
      List.of(
          "SELECT o.id FROM o JOIN p ON p.o = o.id WHERE o.id = 7 AND p.state = 'ok' FOR UPDATE",
          "SELECT o.id FROM p JOIN o ON p.o = o.id WHERE o.customer = 7 AND p.state = 'ok' FOR SHARE",
          "SELECT o.id FROM o LEFT JOIN p ON p.o = o.id AND p.state = 'ok' WHERE o.customer = 7 FOR UPDATE",
          "UPDATE o JOIN p ON p.o = o.id AND p.state = 'ok' SET o.n = 1 WHERE o.customer IN (7, 700)",
          "UPDATE o JOIN (SELECT * FROM p WHERE state = 'ok') s ON s.o = o.id SET o.n = 1 WHERE o.customer = 7",
          "UPDATE o SET n = 1 WHERE customer = 7 AND id IN (SELECT o FROM p WHERE state = 'ok')",
          "UPDATE o SET n = 1 WHERE customer = 7 AND EXISTS (SELECT 1 FROM p WHERE p.o = o.id AND state = 'ok')",
          "UPDATE o SET n = (SELECT COUNT(*) FROM p WHERE p.o = o.id AND state = 'ok') WHERE customer = 7",
          "UPDATE o SET n = 1 WHERE customer = 7 AND id IN (SELECT p.o FROM p JOIN o q ON q.id = p.id WHERE state = 'ok')");

  @TempDir Path folder;

  @ParameterizedTest(name = "{0} without {1}")
  @CsvSource(
      delimiter = '#',
      value = {
        ", KEY (o), KEY (state) # ''",
        ", KEY (state) # ''",
        "'' # ''",
        "'' # hash_join",
        ", KEY (o), KEY (state) # index_ranges"
      })
  void aStatementAboutOneOrderLeavesTheOthersFree(String keys, String rules) {
    try (TestDatabase database =
        new TestDatabase(
            folder,
            options -> options,
            () -> Store.open(new SimulatedDisk(0), StoreOptions.defaults()))) {
      TestDatabase.Client holder = database.connect();
      TestDatabase.Client other = database.connect();
      holder.run("CREATE TABLE o (id INT PRIMARY KEY, customer INT, n INT, KEY (customer))");
      holder.run(
          "CREATE TABLE p (id INT PRIMARY KEY, o INT NOT NULL, state VARCHAR(9)" + keys + ")");
      holder.run("INSERT INTO o VALUES " + rows(400, "(%1$d, %1$d, 0)"));
      holder.run("INSERT INTO p VALUES " + rows(200, "(%1$d, %1$d, 'ok')"));
      holder.run("SET rowlock_disabled_rules = '" + rules + "'");
      other.run("SET innodb_lock_wait_timeout = 5");

      for (String statement : STATEMENTS) {
        holder.run("BEGIN");
        holder.run(statement);
        other.run("BEGIN");
        assertThatCode(
                () -> {
                  other.run("INSERT INTO p VALUES (300, 300, 'ok'), (301, 7, 'failed')");
                  other.run("UPDATE p SET state = 'refunded' WHERE id = 5");
                  other.run("DELETE FROM o WHERE id = 6");
                })
            .as(statement)
            .doesNotThrowAnyException();

        CompletableFuture<TestDatabase.Outcome> refund =
            other.start("UPDATE p SET state = 'refunded' WHERE id = 7");
        await(statement)
            .pollInterval(Duration.ofMillis(1))
            .until(() -> database.waitingConnections().contains(other.id()));
        holder.run("ROLLBACK");
        TestDatabase.join(refund);
        other.run("ROLLBACK");
      }
    }
  }

  private static String rows(int count, String pattern) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(pattern::formatted)
        .collect(Collectors.joining(", "));
  }
}
