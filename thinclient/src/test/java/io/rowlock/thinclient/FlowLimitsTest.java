package io.rowlock.thinclient;

import static io.rowlock.thinclient.RawClient.bytes;
import static io.rowlock.thinclient.RawClient.frame;
import static io.rowlock.thinclient.RawClient.header;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.ChannelOption;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.frontend.LoopbackServer;
import io.rowlock.frontend.OwnPorts;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.DataObject;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.ignite.client.ClientCache;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Both sides of the limits on what a connection may have waiting, or make the server hold for it.
 */
class FlowLimitsTest extends ThinFixture {
  private static final int MIB = 1 << 20;
  private static final long REQUEST_MEMORY = 512L * MIB;
  private static final DataObject LOCKED = DataObject.ofInt(1);
  private static final DataObject FREE = DataObject.ofInt(2);
  private static final DataObject LARGE = DataObject.ofInt(3);

  /** The frame of a get in a transaction. */
  private static final int GET_BYTES = 24;

  private ClientCache<Integer, Object> cache;
  private RawClient raw;
  private int holder;
  private int waiter;

  /** So that the budget of all connections is not what ends one's requests. */
  @Override
  protected LoopbackServer newServer() {
    return LoopbackServer.startTuned(
        options -> options.withRequestBytes(REQUEST_MEMORY), ThinFrontend::new);
  }

  @BeforeEach
  void lockAKey() {
    cache = newCache();
    raw = raw();
    holder = raw.begin();
    waiter = raw.begin();
    raw.ok(Op.GET, header(cache, holder), LOCKED);
  }

  @ParameterizedTest
  @CsvSource({"false, 4096", "true, 64"})
  void readingPausesAtSoManyRequestsInProgress(boolean memoryIsShort, int requests) {
    makeMemoryShort(memoryIsShort);
    sendGets(requests - 2);
    assertThat(pausesAfterOneMore(waiter + 1)).isFalse();
    sendGets(1);
    assertThat(pausesAfterOneMore(waiter + 2)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"-1, false", "0, true"})
  void readingPausesAt16MiBInProgress(int more, boolean pauses) {
    sendGet(LOCKED, 16 * MIB - GET_BYTES + more);
    assertThat(pausesAfterOneMore(waiter + 1)).isEqualTo(pauses);
  }

  @Test
  void requestsAreRefusedAt32768InProgress() {
    sendGets(32_767);
    assertThatOneMoreIsTheLast();
  }

  @Test
  void requestsAreRefusedAt128MiBInProgress() {
    IntStream.range(0, 8).forEach(i -> sendGet(LOCKED, 16 * MIB - (i == 0 ? 1 : 0)));
    assertThatOneMoreIsTheLast();
  }

  @Test
  void aPageHas128MiBOfCells() {
    // A cell has five bytes before its content.
    String start = "SELECT " + "v, ".repeat(127) + "REPEAT(x'78', ";
    String end = ") FROM (SELECT REPEAT(x'78', " + (MIB - 5) + ") AS v LIMIT 1) t";
    IntFunction<RawClient.Response> endingWith =
        length ->
            raw.call(
                Op.SQL_FIELDS,
                CacheHeader.of(0),
                DataObject.NULL,
                1,
                -1,
                start + length + end,
                0,
                new byte[7],
                0L,
                false);
    assertThat(endingWith.apply(MIB - 5).header().failure()).isNull();
    assertThat(endingWith.apply(MIB - 4).failure()).contains("does not fit a response");
  }

  /** Even with a small send buffer the sockets take some, so the second size is past that too. */
  @ParameterizedTest
  @CsvSource({"false, 4096", "true, 64"})
  void requestsWaitBehindUnreadResponses(boolean memoryIsShort, int windowKib) {
    makeMemoryShort(memoryIsShort);
    ThinFrontend frontend = new ThinFrontend(server.database(), CompletableFuture::new);
    closeLater(() -> frontend.shutDown().join());
    int port =
        closeLater(new OwnPorts())
            .listen(
                channel -> {
                  channel.config().setOption(ChannelOption.SO_SNDBUF, 4096);
                  frontend.serve(channel, OwnPorts.HERE);
                });
    byte[] getAndPut =
        bytes(request(Op.GET, header(cache), LARGE), request(Op.PUT, header(cache), FREE, "done"));
    cache.put(3, new byte[(windowKib - 8) << 10]);
    closeLater(new RawClient(port)).connect().write(getAndPut);
    eventually(() -> assertThat(cache.remove(2)).isTrue());

    cache.put(3, new byte[(windowKib + 512) << 10]);
    RawClient behind = closeLater(new RawClient(port)).connect();
    long backlog = server.memoryFigure("Rowlock_backlog_bytes");
    behind.write(getAndPut);
    awaitBacklogOver(backlog + (256 << 10));
    cache.put(4, "a later commit");
    assertThat(cache.get(2)).isNull();

    assertThat(List.of(behind.receive().status(), behind.receive().status()))
        .containsOnly(Status.SUCCESS);
    assertThat(cache.get(2)).isEqualTo("done");
  }

  @Test
  void aListenerMayBe32MiBBehindWhenACommitComes() {
    cache.put(3, new byte[16 * MIB]);
    ClientCache<Integer, byte[]> heard = newCache();
    List<RawClient> listeners = List.of(raw, raw());
    for (RawClient listener : listeners) {
      listener.ok(Op.CONTINUOUS_QUERY, header(heard), 1, 0L, false, DataObject.NULL);
      listener.send(Op.GET, header(cache), LARGE);
    }
    awaitBacklogOver(17 * MIB);
    // A change counts its row, and a little more.
    IntStream.range(0, 4).forEach(key -> heard.put(key, new byte[8 * MIB - 256]));
    heard.put(4, new byte[1024]);

    raw.receive();
    for (int events = 0; events < 5; ) {
      events += raw.receive().body().readInt();
    }
    heard.put(5, new byte[0]);
    assertThat(raw.receive().body().readInt()).isOne();
    assertThatThrownBy(() -> Stream.generate(listeners.get(1)::receive).limit(2).toList())
        .hasCauseInstanceOf(IOException.class)
        .rootCause()
        .isNotInstanceOf(SocketTimeoutException.class);
  }

  /**
   * Sends a get that waits until its transaction times out a moment later, and a heartbeat. That is
   * answered first unless the server pauses between the two.
   */
  private boolean pausesAfterOneMore(int nextTransaction) {
    raw.ok(Op.HEARTBEAT);
    raw.write(
        bytes(
            request(Op.START_TRANSACTION, (byte) 1, (byte) 1, 1L, DataObject.NULL),
            request(Op.GET, header(cache, nextTransaction), LOCKED),
            request(Op.HEARTBEAT)));
    assertThat(raw.receive().body().readInt()).isEqualTo(nextTransaction);
    List<Status> statuses = List.of(raw.receive().status(), raw.receive().status());
    assertThat(statuses).containsExactlyInAnyOrder(Status.SUCCESS, Status.FAILED);
    return statuses.get(0) == Status.FAILED;
  }

  private void assertThatOneMoreIsTheLast() {
    raw.ok(Op.GET, header(cache, holder), FREE);
    sendGets(1);
    // A pause after each refusal would take longer than a test may.
    for (int i = 0; i < 1000; i++) {
      assertThat(raw.call(Op.GET, header(cache, holder), FREE).failure())
          .contains("Too many requests");
    }
    raw.ok(Op.HEARTBEAT);
    assertThat(raw.call(Op.CLOSE_RESOURCE, 1L).status()).isEqualTo(Status.NO_SUCH_RESOURCE);
    raw.send(Op.END_TRANSACTION, holder, true);
    assertThat(Stream.generate(raw::receive).limit(9))
        .allMatch(response -> response.status() == Status.SUCCESS);
  }

  /** With a backlog of more than a third of their limit. */
  private void makeMemoryShort(boolean wanted) {
    if (wanted) {
      memoryOfItsOwn().open(MemoryUse.BACKLOG).record(REQUEST_MEMORY / 2 + 1);
    }
  }

  private void awaitBacklogOver(long bytes) {
    eventually(() -> assertThat(server.memoryFigure("Rowlock_backlog_bytes")).isGreaterThan(bytes));
  }

  private void sendGets(int count) {
    raw.write(
        bytes(
            Collections.nCopies(count, request(Op.GET, header(cache, waiter), LOCKED)).toArray()));
  }

  private long sendGet(DataObject key, int frameBytes) {
    return raw.sendPadded(frameBytes, Op.GET, header(cache, waiter), key);
  }

  /** With the id 0. */
  private static byte[] request(Op op, Object... body) {
    return frame((short) op.code(), 0L, bytes(body));
  }
}
