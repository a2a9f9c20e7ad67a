package io.rowlock.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.engine.store.StoreOptions;
import io.rowlock.frontend.StartupException;
import io.rowlock.query.database.DatabaseOptions;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HttpOptionTest {
  @TempDir Path data;

  @Test
  void aTakenHttpPortIsAnErrorOnlyIfItWasAskedFor() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThatThrownBy(() -> start(taken.getLocalPort(), true))
          .isInstanceOf(StartupException.class)
          .hasMessageContaining("HTTP port");
      try (Server server = start(taken.getLocalPort(), false)) {
        assertThat(server.httpPort()).isNull();
        assertThat(server.xPort()).isPositive();
      }
    }
  }

  private Server start(int httpPort, boolean required) {
    return new Server(
        new ServerOptions(
            data,
            InetAddress.getLoopbackAddress(),
            0,
            0,
            ServerOptions.Mysql.OFF,
            new ServerOptions.Http(httpPort, required, List.of()),
            null,
            null,
            new ServerOptions.Times(Duration.ZERO, Duration.ZERO, Duration.ZERO),
            StoreOptions.defaults(),
            DatabaseOptions.defaults(ServerOptions.temporaryFolderIn(data))));
  }
}
