package io.rowlock.bench.load;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.bench.system.Contender;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.query.database.DatabaseOptions;
import io.rowlock.server.Server;
import io.rowlock.server.ServerOptions;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs each workload for a moment on a real server. A run fails if it breaks its invariant. */
class LoadRunTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"ROWLOCK_X, 0, 6", "ROWLOCK_THIN, 0, 4", "ROWLOCK_X, 8, 2", "ROWLOCK_THIN, 8, 2"})
  void measuresEveryWorkloadThatTheModeHas(Contender contender, int pipeline, int workloads)
      throws Exception {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    ServerOptions.Times untimed =
        new ServerOptions.Times(Duration.ZERO, Duration.ZERO, Duration.ZERO);
    try (Server server =
        new Server(
            new ServerOptions(
                folder,
                loopback,
                0,
                0,
                ServerOptions.Mysql.OFF,
                null,
                null,
                null,
                untimed,
                StoreOptions.defaults(),
                DatabaseOptions.defaults(ServerOptions.temporaryFolderIn(folder))))) {
      int port = contender == Contender.ROWLOCK_X ? server.xPort() : server.thinPort();
      LoadOptions options =
          new LoadOptions(100, 20, 4, 0, pipeline, Duration.ZERO, Duration.ofMillis(100));

      List<Measurement> measurements =
          new LoadRun(
                  contender,
                  new InetSocketAddress(loopback.getHostAddress(), port),
                  null,
                  options,
                  progress -> {})
              .run(Set.of(Workload.values()));

      assertThat(measurements)
          .hasSize(workloads)
          .allSatisfy(each -> assertThat(each.p99()).isGreaterThanOrEqualTo(each.p50()));
    }
  }
}
