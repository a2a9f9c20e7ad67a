package io.rowlock.server.thin;

import static io.rowlock.server.thin.RawClient.bytes;
import static io.rowlock.server.thin.RawClient.frame;
import static io.rowlock.server.thin.RawClient.header;
import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.SessionFactory;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Hello;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.server.TestServer;
import io.rowlock.thinclient.connection.ThinConnection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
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
    raw.write(frame(Arrays.copyOf(hello, ThinConnection.MAX_HELLO_BYTES)));
    assertThat(raw.readFrame().readBoolean()).isTrue();
    RawClient tooLong = socket();
    tooLong.write(bytes(ThinConnection.MAX_HELLO_BYTES + 1));
    assertThat(tooLong.isDropped()).isTrue();
  }

  @Test
  void aFrameHas64MiB() throws IOException {
    RawClient raw = raw();
    raw.write(bytes(ThinConnection.MAX_FRAME_BYTES, (short) Op.HEARTBEAT.code(), 1L));
    raw.write(new byte[ThinConnection.MAX_FRAME_BYTES - Short.BYTES - Long.BYTES]);
    assertThat(raw.receive().status()).isEqualTo(Status.SUCCESS);
    raw.write(bytes(ThinConnection.MAX_FRAME_BYTES + 1));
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
  void aPauseWithinALargeFrameEndsTheConnection() throws IOException {
    try (var admin = new SessionFactory().getSession(server.xUrl() + "?sslMode=DISABLED")) {
      admin.sql("SET GLOBAL mysqlx_read_timeout = 1").execute();
      RawClient raw = raw();
      raw.write(bytes(100_000, (short) Op.HEARTBEAT.code()));
      assertThat(raw.isDropped()).isTrue();
      admin.sql("SET GLOBAL mysqlx_read_timeout = DEFAULT").execute();
    }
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
    try (TestServer tight = TestServer.start(options -> options.withRequestBytes(1 << 20));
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

  private static byte[] nested(int depth) {
    return HexFormat.of().parseHex("180100000001".repeat(depth) + "65");
  }
}
