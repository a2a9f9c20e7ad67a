package io.rowlock.thinclient;

import static io.rowlock.thinclient.RawClient.bytes;
import static io.rowlock.thinclient.RawClient.frame;
import static io.rowlock.thinclient.RawClient.header;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.frontend.LoopbackServer;
import io.rowlock.protocol.thin.CacheConfiguration;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.CacheProperty;
import io.rowlock.protocol.thin.Hello;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.ignite.client.ClientCache;
import org.junit.jupiter.api.Test;

/** Both sides of the limits that the tests of their own subjects leave out. */
class LimitsTest extends ThinFixture {
  private static final DataObject ONE = DataObject.ofInt(1);

  @Test
  void aHelloHas32KiB() throws IOException {
    byte[] hello = bytes((byte) 1, (short) 1, (short) 0, (short) 0, (byte) Hello.THIN_CLIENT);
    RawClient raw = socket();
    raw.write(frame(Arrays.copyOf(hello, 32 << 10)));
    assertThat(raw.readFrame().readBoolean()).isTrue();
    RawClient tooLong = socket();
    tooLong.write(bytes((32 << 10) + 1));
    assertThat(tooLong.isDropped()).isTrue();
  }

  @Test
  void aFrameHas64MiB() throws IOException {
    RawClient raw = raw();
    raw.sendPadded(64 << 20, Op.HEARTBEAT);
    assertThat(raw.receive().status()).isEqualTo(Status.SUCCESS);
    raw.write(bytes((64 << 20) + 1));
    assertThat(raw.isDropped()).isTrue();
  }

  @Test
  void aFailedLoginIsTheLast() throws IOException {
    RawClient raw = socket();
    raw.write(
        frame((byte) 1, (short) 1, (short) 1, (short) 0, (byte) Hello.THIN_CLIENT, "nobody", ""));
    assertThat(raw.readFrame().readBoolean()).isFalse();
    assertThat(raw.isDropped()).isTrue();
  }

  @Test
  void aValueNests256Deep() {
    ClientCache<Integer, Object> cache = newCache();
    RawClient raw = raw();
    raw.ok(Op.PUT, header(cache), ONE, nested(256));
    assertThat(raw.call(Op.PUT, header(cache), ONE, nested(257)).failure())
        .contains("nested more than 256");
  }

  @Test
  void aListHas1048576Items() {
    ClientCache<Integer, Object> cache = newCache();
    RawClient raw = raw();
    raw.ok(Op.SIZE, header(cache), 1 << 20, new byte[1 << 20]);
    assertThat(raw.call(Op.SIZE, header(cache), (1 << 20) + 1, new byte[(1 << 20) + 1]).failure())
        .contains("the limit is 1048576");
  }

  /** {@code SmallHeapIT} has the lower limit of a small heap. */
  @Test
  void aResponseHas128MiBOfValues() {
    String table = newName();
    sql("CREATE TABLE " + table + " (id INT PRIMARY KEY, n INT, v LONGBLOB AS (REPEAT(x'78', n)))");
    CacheHeader cache = header(client.cache("SQL_PUBLIC_" + table));
    RawClient raw = raw();
    sql("INSERT INTO " + table + " (id, n) VALUES (1, 0)");
    int length = (1 << 20) - raw.ok(Op.GET, cache, ONE).readObject().size();
    sql(
        "MERGE INTO "
            + table
            + " (id, n) VALUES "
            + IntStream.rangeClosed(0, 128)
                .mapToObj(id -> "(%d, %d)".formatted(id, id == 128 ? length + 1 : length))
                .collect(Collectors.joining(", ")));
    IntFunction<RawClient.Response> getFrom =
        first ->
            raw.call(
                Op.GET_ALL,
                cache,
                128,
                bytes(IntStream.range(first, first + 128).mapToObj(DataObject::ofInt).toArray()));
    assertThat(getFrom.apply(0).body().readInt()).isEqualTo(128);
    assertThat(getFrom.apply(1).failure()).contains("may hold 134217728 bytes");
  }

  @Test
  void cursorsListenersAndStreamersAre128Together() {
    ClientCache<Integer, Integer> cache = newCache();
    cache.putAll(Map.of(1, 1, 2, 2));
    RawClient raw = raw();
    List<Supplier<RawClient.Response>> kinds =
        List.of(
            () -> raw.call(Op.SCAN, header(cache), DataObject.NULL, 1, -1, false),
            () -> raw.call(Op.CONTINUOUS_QUERY, header(cache), 1, 0L, false, DataObject.NULL),
            () ->
                raw.call(
                    Op.START_STREAMER,
                    header(cache).cacheId(),
                    (byte) 0,
                    -1,
                    -1,
                    DataObject.NULL,
                    0));
    assertThat(IntStream.range(0, 128).mapToObj(i -> kinds.get(i % 3).get().status()))
        .containsOnly(Status.SUCCESS);
    assertThat(kinds.stream().map(kind -> kind.get().status()))
        .containsOnly(Status.TOO_MANY_CURSORS);
  }

  @Test
  void aCacheHasANameOf1024CharactersAndAConfigurationOf256KiB() {
    RawClient raw = raw();
    raw.ok(Op.CREATE_CACHE, "é".repeat(1024));
    assertThat(raw.call(Op.CREATE_CACHE, "é".repeat(1025)).failure()).contains("1024 characters");

    int room = (256 << 10) - configurationWithGroup("").length;
    assertThat(
            raw.call(Op.CREATE_CONFIGURED_CACHE, configurationWithGroup("g".repeat(room + 1)))
                .status())
        .isEqualTo(Status.INVALID_CACHE_CONFIGURATION);
    raw.ok(Op.CREATE_CONFIGURED_CACHE, configurationWithGroup("g".repeat(room)));
  }

  /** Types are never removed, so it has a server of its own. */
  @Test
  void aBinaryTypeCounts1MiBAndAllOfThem32() throws IOException {
    try (LoopbackServer own = LoopbackServer.start(ThinFrontend::new);
        RawClient raw = new RawClient(own.thinPort()).connect()) {
      assertThat(raw.call(Op.PUT_TYPE, typeThatCounts(1, (1 << 20) + 1)).failure())
          .contains("may take 1048576 bytes");
      IntStream.range(1, 32).forEach(id -> raw.ok(Op.PUT_TYPE, typeThatCounts(id, 1 << 20)));
      raw.ok(Op.PUT_TYPE, typeThatCounts(32, (1 << 20) - 200));
      assertThat(raw.call(Op.PUT_TYPE, typeThatCounts(33, 201)).failure())
          .contains("all together 33554432");
      raw.ok(Op.PUT_TYPE, typeThatCounts(33, 200));
      assertThat(raw.call(Op.PUT_TYPE_NAME, (byte) 0, 33, "T").failure()).contains("all together");
    }
  }

  @Test
  void aLabelHas1024Characters() {
    RawClient raw = raw();
    assertThat(
            Stream.of(1024, 1025)
                .map(
                    length ->
                        raw.call(Op.START_TRANSACTION, (byte) 1, (byte) 1, 0L, "x".repeat(length))
                            .status()))
        .containsExactly(Status.SUCCESS, Status.FAILED);
  }

  @Test
  void aCommitOvertakesTheLargeRequestsThatWaitForItsLockAndEachTransactionKeepsItsOrder()
      throws IOException {
    try (LoopbackServer tight =
            LoopbackServer.startTuned(
                options -> options.withRequestBytes(1 << 20), ThinFrontend::new);
        RawClient raw = new RawClient(tight.thinPort()).connect()) {
      raw.ok(
          Op.SQL_FIELDS,
          CacheHeader.of(0),
          DataObject.NULL,
          1,
          -1,
          "CREATE TABLE t (k INT PRIMARY KEY, v LONGTEXT) WITH \"ATOMICITY=TRANSACTIONAL,CACHE_NAME=t,WRAP_VALUE=false\"",
          0,
          new byte[7],
          0L,
          false);
      IntFunction<CacheHeader> in = id -> new CacheHeader(BinaryIds.ofCache("t"), null, id);
      int holder = raw.begin();
      int first = raw.begin();
      int second = raw.begin();
      raw.ok(Op.PUT, in.apply(holder), ONE, "held");
      List<Long> inOrder = new ArrayList<>();
      for (int id : List.of(first, second)) {
        inOrder.add(raw.send(Op.PUT, in.apply(id), ONE, "x".repeat(300_000)));
        inOrder.add(raw.send(Op.PUT, in.apply(id), ONE, "last of " + id));
        raw.send(Op.END_TRANSACTION, id, true);
      }
      raw.send(Op.END_TRANSACTION, holder, true);
      List<RawClient.Response> responses = Stream.generate(raw::receive).limit(7).toList();
      assertThat(responses).extracting(RawClient.Response::status).containsOnly(Status.SUCCESS);
      assertThat(responses)
          .extracting(response -> response.header().id())
          .containsSubsequence(inOrder);
      assertThat(raw.ok(Op.GET, CacheHeader.of(BinaryIds.ofCache("t")), ONE).readString())
          .isEqualTo("last of " + second);
    }
  }

  private static byte[] configurationWithGroup(String group) {
    WireWriter out = new WireWriter();
    CacheConfiguration.named("configured")
        .with(CacheProperty.GROUP, Optional.of(group))
        .writeRequest(out, ProtocolVersion.NEWEST);
    return out.toBytes();
  }

  /** A description counts 100 bytes more than it has. */
  private static byte[] typeThatCounts(int id, int countedBytes) {
    Function<String, byte[]> named = name -> bytes(id, name, DataObject.NULL, 0, false, 0);
    return named.apply("t".repeat(countedBytes - 100 - named.apply("").length));
  }

  private static byte[] nested(int depth) {
    return HexFormat.of().parseHex("180100000001".repeat(depth) + "65");
  }
}
