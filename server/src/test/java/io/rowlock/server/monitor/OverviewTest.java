package io.rowlock.server.monitor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.mysql.cj.xdevapi.Session;
import io.rowlock.server.http.Http;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** What the console's data and the metrics say, and ending a transaction. */
@Timeout(60)
class OverviewTest {
  private static final String ENDED = "rolled back, because an administrator ended it";

  private final Scene scene = new Scene(Duration.ZERO, Duration.ZERO);

  @AfterEach
  void stop() {
    scene.close();
  }

  @Test
  void showsWhoWaitsForWhomAcrossProtocols() throws Exception {
    Session holder = scene.holding("a");
    Future<?> waiter = scene.waiting(1, scene.thinWriter("nightly", "a"));

    JsonNode overview = overview();
    JsonNode open = overview.at("/locking/transactions/rows");
    assertThat(open.findValuesAsText("protocol")).containsExactly("X", "thin");
    assertThat(open.findValuesAsText("label")).containsExactly("", "nightly");
    assertThat(open.findValuesAsText("waiting")).containsExactly("false", "true");
    assertThat(open.findValues("idleMillis"))
        .extracting(JsonNode::isNull)
        .containsExactly(false, true);
    JsonNode wait = overview.at("/locking/waits/rows/0");
    assertThat(wait.get("lock").asText()).matches("row .*a.* of shop.jobs");
    assertThat(wait.get("waiter")).isEqualTo(open.at("/1/party"));
    assertThat(wait.at("/blockers/rows")).containsExactly(open.at("/0/party"));
    assertThat(overview.at("/tables/rows/0/rows").asLong()).isEqualTo(3);
    assertThat(metrics())
        .contains(
            "rowlock_open_transactions 2.0",
            "rowlock_waiting_transactions 1.0",
            "rowlock_connections{protocol=\"thin\"} 1.0");

    holder.commit();
    waiter.get();
    assertThat(overview().at("/locking/transactions/total").asInt()).isZero();
  }

  @Test
  void remembersDeadlocksAndTimesCommits() throws Exception {
    scene.deadlock("winner");
    JsonNode overview = overview();
    JsonNode cycle = overview.at("/locking/deadlocks/0/cycle");
    assertThat(cycle.findValuesAsText("label")).containsExactly("", "winner");
    assertThat(cycle.at("/0/statement").asText()).contains("for update");
    assertThat(overview.at("/latency/p99Micros").asLong()).isPositive();
    assertThat(metrics())
        .contains(
            "rowlock_deadlocks_total 1.0", "rowlock_table_rows{schema=\"shop\",table=\"jobs\"} 3.0")
        .containsPattern("rowlock_commit_seconds_bucket\\{le=\"\\+Inf\"} [1-9]")
        .containsPattern("rowlock_requests_total\\{protocol=\"thin\"} [1-9]");
  }

  @Test
  void anAccountSeesAndEndsOnlyWhatSqlWouldLetIt() throws Exception {
    scene.admin.sql("CREATE USER clerk IDENTIFIED BY 'pw'").execute();
    String clerk = Http.login("clerk", "pw");
    scene.holding("a");
    JsonNode held = overview();

    JsonNode little = overview(clerk);
    assertThat(little.get("locking").isNull()).isTrue();
    assertThat(little.at("/connections/total").asInt()).isZero();
    assertThat(little.toString() + metrics(clerk)).doesNotContain("jobs", "open_transactions");

    scene.admin.sql("GRANT PROCESS ON *.* TO clerk").execute();
    assertThat(overview(clerk).findValuesAsText("mayEnd")).containsExactly("false");
    assertThat(end(held, 0, clerk).status()).isEqualTo(403);
    scene.admin.sql("GRANT SUPER ON *.* TO clerk").execute();
    assertThat(end(held, 0, clerk).status()).isEqualTo(200);
  }

  @Test
  void anEndedXTransactionFailsEverythingUntilItsClientEndsIt() throws Exception {
    Session holder = scene.holding("a");
    holder.sql("DELETE FROM shop.jobs WHERE _id = 'b'").execute();
    Future<?> waiter = scene.waiting(1, scene.thinWriter("next", "a"));
    assertThat(end(overview(), 0).status()).isEqualTo(200);
    waiter.get();

    for (String sql :
        List.of(
            "DELETE FROM shop.jobs",
            "SAVEPOINT s",
            "BEGIN",
            "DROP TABLE shop.jobs",
            "COMMIT AND CHAIN",
            "DELETE FROM shop.jobs",
            "COMMIT")) {
      assertThatThrownBy(() -> holder.sql(sql).execute(), sql).hasMessageContaining(ENDED);
    }
    assertThat(holder.getSchema("shop").getCollection("jobs").count()).isEqualTo(3);
  }

  @Test
  void aWaitingTransactionOfEitherProtocolCanBeEnded() throws Exception {
    scene.holding("a");
    Future<?> thin = scene.waiting(1, scene.thinWriter("stuck", "a"));
    Session session = scene.holding("b");
    Future<?> x = scene.waiting(2, () -> Scene.lock(session, "a"));
    JsonNode shown = overview();
    assertThat(List.of(end(shown, 1).status(), end(shown, 2).status())).containsOnly(200);
    assertThatThrownBy(thin::get).hasMessageContaining(ENDED);
    assertThatThrownBy(x::get).hasMessageContaining(ENDED);
    assertThatThrownBy(() -> Scene.lock(session, "c")).hasMessageContaining(ENDED);
    session.rollback();
    Scene.lock(session, "b");
  }

  @Test
  void onlyTheTransactionThatWasShownIsEnded() throws Exception {
    Session session = scene.holding("a");
    JsonNode stale = overview();
    session.commit();
    session.startTransaction();
    Scene.lock(session, "a");
    assertThat(end(stale, 0).status()).isEqualTo(410);

    JsonNode ofAnotherRun = ((ObjectNode) overview()).put("run", "earlier");
    assertThat(end(ofAnotherRun, 0).status()).isEqualTo(410);
    session.commit();
  }

  private JsonNode overview(String... headers) throws IOException {
    return Http.ask(scene.server.httpPort(), "GET /api/overview", headers).json();
  }

  private String metrics(String... headers) throws IOException {
    return Http.ask(scene.server.httpPort(), "GET /metrics", headers).body();
  }

  private Http end(JsonNode overview, int row, String... headers) throws IOException {
    JsonNode party = overview.at("/locking/transactions/rows/" + row + "/party");
    return Http.ask(
        scene.server.httpPort(),
        "POST /api/connections/%s/transactions/%s/end"
            .formatted(party.get("connection"), party.get("transaction")),
        Stream.concat(Stream.of("Rowlock-Run: " + overview.get("run").asText()), Stream.of(headers))
            .toArray(String[]::new));
  }
}
