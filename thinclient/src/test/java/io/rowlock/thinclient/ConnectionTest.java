package io.rowlock.thinclient;

import static io.rowlock.thinclient.RawClient.bytes;
import static io.rowlock.thinclient.RawClient.frame;
import static io.rowlock.thinclient.RawClient.header;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import io.rowlock.protocol.thin.CacheConfiguration;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.CacheProperty;
import io.rowlock.protocol.thin.Hello;
import io.rowlock.protocol.thin.HelloReply;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.ResponseHeader;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.GeneralSecurityException;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.client.ClientAuthenticationException;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.client.SslMode;
import org.apache.ignite.cluster.ClusterState;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The handshake, logins, and input that no client should send. */
class ConnectionTest extends ThinFixture {
  private static final DataObject ONE = DataObject.ofInt(1);

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void everyVersionIsServedInItsOwnLayout(int minor) {
    ProtocolVersion version = new ProtocolVersion(1, minor, 0);
    RawClient raw = socket();
    UUID node = minor < 4 ? null : server.database().store().id();
    assertThat(raw.hello(version, Hello.THIN_CLIENT))
        .isEqualTo(new HelloReply.Accepted(Set.of(), node));

    ClientCache<Integer, String> cache = newCache();
    assertThat(raw.call(Op.PUT, header(cache), ONE, "a").header().topology() != null)
        .isEqualTo(minor >= 4);
    assertThat(raw.call(Op.GET, CacheHeader.of(5), ONE).header())
        .isEqualTo(
            new ResponseHeader(
                2,
                null,
                null,
                new ResponseHeader.Failure(
                    Status.NO_SUCH_CACHE, "Cache does not exist [cacheId= 5]")));
    WireReader configuration = raw.ok(Op.CACHE_CONFIGURATION, header(cache));
    assertThat(CacheConfiguration.readResponse(configuration, version).get(CacheProperty.NAME))
        .contains(cache.getName());
    assertThat(configuration.hasRemaining()).isFalse();
    assertThat(cache.get(1)).isEqualTo("a");
  }

  @Test
  void aRefusedHelloMayBeFollowedByAnother() {
    RawClient raw = socket();
    assertThat(raw.hello(new ProtocolVersion(1, 8, 0), Hello.THIN_CLIENT))
        .isEqualTo(
            new HelloReply.Refused(
                ProtocolVersion.NEWEST, "Unsupported version: 1.8.0", Status.FAILED));
    assertThat(raw.hello(ProtocolVersion.NEWEST, 1)).asString().contains("JDBC");
    raw.connect().ok(Op.HEARTBEAT);
    assertThat(raw.ok(Op.IDLE_TIMEOUT).readLong()).isZero();
  }

  @Test
  void framesMayArriveSplitOrGlued() {
    RawClient raw = raw();
    byte[] heartbeat = frame((short) 1, 7L, "spare bytes");
    for (byte part : heartbeat) {
      raw.write(new byte[] {part});
    }
    raw.write(bytes(heartbeat, frame((short) 999, 8L)));
    assertThat(List.of(raw.receive().status(), raw.receive().status(), raw.receive().status()))
        .containsExactly(Status.SUCCESS, Status.SUCCESS, Status.UNKNOWN_OP);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "00000000",
        "ffffffff",
        "01000004",
        "03000000 e80301",
        "0f000000 e803 0100000000000000 01000000 00",
        "10000000 e803 0100000000000000 01000000 00 7f",
        "13000000 eb03 0100000000000000 01000000 00 ffffff7f",
        "14000000 e803 0100000000000000 01000000 00 66 01000000"
      })
  void anUnreadableFrameEndsOnlyItsOwnConnectionAndTransactions(String hex) throws IOException {
    ClientCache<Integer, String> cache = newCache();
    RawClient raw = raw();
    raw.ok(Op.PUT, header(cache, raw.begin()), ONE, "lost");
    raw.write(HexFormat.of().parseHex(hex.replace(" ", "")));
    assertThat(raw.isDropped()).isTrue();
    assertThat(cache.getAndPut(1, "kept")).isNull();
  }

  @Test
  void beforeTheHandshakeOnlyAHelloIsTaken() throws IOException {
    for (byte[] first : List.of(frame((short) 1000, 1L), "GET / HTTP/1.1\r\n".getBytes(UTF_8))) {

      RawClient raw = socket();
      raw.write(first);
      assertThat(raw.isDropped()).isTrue();
    }
  }

  @Test
  void aRequestThatIsRefusedChangesNothing() {
    ClientCache<Integer, Object> cache = newCache();
    RawClient raw = raw();
    byte[] deep = HexFormat.of().parseHex("180100000001".repeat(50_000) + "65");
    assertThat(raw.call(Op.PUT, header(cache), ONE, deep).failure()).contains("nested");
    assertThat(
            raw.call(Op.PUT_ALL, header(cache), 2, ONE, "a", DataObject.ofInt(2), DataObject.NULL)
                .failure())
        .isEqualTo("Ouch! Argument cannot be null: val");
    assertThat(raw.call(Op.PUT, header(cache, 9), ONE, "a").status())
        .isEqualTo(Status.NO_SUCH_TRANSACTION);
    assertThat(raw.call(Op.CLOSE_RESOURCE, 77L).status()).isEqualTo(Status.NO_SUCH_RESOURCE);
    assertThat(raw.call(Op.CREATE_CACHE, DataObject.NULL).status()).isEqualTo(Status.FAILED);
    assertThat(cache.size()).isZero();
  }

  @Test
  void userCodeIsRefusedAndNeverIgnored() {
    ClientCache<Integer, Object> cache = newCache();
    RawClient raw = raw();
    List<RawClient.Response> responses =
        List.of(
            raw.call(Op.SCAN, header(cache), "filter", (byte) 1, 10, -1, false),
            raw.call(Op.CONTINUOUS_QUERY, header(cache), 1, 0L, false, "filter", (byte) 1),
            raw.call(
                Op.START_STREAMER,
                header(cache).cacheId(),
                (byte) 0,
                -1,
                -1,
                "receiver",
                (byte) 1,
                0),
            raw.call(Op.INVOKE, header(cache)),
            raw.call(Op.EXECUTE_TASK),
            raw.call(Op.INVOKE_SERVICE));
    assertThat(responses)
        .extracting(RawClient.Response::status)
        .containsOnly(Status.FUNCTION_DISABLED);
  }

  @Test
  void randomRequestsNeverMeetABugInTheServer() throws IOException {
    ClientCache<Integer, Object> cache = newCache();
    Object[] pieces = {
      header(cache), ONE, "a", DataObject.NULL, 0, 1, -1, 0L, 1L, true, false, (short) 1
    };
    List<Op> ops =
        Stream.of(Op.values())
            .filter(
                op ->
                    op != Op.CHANGE_CLUSTER_STATE
                        && op != Op.DESTROY_CACHE
                        && op != Op.CONTINUOUS_QUERY)
            .toList();
    Random random = new Random(5);
    RawClient raw = raw();
    for (int i = 0; i < 3000; i++) {
      Object[] body = random.ints(12, 0, pieces.length).mapToObj(piece -> pieces[piece]).toArray();
      body[0] = random.nextBoolean() ? header(cache) : body[0];
      try {
        assertThat(
                String.valueOf(
                    raw.call(ops.get(random.nextInt(ops.size())), body).header().failure()))
            .doesNotContain("Internal error");
      } catch (UncheckedIOException dropped) {
        raw.close();
        raw = raw();
      }
    }
  }

  @Test
  void aConnectionWithThousandsOfWaitersStillHearsTheCommitThatFreesThem() {
    ClientCache<Integer, Integer> cache = newCache();
    RawClient raw = raw();
    int holder = raw.begin();
    int waiter = raw.begin();
    raw.ok(Op.PUT, header(cache, holder), ONE, ONE);
    int waiting = 5000;
    for (int i = 1; i <= waiting; i++) {
      raw.send(Op.PUT, header(cache, waiter), ONE, DataObject.ofInt(i));
    }
    raw.send(Op.END_TRANSACTION, waiter, true);
    raw.send(Op.END_TRANSACTION, holder, true);
    assertThat(Stream.generate(raw::receive).limit(waiting + 2))
        .allMatch(response -> response.status() == Status.SUCCESS);
    assertThat(cache.get(1)).isEqualTo(waiting);
  }

  @Test
  void aClientThatReadsLateGetsEveryAnswer() {
    ClientCache<Integer, byte[]> cache = newCache();
    cache.put(1, new byte[1 << 20]);
    RawClient raw = raw();
    List<Long> sent =
        Stream.generate(() -> raw.send(Op.GET, header(cache), ONE)).limit(64).toList();
    assertThat(sent.stream().map(id -> raw.receive().header().id())).isEqualTo(sent);
  }

  @Test
  void oneAccountAndItsGrantsServeBothTlsAndPlainClients() throws Exception {
    ClientCache<Integer, String> cache = newCache();
    ClientCache<Integer, String> secret = newCache();
    cache.put(1, "a");
    sql("CREATE USER \"ann\" WITH PASSWORD 'secret'");
    sql("GRANT SELECT ON caches." + cache.getName() + " TO \"ann\"");
    assertThatThrownBy(() -> connect(configuration().setUserName("ann").setUserPassword("wrong")))
        .isInstanceOf(ClientAuthenticationException.class);

    for (SslMode mode : SslMode.values()) {
      IgniteClient ann =
          connect(
              configuration()
                  .setUserName("ann")
                  .setUserPassword("secret")
                  .setSslMode(mode)
                  .setSslContextFactory(ConnectionTest::trustingContext));
      ClientCache<Integer, String> same = ann.cache(cache.getName());
      assertThat(same.get(1)).isEqualTo("a");
      assertThat(ann.cacheNames()).containsExactly(cache.getName());
      List<ThrowingCallable> forbidden =
          List.of(
              () -> same.put(1, "b"),
              () -> same.remove(1),
              same::clear,
              () -> ann.cache(secret.getName()).get(1),
              () -> ann.createCache(newName()),
              () -> ann.destroyCache(cache.getName()),
              () -> ann.cluster().state(ClusterState.INACTIVE),
              () -> ann.query(new SqlFieldsQuery("DELETE FROM caches." + cache.getName())).getAll(),
              () -> ann.query(new SqlFieldsQuery("CREATE TABLE t (a INT PRIMARY KEY)")).getAll());
      forbidden.forEach(request -> assertRefused("ClientAuthorizationException", request));
    }
    assertThat(cache.get(1)).isEqualTo("a");
  }

  @Test
  void onceRootHasAPasswordAClientMustGiveIt() {
    sql("ALTER USER \"root\" WITH PASSWORD 'secret'");
    try {
      assertThatThrownBy(this::connect).isInstanceOf(ClientAuthenticationException.class);
      assertThat(
              connect(configuration().setUserName("root").setUserPassword("secret"))
                  .cluster()
                  .state())
          .isEqualTo(ClusterState.ACTIVE);
    } finally {
      sql("ALTER USER \"root\" WITH PASSWORD ''");
    }
  }

  /** The test server's certificate is its own making. */
  private static SSLContext trustingContext() {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, InsecureTrustManagerFactory.INSTANCE.getTrustManagers(), null);
      return context;
    } catch (GeneralSecurityException failure) {
      throw new IllegalStateException(failure);
    }
  }
}
