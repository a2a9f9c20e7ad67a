package io.rowlock.thinclient;

import static io.rowlock.thinclient.RawClient.header;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.frontend.LoopbackServer;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.memory.Turn;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.client.ClientCache;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Requests whose results must wait for memory. The test itself holds all that there is. */
class LargeResultTest extends ThinFixture {
  private static final DataObject ONE = DataObject.ofInt(1);
  private static final DataObject TWO = DataObject.ofInt(2);

  /** More than the server has to spare. */
  private static final String LARGE = "x".repeat(300_000);

  private ClientCache<Integer, String> cache;
  private Turn taken;

  @Override
  protected LoopbackServer newServer() {
    return LoopbackServer.startTuned(
        options -> options.withRequestBytes(1 << 20), ThinFrontend::new);
  }

  @BeforeEach
  void takeTheMemory() {
    cache = newCache();
    cache.putAll(Map.of(1, LARGE, 2, "small", 3, LARGE));
    taken = closeLater(memoryOfItsOwn().askResultTurn(1 << 20, 0));
  }

  @AfterEach
  void nothingIsKept() {
    taken.close();
    for (String figure : List.of("request_bytes", "requests_waiting", "read_ahead_bytes")) {
      eventually(() -> assertThat(server.memoryFigure("Rowlock_" + figure)).isZero());
    }
  }

  @Test
  void largeReadsWaitAndSmallOnesPass() {
    CompletableFuture<Map<Integer, String>> all =
        actor().start(() -> cache.getAll(Set.of(1, 2, 3, 4)));
    CompletableFuture<Map<Integer, String>> scanned =
        actor().start(() -> scan(cache, new ScanQuery<>()));
    server.awaitMemoryWaiters(2);
    assertThat(cache.getAll(Set.of(2, 4))).isEqualTo(Map.of(2, "small"));
    taken.close();
    assertThat(List.of(all.join(), scanned.join()))
        .containsOnly(Map.of(1, LARGE, 2, "small", 3, LARGE));
  }

  @Test
  void aWriteThatGivesALargeValueIsDoneOnceAndOnlyInItsTurn() {
    CompletableFuture<String> replaced = actor().start(() -> cache.getAndPut(1, "new"));
    CompletableFuture<String> removed = actor().start(() -> cache.getAndRemove(3));
    server.awaitMemoryWaiters(2);
    assertThat(List.of(cache.get(1), cache.get(3))).containsOnly(LARGE);
    taken.close();
    assertThat(List.of(replaced.join(), removed.join())).containsOnly(LARGE);
    assertThat(scan(cache, new ScanQuery<>())).isEqualTo(Map.of(1, "new", 2, "small"));
  }

  @Test
  void aReadThatWaitsHasAllItsLocksAndKeepsItsPlaceInItsTransaction() {
    RawClient raw = raw();
    int id = raw.begin();
    raw.send(Op.GET_ALL, header(cache, id), 2, ONE, TWO);
    raw.send(Op.PUT, header(cache, id), TWO, "later");
    raw.send(Op.END_TRANSACTION, id, true);
    server.awaitMemoryWaiters(1);
    CompletableFuture<String> rival = actor().start(() -> cache.getAndPut(2, "last"));
    server.awaitWaiters(1);
    taken.close();
    assertThat(raw.receive().body().readList(in -> in.readObject() + in.readString()))
        .containsExactly(1 + LARGE, "2small");
    assertThat(rival.join()).isEqualTo("later");
  }

  @Test
  void aRollbackAKillAndAClosedConnectionEndTheWait() throws IOException {
    RawClient raw = raw();
    int id = raw.begin();
    raw.send(Op.GET_ALL, header(cache, id), 1, ONE);
    server.awaitMemoryWaiters(1);
    raw.send(Op.END_TRANSACTION, id, false);
    assertThat(raw.receive().failure()).contains("rolled back");
    assertThat(raw.receive().status()).isEqualTo(Status.SUCCESS);

    raw.send(Op.GET_ALL, header(cache), 1, ONE);
    server.awaitMemoryWaiters(1);
    sql("KILL QUERY " + server.database().connections().total());
    assertThat(raw.receive().failure()).contains("interrupted");

    raw.send(Op.SCAN, header(cache), DataObject.NULL, 10, -1, false);
    server.awaitMemoryWaiters(1);
    raw.close();
    server.awaitMemoryWaiters(0);
  }
}
