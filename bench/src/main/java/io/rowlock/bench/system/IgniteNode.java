package io.rowlock.bench.system;

import java.util.List;
import org.apache.ignite.Ignition;
import org.apache.ignite.cluster.ClusterState;
import org.apache.ignite.configuration.ClientConnectorConfiguration;
import org.apache.ignite.configuration.DataStorageConfiguration;
import org.apache.ignite.configuration.IgniteConfiguration;
import org.apache.ignite.configuration.WALMode;
import org.apache.ignite.spi.communication.tcp.TcpCommunicationSpi;
import org.apache.ignite.spi.discovery.tcp.TcpDiscoverySpi;
import org.apache.ignite.spi.discovery.tcp.ipfinder.vm.TcpDiscoveryVmIpFinder;

/** One persistent Ignite node that syncs each commit and looks for no other node. */
public final class IgniteNode {
  static final String READY = "The node is active";

  private IgniteNode() {}

  /** Arguments: the data folder, then the ports for thin clients, discovery and communication. */
  public static void main(String[] args) {
    String loopback = "127.0.0.1";
    DataStorageConfiguration storage = new DataStorageConfiguration().setWalMode(WALMode.FSYNC);
    storage.getDefaultDataRegionConfiguration().setPersistenceEnabled(true).setMaxSize(2L << 30);

    TcpDiscoverySpi discovery = new TcpDiscoverySpi();
    discovery.setIpFinder(
        new TcpDiscoveryVmIpFinder().setAddresses(List.of(loopback + ":" + args[2])));
    discovery.setLocalPort(Integer.parseInt(args[2])).setLocalPortRange(0);

    IgniteConfiguration configuration = new IgniteConfiguration();
    configuration
        .setWorkDirectory(args[0])
        .setLocalHost(loopback)
        .setDataStorageConfiguration(storage)
        .setDiscoverySpi(discovery);
    configuration.setCommunicationSpi(
        new TcpCommunicationSpi().setLocalPort(Integer.parseInt(args[3])).setLocalPortRange(0));
    configuration.setClientConnectorConfiguration(
        new ClientConnectorConfiguration()
            .setHost(loopback)
            .setPort(Integer.parseInt(args[1]))
            .setPortRange(0));
    configuration.setConnectorConfiguration(null).setMetricsLogFrequency(0);

    Ignition.start(configuration).cluster().state(ClusterState.ACTIVE);
    System.out.println(READY);
  }
}
