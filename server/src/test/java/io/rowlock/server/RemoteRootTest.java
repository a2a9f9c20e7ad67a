package io.rowlock.server;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import io.netty.channel.Channel;
import io.rowlock.engine.disk.FileDisk;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.engine.thread.Workers;
import io.rowlock.frontend.OwnPorts;
import io.rowlock.query.account.Peer;
import io.rowlock.query.database.DatabaseOptions;
import io.rowlock.query.database.Databases;
import io.rowlock.query.session.Database;
import io.rowlock.thinclient.ThinFrontend;
import io.rowlock.xplugin.XFrontend;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.apache.ignite.Ignition;
import org.apache.ignite.client.ClientAuthenticationException;
import org.apache.ignite.configuration.ClientConfiguration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A root with no password is for this host only, on both ports. The frontends listen on loopback,
 * and are told that their clients come from elsewhere.
 */
@Timeout(60)
class RemoteRootTest {

  private static final Peer ELSEWHERE = new Peer("192.0.2.7", false, false);

  private final OwnPorts ports = new OwnPorts();
  private final Workers workers = new Workers(2);

  @AfterEach
  void stopThreads() {
    ports.close();
    workers.close();
  }

  @Test
  void rootLogsInFromElsewhereOnlyWhileItHasAPassword(@TempDir Path folder) {
    try (Store store = Store.open(FileDisk.open(folder), StoreOptions.defaults())) {
      Database database =
          Databases.open(store, workers, DatabaseOptions.defaults(folder.resolve("tmp")));
      XFrontend x = new XFrontend(database, CompletableFuture::new);
      ThinFrontend thin = new ThinFrontend(database, CompletableFuture::new);
      int xPort = listen(x::serve, ELSEWHERE);
      int thinPort = listen(thin::serve, ELSEWHERE);
      try (Session admin = x(listen(x::serve, OwnPorts.HERE), "")) {
        assertRefused(xPort, thinPort);
        InetAddress everywhere = new InetSocketAddress(0).getAddress();
        assertThatThrownBy(() -> Server.requireSafeAddress(everywhere, database.accounts()))
            .hasMessageContaining("while root has no password");

        admin.sql("ALTER USER root IDENTIFIED WITH mysql_native_password BY 'secret'").execute();
        Server.requireSafeAddress(everywhere, database.accounts());
        x(xPort, ":secret").close();
        Ignition.startClient(thin(thinPort).setUserName("root").setUserPassword("secret")).close();
        assertRefused(xPort, thinPort);

        admin.sql("ALTER USER root IDENTIFIED BY ''").execute();
        assertRefused(xPort, thinPort);
        assertThatThrownBy(() -> x(xPort, ":secret")).hasStackTraceContaining("Access denied");

        admin.sql("CREATE USER root@'192.0.2.7'").execute();
        assertRefused(xPort, thinPort);
        Ignition.startClient(thin(listen(thin::serve, OwnPorts.HERE))).close();
      } finally {
        x.shutDown().join();
        thin.shutDown().join();
      }
    }
  }

  private static void assertRefused(int xPort, int thinPort) {
    assertThatThrownBy(() -> x(xPort, "")).hasStackTraceContaining("Access denied");
    for (ClientConfiguration client :
        List.of(thin(thinPort), thin(thinPort).setUserName("root").setUserPassword(""))) {
      assertThatThrownBy(() -> Ignition.startClient(client))
          .isInstanceOf(ClientAuthenticationException.class);
    }
  }

  private static Session x(int port, String password) {
    return new SessionFactory()
        .getSession(
            "mysqlx://root"
                + password
                + "@127.0.0.1:"
                + port
                + "?sslMode=DISABLED&xdevapi.auth=MYSQL41");
  }

  private static ClientConfiguration thin(int port) {
    return new ClientConfiguration()
        .setAddresses("127.0.0.1:" + port)
        .setClusterDiscoveryEnabled(false);
  }

  private int listen(BiConsumer<Channel, Peer> frontend, Peer peer) {
    return ports.listen(channel -> frontend.accept(channel, peer));
  }
}
