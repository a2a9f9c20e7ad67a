package io.rowlock.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import io.rowlock.query.account.Peer;
import io.rowlock.server.TestServer;
import io.rowlock.server.monitor.Monitor;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who is answered, and the port's limits. */
class HttpPortTest {
  private static final Peer LOCAL = new Peer("127.0.0.1", true, false);

  private static TestServer server;

  @BeforeAll
  static void start() {
    server = TestServer.start();
    run(
        server,
        "CREATE USER watcher IDENTIFIED BY 'pä:ss'",
        "CREATE USER careful IDENTIFIED BY 'pw' REQUIRE SSL");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "GET /health | Host: anything.example | 200",
        "GET /health | Content-Length: 1 | 200",
        "POST /health | Accept: */* | 405",
        "GET /nothing | Accept: */* | 404",
        "GET /../simplelogger.properties | Accept: */* | 404",
        "GET /metrics?x=1 | Host: 127.0.0.1:9 | 200",
        "GET /metrics | Host: [::1]:9 | 200",
        "GET /metrics | Host: DB.example | 200",
        "GET /metrics | Host: other.example | 403",
        "GET /metrics | Host: localhost.other.example | 403",
        "GET /metrics | Host: 192.0.2.1 | 403",
        "GET /metrics | Host: a@localhost | 400",
        "GET /api/overview | Origin: http://localhost:1 | 200",
        "GET /api/overview | Origin: http://localhost:2 | 403",
        "GET /api/overview | Origin: null | 403",
        "GET /api/overview | Sec-Fetch-Site: same-site | 403",
        "GET /api/overview | Sec-Fetch-Site: same-origin | 200",
        "GET /metrics | Authorization: Bearer x | 401",
        "GET /metrics | Authorization: Basic ! | 401",
        "GET /metrics | Content-Length: 0 | 200",
        "GET /metrics | Content-Length: 1 | 413",
        "GET /metrics | Transfer-Encoding: chunked | 413",
        "GET /api/connections/1/transactions/1/end | Accept: */* | 405",
        "POST /api/connections/1/transactions/1/end | Accept: */* | 400",
        "POST /api/connections/1/transactions/1/end | Origin: https://other.example | 403",
        "OPTIONS /api/connections/1/transactions/1/end | Origin: https://other.example | 403"
      })
  void answers(String request, String header, int status) throws IOException {
    assertThat(Http.ask(server.httpPort(), request, header).status()).isEqualTo(status);
  }

  @Test
  void aLinkToThePageMayBeFollowedButItMayNotBeFramed() throws IOException {
    Http page =
        Http.ask(
            server.httpPort(), "GET /", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document");
    assertThat(page.status()).isEqualTo(200);
    assertThat(page.head())
        .contains("default-src 'none'", "frame-ancestors 'none'", "nosniff")
        .doesNotContain("unsafe");
    assertThat(
            Http.ask(
                    server.httpPort(),
                    "GET /",
                    "Sec-Fetch-Site: cross-site",
                    "Sec-Fetch-Dest: iframe")
                .status())
        .isEqualTo(403);
  }

  @Test
  void theSamePortSpeaksTlsAndHoldsAccountsToIt() throws Exception {
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(null, InsecureTrustManagerFactory.INSTANCE.getTrustManagers(), null);
    String login = Http.login("careful", "pw");
    Socket secure =
        tls.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), server.httpPort());
    assertThat(
            Http.send(secure, Http.request("GET /api/overview", login)).json().get("user").asText())
        .isEqualTo("careful");
    assertThat(Http.ask(server.httpPort(), "GET /api/overview", login).status()).isEqualTo(401);
  }

  @Test
  void anotherHostIsNeverAskedForAPasswordInClear() throws IOException {
    Peer remote = new Peer("192.0.2.7", false, false);
    for (String header : List.of("Accept: */*", Http.login("watcher", "pä:ss"))) {
      Http answer = answerOf(connect(remote), Http.request("GET /", header));
      assertThat(answer.status()).isEqualTo(403);
      assertThat(answer.head()).doesNotContainIgnoringCase("www-authenticate");
      assertThat(answer.body()).contains("https://");
    }
    assertThat(answerOf(connect(remote), Http.request("GET /health")).status()).isEqualTo(200);
  }

  @Test
  void onceRootHasAPasswordEverybodyLogsInAndGuessesAreLimited() throws IOException {
    try (TestServer own = TestServer.start()) {
      run(own, "ALTER USER root IDENTIFIED BY 'pä:ss'");
      for (String path : List.of("/", "/metrics", "/api/overview")) {
        assertThat(Http.ask(own.httpPort(), "GET " + path).head()).contains(" 401 ", "Basic realm");
      }
      String right = Http.login("root", "pä:ss");
      for (int i = 0; i < Logins.MAX_FAILURES; i++) {
        assertThat(Http.ask(own.httpPort(), "GET /", right).status()).isEqualTo(200);
        assertThat(Http.ask(own.httpPort(), "GET /", Http.login("user" + i, "guess")).status())
            .isEqualTo(401);
      }
      assertThat(Http.ask(own.httpPort(), "GET /", right).status()).isEqualTo(429);
      assertThat(Http.ask(own.httpPort(), "GET /health").body()).isEqualTo("OK\n");
    }
  }

  @Test
  void aServerWhoseStoreHasStoppedIsNotHealthy() throws IOException {
    try (TestServer own = TestServer.start()) {
      own.database().store().close();
      assertThat(Http.ask(own.httpPort(), "GET /health").status()).isEqualTo(503);
    }
  }

  @Test
  void aConnectionGetsOneAnswer() throws IOException {
    EmbeddedChannel channel = connect(LOCAL);
    assertThat(answerOf(channel, Http.request("GET /health").repeat(2)).body()).isEqualTo("OK\n");
    assertThat(channel.isOpen()).isFalse();
  }

  @Test
  void aRequestsLineAndHeadersHaveLimits() throws IOException {
    String path =
        "GET /health?" + "a".repeat(HttpFrontend.MAX_LINE_BYTES - "GET /health? HTTP/1.1".length());
    assertThat(answerOf(connect(LOCAL), Http.request(path)).status()).isEqualTo(200);
    assertThat(answerOf(connect(LOCAL), Http.request(path + "a")).status()).isEqualTo(414);
    String header = "Host: " + "a".repeat(HttpFrontend.MAX_HEADER_BYTES - "Host: ".length());
    assertThat(answerOf(connect(LOCAL), Http.request("GET /health", header)).status())
        .isEqualTo(200);
    assertThat(answerOf(connect(LOCAL), Http.request("GET /health", header + "a")).status())
        .isEqualTo(431);
  }

  @Test
  void oneConnectionTooManyIsClosed() {
    HttpFrontend frontend = stalledFrontend();
    List<EmbeddedChannel> open =
        Stream.generate(() -> connect(frontend, LOCAL))
            .limit(HttpFrontend.MAX_CONNECTIONS)
            .toList();
    assertThat(open).allMatch(EmbeddedChannel::isOpen);
    assertThat(connect(frontend, LOCAL).isOpen()).isFalse();
    open.get(0).finish();
    assertThat(connect(frontend, LOCAL).isOpen()).isTrue();
  }

  @Test
  void aRequestAndItsAnswerHaveDeadlines() {
    EmbeddedChannel trickling = connect(LOCAL);
    pass(trickling, Exchange.REQUEST_TIME.minusMillis(1));
    trickling.writeInbound(Unpooled.copiedBuffer("GET /metr", UTF_8));
    assertThat(trickling.isOpen()).isTrue();
    pass(trickling, Duration.ofMillis(1));
    assertThat(trickling.isOpen()).isFalse();

    EmbeddedChannel unanswered = connect(LOCAL);
    unanswered.writeInbound(Unpooled.copiedBuffer(Http.request("GET /metrics"), UTF_8));
    pass(unanswered, Exchange.ANSWER_TIME.minusMillis(1));
    assertThat(unanswered.isOpen()).isTrue();
    pass(unanswered, Duration.ofMillis(1));
    assertThat(unanswered.isOpen()).isFalse();
  }

  private static void pass(EmbeddedChannel channel, Duration time) {
    channel.advanceTimeBy(time.toNanos(), TimeUnit.NANOSECONDS);
    channel.runPendingTasks();
  }

  /** One whose reader never gets to its work. */
  private static HttpFrontend stalledFrontend() {
    Monitor monitor = new Monitor(server.database(), null, Duration.ZERO, Duration.ZERO);
    return new HttpFrontend(
        server.database(), monitor, work -> {}, CompletableFuture::new, List.of());
  }

  private static EmbeddedChannel connect(Peer peer) {
    return connect(stalledFrontend(), peer);
  }

  /** A connection with no socket, whose clock stands still. */
  private static EmbeddedChannel connect(HttpFrontend frontend, Peer peer) {
    EmbeddedChannel channel = new EmbeddedChannel();
    channel.freezeTime();
    frontend.serve(channel, peer);
    return channel;
  }

  private static Http answerOf(EmbeddedChannel channel, String request) throws IOException {
    channel.writeInbound(Unpooled.copiedBuffer(request, UTF_8));
    StringBuilder response = new StringBuilder();
    for (ByteBuf part = channel.readOutbound(); part != null; part = channel.readOutbound()) {
      response.append(part.toString(UTF_8));
      part.release();
    }
    return Http.parse(response.toString());
  }

  private static void run(TestServer on, String... statements) {
    try (Session session = new SessionFactory().getSession(on.xUrl() + "?sslMode=DISABLED")) {
      Stream.of(statements).forEach(sql -> session.sql(sql).execute());
    }
  }
}
