package io.rowlock.client;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import org.apache.ignite.Ignite;
import org.apache.ignite.Ignition;
import org.apache.ignite.configuration.ClientConnectorConfiguration;
import org.apache.ignite.configuration.IgniteConfiguration;
import org.apache.ignite.spi.communication.tcp.TcpCommunicationSpi;
import org.apache.ignite.spi.discovery.tcp.TcpDiscoverySpi;
import org.apache.ignite.spi.discovery.tcp.ipfinder.vm.TcpDiscoveryVmIpFinder;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The contract against a real Ignite node, which looks for no other. The profile {@code ignite}
 * runs it.
 */
class ClientOnIgnite extends ClientContract {
  private Ignite node;
  private int port;

  @BeforeAll
  void start(@TempDir Path folder) throws IOException {
    port = freePort();
    int discoveryPort = freePort();
    var discovery = new TcpDiscoverySpi().setLocalPort(discoveryPort).setLocalPortRange(0);
    discovery.setIpFinder(
        new TcpDiscoveryVmIpFinder().setAddresses(List.of("127.0.0.1:" + discoveryPort)));
    var configuration =
        new IgniteConfiguration()
            .setWorkDirectory(folder.toString())
            .setLocalHost("127.0.0.1")
            .setConnectorConfiguration(null);
    configuration
        .setDiscoverySpi(discovery)
        .setCommunicationSpi(new TcpCommunicationSpi().setLocalPort(freePort()));
    configuration.setClientConnectorConfiguration(
        new ClientConnectorConfiguration().setHost("127.0.0.1").setPort(port));
    node = Ignition.start(configuration);
  }

  @AfterAll
  void stop() {
    node.close();
  }

  @Override
  String address() {
    return "127.0.0.1:" + port;
  }

  /** Ignite does not show its waits, but does count the transactions that have begun. */
  @Override
  void awaitWaiter() {
    Awaitility.await().until(() -> node.transactions().localActiveTransactions().size() == 2);
  }

  @Test
  void sqlIsRefusedInATransactionThatItWouldNotJoin() {
    try (ClientTransaction unused = client.transactions().txStart()) {
      assertThatThrownBy(() -> client.query("SELECT 1"))
          .hasMessageContaining("outside the transaction");
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }
}
