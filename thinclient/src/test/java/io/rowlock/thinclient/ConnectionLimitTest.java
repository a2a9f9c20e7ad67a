package io.rowlock.thinclient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.frontend.LoopbackServer;
import org.apache.ignite.Ignition;
import org.apache.ignite.client.ClientConnectionException;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.configuration.ClientConfiguration;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

class ConnectionLimitTest {
  @Test
  void oneTooManyIsClosedUntilAnotherLeaves() {
    try (LoopbackServer server = LoopbackServer.start(ThinFrontend::new)) {
      server.execute("SET GLOBAL max_connections = 1");
      try (IgniteClient first = connect(server)) {
        assertThatThrownBy(() -> connect(server)).isInstanceOf(ClientConnectionException.class);
        assertThat(first.cacheNames()).isEmpty();
      }
      Awaitility.await().ignoreExceptions().untilAsserted(() -> connect(server).close());
    }
  }

  private static IgniteClient connect(LoopbackServer server) {
    return Ignition.startClient(
        new ClientConfiguration()
            .setAddresses(server.thinAddress())
            .setClusterDiscoveryEnabled(false));
  }
}
