package io.rowlock.server.thin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.xdevapi.SessionFactory;
import io.rowlock.server.TestServer;
import org.apache.ignite.Ignition;
import org.apache.ignite.client.ClientConnectionException;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.configuration.ClientConfiguration;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

class ConnectionLimitTest {
  @Test
  void oneTooManyIsClosedUntilAnotherLeaves() {
    try (TestServer server = TestServer.start();
        var admin = new SessionFactory().getSession(server.xUrl() + "?sslMode=DISABLED")) {
      // This session stays open, and does not count.
      admin.sql("SET GLOBAL max_connections = 1").execute();
      try (IgniteClient first = connect(server)) {
        assertThatThrownBy(() -> connect(server)).isInstanceOf(ClientConnectionException.class);
        assertThat(first.cacheNames()).isEmpty();
      }
      Awaitility.await().ignoreExceptions().untilAsserted(() -> connect(server).close());
    }
  }

  private static IgniteClient connect(TestServer server) {
    return Ignition.startClient(
        new ClientConfiguration()
            .setAddresses(server.thinAddress())
            .setClusterDiscoveryEnabled(false));
  }
}
