package io.rowlock.thinclient;

import static io.rowlock.thinclient.RawClient.header;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.frontend.LoopbackServer;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.client.ClientCache;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Large requests and results while the test itself holds all the memory that there is. */
class ScarceMemoryTest extends ThinFixture {
  private static final String LARGE = "x".repeat(300_000);
  private static final String NO_ROOM = "Out of memory for clients";

  private ClientCache<Integer, String> cache;
  private Runnable giveBack = () -> {};

  @Override
  protected LoopbackServer newServer() {
    return LoopbackServer.startTuned(
        options -> options.withRequestBytes(1 << 20), ThinFrontend::new);
  }

  @BeforeEach
  void fillACache() {
    cache = newCache();
    cache.putAll(Map.of(1, LARGE, 2, "small", 3, LARGE));
  }

  @AfterEach
  void nothingIsKept() {
    giveBack.run();
    for (String figure :
        List.of("request_bytes", "requests_waiting", "read_ahead_bytes", "backlog_bytes")) {
      eventually(() -> assertThat(server.memoryFigure("Rowlock_" + figure)).isZero());
    }
  }

  @Test
  void largeReadsFailAndSmallOnesPass() {
    giveBack = server.takeAllMemory(MemoryUse.RESULT);
    assertRefused(NO_ROOM, () -> cache.get(1));
    assertRefused(NO_ROOM, () -> cache.getAll(Set.of(1, 2)));
    assertRefused(NO_ROOM, () -> scan(cache, new ScanQuery<>()));
    assertRefused(NO_ROOM, () -> sql("SELECT REPEAT('x', 300000)"));
    assertThat(cache.getAll(Set.of(2, 4))).isEqualTo(Map.of(2, "small"));
    giveBack.run();
    assertThat(scan(cache, new ScanQuery<>())).isEqualTo(Map.of(1, LARGE, 2, "small", 3, LARGE));
  }

  @Test
  void aWriteWhoseResultHasNoMemoryChangesNothing() {
    giveBack = server.takeAllMemory(MemoryUse.RESULT);
    assertRefused(NO_ROOM, () -> cache.getAndPut(1, "new"));
    assertRefused(NO_ROOM, () -> cache.getAndRemove(3));
    giveBack.run();
    assertThat(cache.getAll(Set.of(1, 3))).isEqualTo(Map.of(1, LARGE, 3, LARGE));
  }

  /** The frame fits the margin for small requests, and only its list does not. */
  @Test
  void aLongListWaitsForMemoryAndKeepsItsPlace() {
    giveBack = server.takeAllMemory(MemoryUse.REQUEST);
    RawClient raw = raw();
    sendPutAll(raw);
    raw.send(Op.PUT, header(cache), DataObject.ofInt(10), "later");
    server.awaitMemoryWaiters(1);
    assertThat(cache.get(10)).isNull();
    giveBack.run();
    assertThat(List.of(raw.receive().status(), raw.receive().status()))
        .containsOnly(Status.SUCCESS);
    assertThat(cache.get(3009)).isEqualTo("v");
  }

  @Test
  void aKillEndsTheWaitOfAListAndThatOfAFrame() {
    giveBack = server.takeAllMemory(MemoryUse.REQUEST);
    RawClient raw = raw();
    String kill = "KILL QUERY " + server.database().connections().total();
    List<Supplier<Long>> requests =
        List.of(
            () -> sendPutAll(raw),
            () -> raw.send(Op.PUT, header(cache), DataObject.ofInt(10), LARGE));
    for (Supplier<Long> request : requests) {
      CompletableFuture<Long> id = actor().start(request);
      server.awaitMemoryWaiters(1);
      sql(kill);
      long sent = id.join();
      RawClient.Response response = raw.receive();
      assertThat(response.header().id()).isEqualTo(sent);
      assertThat(response.failure()).contains("interrupted");
    }
    raw.ok(Op.HEARTBEAT);
    assertThat(cache.get(10)).isNull();
  }

  private long sendPutAll(RawClient raw) {
    WireWriter entries = new WireWriter().writeInt(3000);
    IntStream.range(10, 3010)
        .forEach(key -> entries.writeObject(DataObject.ofInt(key)).writeString("v"));
    return raw.send(Op.PUT_ALL, header(cache), entries.toBytes());
  }
}
