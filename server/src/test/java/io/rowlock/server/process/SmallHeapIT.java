package io.rowlock.server.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Session;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.ignite.client.IgniteClient;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * With a heap of 256 MiB, clients ask for several times that. The server ends at the first {@link
 * OutOfMemoryError} of the heap, and after each test it must have logged none and hold nothing.
 */
@Timeout(180)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SmallHeapIT {
  private static final int MIB = 1 << 20;
  private static final String NO_ROOM = "Out of memory for clients";

  /** A billion rows. */
  private static final String ENDLESS = "SELECT REPEAT('x', 2000) FROM s.t a, s.t b, s.t c";

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Queue<Wire> wires = new ConcurrentLinkedQueue<>();
  private ServerProcess server;
  private Session bystander;
  private IgniteClient thinBystander;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    server =
        new ServerProcess(
            folder, Map.of("JAVA_TOOL_OPTIONS", "-Xmx256m -XX:+ExitOnOutOfMemoryError"));

    bystander = server.x("?sslMode=DISABLED");
    bystander.createSchema("s").createCollection("c");
    bystander.sql("CREATE TABLE s.t (id INT PRIMARY KEY, n INT)").execute();
    bystander
        .sql(
            "INSERT INTO s.t (id) VALUES "
                + IntStream.range(0, 1000)
                    .mapToObj(id -> "(" + id + ")")
                    .collect(Collectors.joining(",")))
        .execute();
    thinBystander = server.thin();
    thinBystander.createCache("k").put(0, new byte[8 * MIB]);
    var pages = thinBystander.createCache("pages");
    IntStream.range(0, 80).forEach(key -> pages.put(key, new byte[60_000]));
  }

  @AfterEach
  void theServerServesAndHoldsNothing() throws IOException {
    assertOthersAreServed();
    for (Wire wire; (wire = wires.poll()) != null; ) {
      wire.close();
    }
    for (String figure :
        List.of(
            "request_bytes",
            "request_disk_bytes",
            "read_ahead_bytes",
            "session_bytes",
            "backlog_bytes")) {
      await(figure, () -> status(figure) == 0);
    }
    assertThat(server.errors())
        .doesNotContain("java.lang.OutOfMemory", "OutOfDirectMemory", "ERROR");
  }

  @AfterAll
  void stop() throws Exception {
    try (ServerProcess running = server) {
      threads.shutdown();
      thinBystander.close();
      bystander.close();
      assertThat(running.errors()).doesNotContain("ERROR");
    }
  }

  @Test
  void manyLargeRequestsAllRun() throws Exception {
    byte[] text = Wire.sql("SELECT LENGTH(?)", "x".repeat(12 * MIB));
    byte[] packed = Wire.compressed(text);
    byte[] tokens = Wire.sql("SELECT 1 IN (" + "1,".repeat(100_000) + "1)");
    byte[] values = Wire.insert("s", "c", List.of("{\"a\": [" + "1,".repeat(400_000) + "1]}"));
    byte[] key =
        Wire.onCache(
            Op.REPLACE_IF_EQUAL,
            "k",
            out ->
                out.writeString("absent")
                    .writeObject(DataObject.ofBytes(new byte[12 * MIB]))
                    .writeString(""));
    List<Future<String>> outcomes = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      for (byte[] frame : List.of(text, tokens, values)) {
        outcomes.add(call(x(), frame));
      }
      outcomes.add(call(thin(), key));
      outcomes.add(call(closeLater(Wire.compressing(server.xPort())), packed));
    }
    await("a queue", () -> status("requests_waiting") > 0);
    assertSmallRequestsAreServed();
    for (Future<String> outcome : outcomes) {
      assertThat(outcome.get()).isEqualTo(Wire.OK);
    }
  }

  @Test
  void manyLargeThinResultsAreGivenOrRefusedEachAlone() throws Exception {
    bystander
        .sql("CREATE TABLE s.wide (id INT PRIMARY KEY, v LONGBLOB AS (REPEAT(x'78', 1048576)))")
        .execute();
    bystander.sql("INSERT INTO s.wide (id) SELECT id FROM s.t LIMIT 100").execute();
    byte[] scan =
        Wire.onCache(
            Op.SCAN,
            "k",
            out -> out.writeObject(DataObject.NULL).writeInt(1).writeInt(-1).writeBoolean(false));
    List<Future<String>> outcomes = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      // A request with many keys starts on a worker, and one with few on its connection's thread.
      for (byte[] frame : List.of(getAll(0, 30), getAll(70, 1000), scan)) {
        outcomes.add(call(thin(), frame));
      }
    }
    assertSmallRequestsAreServed();
    assertSomeRanAndTheRestHadNoRoom(outcomes);
    // A third of the heap, of which some collectors keep a little for themselves.
    assertThat(thin().call(getAll(0, 82))).isEqualTo(Wire.OK);
    assertThat(thin().call(getAll(0, 86))).contains("ask for fewer keys");
  }

  @Test
  void shortStatementsOnHugeValuesRunOrAreRefusedEachAlone() throws Exception {
    bystander.sql("CREATE TABLE s.huge (id INT PRIMARY KEY, body LONGTEXT)").execute();
    List<Future<String>> outcomes = new ArrayList<>();
    for (int id = 0; id < 6; id++) {
      bystander.sql("INSERT INTO s.huge VALUES (?, REPEAT('x', 12000000))").bind(id).execute();
    }
    for (int id = 0; id < 6; id++) {
      outcomes.add(call(x(), Wire.sql("DO SHA1(REPEAT('x', 30000000))")));
      outcomes.add(call(x(), Wire.sql("SELECT SHA1(REVERSE(body)) FROM s.huge WHERE id = " + id)));
    }
    assertSmallRequestsAreServed();
    assertSomeRanAndTheRestHadNoRoom(outcomes);
    assertThat(x().call(Wire.sql("DO SHA1(REPEAT('x', 30000000))"))).isEqualTo(Wire.OK);
    bystander.sql("DROP TABLE s.huge").execute();
  }

  @Test
  void aRequestRunsAloneIfItCanAndIsRefusedIfItCannot() throws IOException {
    Wire x = x();
    assertThat(x.call(Wire.sql("SELECT CHAR_LENGTH(?)", "x".repeat(50 * MIB)))).isEqualTo(Wire.OK);
    assertThat(x.call(Wire.insert("s", "c", List.of("[" + "1,".repeat(8 * MIB) + "1]"))))
        .contains("too large for this server");
    assertThat(x.call(Wire.sql("UPDATE s.t SET n = LENGTH(?)", "x".repeat(50 * MIB))))
        .contains("too large for this server");
    assertThat(x.call(Wire.sql("SELECT 1"))).isEqualTo(Wire.OK);
    Wire thin = thin();
    assertThat(thin.call(padded(38 * MIB))).isEqualTo(Wire.OK);
    assertThat(thin.call(padded(39 * MIB))).contains("too large for this server");
    assertThat(thin.call(padded(0))).isEqualTo(Wire.OK);
  }

  @Test
  void clientsThatStopHalfWayThroughAFrameGiveWayToOthers() throws IOException {
    byte[] xHalf = Arrays.copyOf(Wire.sql("SELECT ?", "x".repeat(20 * MIB)), 10 * MIB);
    byte[] thinHalf = Arrays.copyOf(padded(20 * MIB), 10 * MIB);
    for (int i = 0; i < 2; i++) {
      x().write(xHalf);
      thin().write(thinHalf);
      assertSmallRequestsAreServed();
    }
    assertThat(thin().call(padded(20 * MIB))).isEqualTo(Wire.OK);
  }

  @Test
  void aLockHolderCommitsWhileTheLargeRequestsThatWaitForItHaveAllTheMemory() throws Exception {
    byte[] update = Wire.sql("UPDATE s.t SET n = LENGTH(?) WHERE id = 0", "x".repeat(7 * MIB));
    Wire holder = x();
    holder.call(Wire.sql("BEGIN"));
    holder.call(Wire.sql("UPDATE s.t SET n = 0 WHERE id = 0"));
    List<Future<String>> waiters = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      waiters.add(call(x(), update));
    }
    await("a queue", () -> status("requests_waiting") > 0);
    assertSmallRequestsAreServed();
    assertThat(
            holder.call(Wire.sql("UPDATE s.t SET n = LENGTH(?) WHERE id = 0", "x".repeat(30_000))))
        .isEqualTo(Wire.OK);
    assertThat(holder.call(Wire.sql("COMMIT"))).isEqualTo(Wire.OK);
    for (Future<String> waiter : waiters) {
      assertThat(waiter.get()).isEqualTo(Wire.OK);
    }
  }

  @Test
  void clientsThatNeverReadHoldBoundedMemoryUntilTheWriteTimeOut() throws IOException {
    bystander.sql("SET GLOBAL mysqlx_write_timeout = 5").execute();
    long before = status("backlog_evictions");
    byte[] get = Wire.onCache(Op.GET, "k", out -> out.writeObject(DataObject.ofInt(0)));
    byte[] scan =
        Wire.onCache(
            Op.SCAN,
            "pages",
            out ->
                out.writeObject(DataObject.NULL).writeInt(1000).writeInt(-1).writeBoolean(false));
    byte[] listen =
        Wire.onCache(
            Op.CONTINUOUS_QUERY,
            "k",
            out -> out.writeInt(1).writeLong(0).writeBoolean(false).writeObject(DataObject.NULL));
    Map<Wire, byte[]> floods = new LinkedHashMap<>();
    for (int i = 0; i < 20; i++) {
      floods.put(x(), times(50, Wire.sql(ENDLESS)));
      floods.put(x(), Wire.sql("SELECT REPEAT('x', 6000000) FROM s.t"));
      floods.put(thin(), times(50, get));
      floods.put(thin(), times(20, scan));
      floods.put(thin(), times(5, Wire.thinSql(ENDLESS, 1_000_000)));
      floods.put(thin(), times(10, listen));
    }
    for (Map.Entry<Wire, byte[]> flood : floods.entrySet()) {
      flood.getKey().write(flood.getValue());
    }
    assertSmallRequestsAreServed();
    IntStream.range(0, 4).forEach(key -> thinBystander.cache("k").put("heard", new byte[MIB]));
    await("evictions", () -> status("backlog_evictions") > before + 20);
    await("the last eviction", () -> status("backlog_bytes") == 0);
    bystander.sql("SET GLOBAL mysqlx_write_timeout = DEFAULT").execute();
  }

  @Test
  void whatSessionsKeepIsBoundedForAllTogether() throws Exception {
    String list = "SELECT 1 IN (" + "1,".repeat(20_000) + "1)";
    exhaust(this::x, number -> Wire.prepare(number, list));
    exhaust(this::x, number -> Wire.sql("SET @v" + number + " = REPEAT('x', 1000000)"));
    exhaust(
        this::x,
        number -> number % 2 == 0 ? Wire.prepare(number + 1, ENDLESS) : Wire.openCursor(number));
    exhaust(this::thin, number -> Wire.thinSql(ENDLESS, 1));
    exhaust(
        this::thin,
        number ->
            Wire.request(
                Op.START_TRANSACTION,
                out -> out.writeByte(1).writeByte(1).writeLong(0).writeString(null)));
  }

  @Test
  void aThousandConnectionsOfEachProtocolAreServed() throws IOException {
    for (int i = 0; i < 1000; i++) {
      assertThat(x().call(Wire.sql("SELECT n FROM s.t WHERE id = 1"))).isEqualTo(Wire.OK);
      assertThat(thin().call(padded(0))).isEqualTo(Wire.OK);
    }
  }

  /**
   * Has connections keep things, each within its own limits, until the server's limit is reached.
   */
  private void exhaust(Callable<Wire> connect, IntFunction<byte[]> request) throws Exception {
    String outcome = Wire.OK;
    int accepted = 0;
    while (!outcome.contains(NO_ROOM)) {
      Wire wire = connect.call();
      for (int number = 0; number < 100; number++) {
        outcome = wire.call(request.apply(number));
        if (!outcome.equals(Wire.OK)) {
          break;
        }
        accepted++;
      }
      assertThat(wires).as(outcome).hasSizeLessThan(200);
    }
    assertThat(accepted).isGreaterThan(10);
    assertThat(x().call(Wire.prepare(1, "SELECT 1"))).isEqualTo(Wire.OK);
    theServerServesAndHoldsNothing();
  }

  private static void assertSomeRanAndTheRestHadNoRoom(List<Future<String>> outcomes)
      throws Exception {
    List<String> all = new ArrayList<>();
    for (Future<String> outcome : outcomes) {
      all.add(outcome.get());
    }
    assertThat(all)
        .contains(Wire.OK)
        .allMatch(each -> each.equals(Wire.OK) || each.contains(NO_ROOM));
  }

  private void assertSmallRequestsAreServed() {
    assertThat(bystander.sql("UPDATE s.t SET n = 1 WHERE id = 1").execute().getAffectedItemsCount())
        .isOne();
    thinBystander.cache("pages").put("small", "value");
    assertThat(thinBystander.cache("pages").get("small")).isEqualTo("value");
  }

  private void assertOthersAreServed() {
    assertSmallRequestsAreServed();
    String text = "x".repeat(MIB);
    assertThat(bystander.sql("SELECT ?").bind(text).execute().fetchOne().getString(0).equals(text))
        .isTrue();
    thinBystander.cache("pages").put("large", text);
    assertThat(text.equals(thinBystander.cache("pages").get("large"))).isTrue();
  }

  private long status(String figure) {
    return Long.parseLong(
        bystander
            .sql("SHOW STATUS LIKE 'Rowlock_" + figure + "'")
            .execute()
            .fetchOne()
            .getString(1));
  }

  private static void await(String what, Callable<Boolean> condition) {
    Awaitility.await(what)
        .atMost(Duration.ofSeconds(60))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .until(condition);
  }

  private Future<String> call(Wire wire, byte[] frame) {
    return threads.submit(() -> wire.call(frame));
  }

  private Wire x() throws IOException {
    return closeLater(Wire.x(server.xPort()));
  }

  private Wire thin() throws IOException {
    return closeLater(Wire.thin(server.thinPort()));
  }

  private Wire closeLater(Wire wire) {
    wires.add(wire);
    return wire;
  }

  private static byte[] getAll(int from, int until) {
    List<DataObject> keys = IntStream.range(from, until).mapToObj(DataObject::ofInt).toList();
    return Wire.onCache(Op.GET_ALL, "s.wide", out -> out.writeList(keys, WireWriter::writeObject));
  }

  private static byte[] padded(int bytes) {
    return Wire.request(Op.HEARTBEAT, out -> out.writeBytes(new byte[bytes]));
  }

  private static byte[] times(int count, byte[] frame) {
    WireWriter out = new WireWriter();
    IntStream.range(0, count).forEach(i -> out.writeBytes(frame));
    return out.toBytes();
  }
}
