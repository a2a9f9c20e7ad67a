package io.rowlock.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.frontend.LoopbackServer;
import io.rowlock.thinclient.ThinFrontend;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

/** The contract against Rowlock, and what needs Rowlock or a network that fails. */
class ClientOnRowlockTest extends ClientContract {
  private final LoopbackServer server = LoopbackServer.start(ThinFrontend::new);

  @AfterAll
  void stop() {
    server.close();
  }

  @Override
  String address() {
    return server.thinAddress();
  }

  @Override
  void awaitWaiter() {
    server.awaitWaiters(1);
  }

  @Test
  void sqlJoinsTheTransactionWhoseLabelTheServerShows() {
    client.query("CREATE TABLE jobs (id INT PRIMARY KEY, task VARCHAR)");
    try (ClientTransaction unused = client.transactions().withLabel("nightly").txStart()) {
      client.query("INSERT INTO jobs VALUES (1, 'undone')");
      assertThat(server.database().transactions().locks().describe())
          .isNotEmpty()
          .allMatch(lock -> lock.owner().label().equals("nightly"));
    }
    assertThat(client.query("SELECT * FROM jobs").getAll()).isEmpty();
  }

  @Test
  void failsOverBetweenTransactionsButNeverInsideOne() throws IOException {
    try (Relay first = new Relay(server.thinPort());
        Relay second = new Relay(server.thinPort());
        RowlockClient roaming = RowlockClient.connect(first.address(), second.address())) {
      ClientCache<Integer, String> same = roaming.cache(cache.getName());
      try (ClientTransaction transaction = roaming.transactions().txStart()) {
        same.put(1, "lost");
        first.close();
        assertThatThrownBy(() -> same.put(2, "lost")).isInstanceOf(ClientConnectionException.class);
        assertThatThrownBy(() -> same.get(1)).isInstanceOf(ClientConnectionException.class);
        assertThatThrownBy(transaction::commit)
            .isInstanceOf(ClientConnectionException.class)
            .hasMessageContaining("rolled back");
      }
      try (ClientTransaction transaction = roaming.transactions().txStart()) {
        same.put(1, "kept");
        transaction.commit();
      }
      assertThat(same.getAll(List.of(1, 2))).isEqualTo(Map.of(1, "kept"));
    }
  }

  @Test
  void aCommitWithoutAnAnswerSaysThatItsOutcomeIsUnknown() throws IOException {
    try (Relay relay = new Relay(server.thinPort());
        RowlockClient unlucky = RowlockClient.connect(relay.address());
        ClientTransaction transaction = unlucky.transactions().txStart()) {
      unlucky.cache(cache.getName()).put(1, "committed after all");
      relay.loseNextAnswer();
      assertThatThrownBy(transaction::commit).isInstanceOf(CommitOutcomeUnknownException.class);
    }
    assertThat(cache.get(1)).isEqualTo("committed after all");
  }

  @Test
  void aReadIsSentAgainAndAWriteIsNot() throws IOException {
    try (Relay relay = new Relay(server.thinPort());
        RowlockClient unlucky = RowlockClient.connect(relay.address())) {
      ClientCache<Integer, String> same = unlucky.cache(cache.getName());
      relay.loseNextAnswer();
      assertThatThrownBy(() -> same.putIfAbsent(1, "a"))
          .isInstanceOf(ClientConnectionException.class);
      assertThat(same.size()).isEqualTo(1);
      relay.loseNextAnswer();
      assertThat(same.get(1)).isEqualTo("a");
    }
  }

  @Test
  void aRequestTimeOutTakesTheConnectionForLost() {
    try (RowlockClient impatient =
            RowlockClient.connect(
                new ClientConfiguration()
                    .setAddresses(address())
                    .setRequestTimeout(Duration.ofMillis(200)));
        ClientTransaction unused = client.transactions().txStart()) {
      cache.get(1);
      assertThatThrownBy(() -> impatient.cache(cache.getName()).put(1, "a"))
          .isInstanceOf(ClientConnectionException.class)
          .hasMessageContaining("no answer");
      server.awaitWaiters(0);
    }
  }

  @Test
  void logsInOverTls() throws Exception {
    server.execute("CREATE USER app IDENTIFIED BY 'secret' REQUIRE SSL");
    server.execute("GRANT ALL ON *.* TO app");
    ClientConfiguration configuration =
        new ClientConfiguration().setAddresses(address()).setCredentials("app", "secret");
    assertThatThrownBy(() -> RowlockClient.connect(configuration))
        .isInstanceOfSatisfying(
            ClientException.class, failure -> assertThat(failure.status()).isEqualTo(2000));
    assertThatThrownBy(
            () -> RowlockClient.connect(configuration.setSslContext(SSLContext.getDefault())))
        .isInstanceOf(ClientConnectionException.class);
    try (RowlockClient secure =
        RowlockClient.connect(
            configuration.setSslContext(trusting(server.data().resolve("tls-cert.pem"))))) {
      assertThat(secure.cacheNames()).contains(cache.getName());
    }
  }

  private static SSLContext trusting(Path certificate) throws Exception {
    KeyStore trusted = KeyStore.getInstance(KeyStore.getDefaultType());
    trusted.load(null);
    try (InputStream pem = Files.newInputStream(certificate)) {
      trusted.setCertificateEntry(
          "rowlock", CertificateFactory.getInstance("X.509").generateCertificate(pem));
    }
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(trusted);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }
}
