package io.rowlock.server.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.xdevapi.Session;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.client.IgniteClient;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The log, and the idle-in-transaction time-out. */
@Timeout(60)
class IncidentsTest {
  private static final Duration EVERYTHING = Duration.ofNanos(1);

  private final PrintStream standardError = System.err;
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();

  @BeforeEach
  void captureTheLog() {
    System.setErr(new PrintStream(log, true, UTF_8));
  }

  @AfterEach
  void releaseTheLog() {
    System.setErr(standardError);
  }

  @Test
  void slowStatementsOfBothProtocolsAreNamedWithoutPasswords() {
    try (Scene scene = new Scene(EVERYTHING, Duration.ZERO)) {
      scene.admin.sql("CREATE USER u IDENTIFIED BY 'hunter2'").execute();
      scene.admin.sql("SELECT 'a\u001b[2J\u2028\"b" + "c".repeat(5000) + "'").execute();
      IgniteClient thin = scene.thin();
      thin.cache("shop.jobs").put("a", "{}");
      thin.query(new SqlFieldsQuery("SELECT 41 + 1")).getAll();
    }
    assertThat(log.toString(UTF_8))
        .containsPattern(
            "Slow statement: \\d+ ms on X connection 1 \\(user \"root\"\\): \"CreateUsers\"")
        .contains("'a\\u001b[2J\\u2028\\\"bccc", "ccc...\"", "\"PUT on cache shop.jobs\"")
        .containsPattern("on thin connection 2 .*41 \\+ 1")
        .doesNotContain("hunter2", "c".repeat(LogText.MAX_LENGTH));
  }

  @Test
  void aFloodIsCountedInsteadOfLogged() {
    try (Scene scene = new Scene(EVERYTHING, Duration.ZERO)) {
      IntStream.range(0, 50).forEach(i -> scene.admin.sql("SELECT 1").execute());
    }
    assertThat(log.toString(UTF_8).lines().filter(line -> line.contains("Slow statement")))
        .hasSize(IncidentLog.LINES_A_MINUTE);
    assertThat(log.toString(UTF_8))
        .containsPattern("\\d+ more slow statements in the last minute were not logged");
  }

  @Test
  void aDeadlockIsOneLineWithItsCycle() throws Exception {
    try (Scene scene = new Scene(Duration.ofHours(1), Duration.ZERO)) {
      scene.deadlock("two\nlines");
    }
    assertThat(log.toString(UTF_8).lines().filter(line -> line.contains("Monitor")))
        .singleElement()
        .asString()
        .containsPattern(
            "rolled back: transaction (\\d+) of X connection .* waits for \"row b of shop.jobs\" in \"select .*\","
                + " behind transaction (\\d+); transaction \\2 \"two\\\\nlines\" of thin connection .*, behind transaction \\1$");
  }

  @Test
  void anIdleTransactionIsRolledBackAndItsClientIsTold() throws Exception {
    try (Scene scene = new Scene(Duration.ZERO, Duration.ofMillis(500))) {
      Session idle = scene.holding("a");
      scene.server.awaitNoLocks();
      for (int i = 0; i < 2; i++) {
        assertThatThrownBy(() -> idle.sql("DELETE FROM shop.jobs").execute())
            .hasMessageContaining("idle for more than 500 ms");
      }
      idle.rollback();

      IgniteClient thin = scene.thin();
      try (var transaction = thin.transactions().txStart()) {
        thin.cache("shop.jobs").remove("a");
        scene.server.awaitNoLocks();
        assertThatThrownBy(() -> thin.cache("shop.jobs").remove("b"))
            .hasMessageContaining("idle for more than 500 ms");
        assertThatThrownBy(transaction::commit).hasMessageContaining("idle for more than 500 ms");
      }
      assertThat(idle.getSchema("shop").getCollection("jobs").count()).isEqualTo(3);
    }
    assertThat(log.toString(UTF_8))
        .containsPattern("Rolled back transaction \\d+ of X connection .*: it was idle");
  }

  @Test
  void aTransactionThatWorksOrWaitsIsNotIdle() throws Exception {
    try (Scene scene = new Scene(Duration.ZERO, Duration.ofSeconds(1))) {
      Runnable writer = scene.thinWriter("patient", "a");
      Session busy = scene.holding("a");
      Future<?> waiter = scene.start(writer);
      busy.sql("SELECT SLEEP(2)").execute().fetchAll();
      busy.commit();
      waiter.get();
    }
    assertThat(log.toString(UTF_8)).doesNotContain("Rolled back");
  }
}
