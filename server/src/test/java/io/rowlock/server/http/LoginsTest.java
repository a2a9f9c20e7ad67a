package io.rowlock.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpVersion;
import io.rowlock.query.account.Accounts;
import io.rowlock.query.account.Peer;
import io.rowlock.query.session.Database;
import io.rowlock.server.MainRun;
import io.rowlock.server.TestServer;
import io.rowlock.sql.ast.Password;
import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Who may log in from where, and how often. The test says where a request comes from, and when. */
class LoginsTest {
  private static final Peer HERE = new Peer("127.0.0.1", true, false);
  private static final Peer ELSEWHERE = new Peer("192.0.2.7", false, true);

  private final TestServer server = TestServer.start();
  private final AtomicLong nanos = new AtomicLong();
  private final Logins logins = new Logins(server.database().accounts(), nanos::get);

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void rootLogsInFromElsewhereOnlyWhileItHasAPassword() {
    assertThat(status(logins, HERE, null).join()).isEqualTo(200);
    assertThat(status(logins, ELSEWHERE, null).join()).isEqualTo(401);
    assertThat(status(logins, ELSEWHERE, "").join()).isEqualTo(401);

    MainRun.sql(server, "ALTER USER root IDENTIFIED BY 'secret'");
    assertThat(status(logins, ELSEWHERE, "secret").join()).isEqualTo(200);

    MainRun.of(
            new byte[0],
            Map.of("ROWLOCK_PASSWORD", "secret"),
            "sql",
            "--socket",
            server.socket(),
            "-e",
            "ALTER USER root IDENTIFIED BY ''")
        .succeeds();
    assertThat(status(logins, ELSEWHERE, "secret").join()).isEqualTo(401);
    assertThat(status(logins, ELSEWHERE, "").join()).isEqualTo(401);
  }

  @Test
  void guessesSentAtOnceGetTenVerdictsAndShutOutTheirAddressForTheMinute() {
    Deque<Runnable> checks = new ArrayDeque<>();
    Database database = server.database();
    Logins slow =
        new Logins(
            new Accounts(database.store(), checks::add, database.globals(), new Password("")),
            nanos::get);
    List<CompletableFuture<Integer>> guesses =
        Stream.generate(() -> status(slow, HERE, "guess")).limit(Logins.MAX_FAILURES + 5).toList();
    checks.forEach(Runnable::run);
    assertThat(guesses)
        .map(CompletableFuture::join)
        .containsOnly(401, 429)
        .filteredOn(status -> status == 401)
        .hasSize(Logins.MAX_FAILURES);

    assertThat(status(slow, new Peer("127.0.0.2", true, false), "").join()).isEqualTo(200);
    nanos.set(Logins.FAILURE_WINDOW.toNanos() - 1);
    assertThat(status(slow, HERE, "").join()).isEqualTo(429);
    nanos.incrementAndGet();
    assertThat(status(slow, HERE, "").join()).isEqualTo(200);
  }

  /** Of a login as root. With no password, it has no credentials at all. */
  private static CompletableFuture<Integer> status(
      Logins logins, Peer peer, @Nullable String password) {
    HttpRequest message = new DefaultHttpRequest(HttpVersion.HTTP_1_1, HttpMethod.GET, "/");
    if (password != null) {
      String[] header = Http.login("root", password).split(": ", 2);
      message.headers().set(header[0], header[1]);
    }
    return CompletableFuture.completedFuture(
            new ConsoleRequest(message, peer, new InetSocketAddress(0)))
        .thenCompose(logins::logIn)
        .handle(
            (principal, failure) ->
                failure == null ? 200 : ((Refused) failure.getCause()).answer().status().code());
  }
}
