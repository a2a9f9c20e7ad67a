package io.rowlock.query.script;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/**
 * The MySQL to compare with: the one on the loopback port {@code mysql.port}, or else one that is
 * started on a free port from the folder that {@code scripts/mysql-home} names.
 */
final class MysqlProcess implements AutoCloseable {
  private static final Path FINDER = Path.of("../scripts/mysql-home").toAbsolutePath();

  private final int port;
  private final Process process;

  MysqlProcess(Path folder) throws IOException, InterruptedException {
    Integer given = Integer.getInteger("mysql.port");
    port = given != null ? given : freePort();
    process = given != null ? null : start(folder, port);
  }

  /** Whether nobody else uses it, so that a script may change its accounts. */
  boolean isOwn() {
    return process != null;
  }

  SqlServer connect() {
    return new MysqlServer(port);
  }

  @Override
  public void close() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private static Process start(Path folder, int port) throws IOException, InterruptedException {
    finish(folder, List.of(FINDER.toString()));
    List<String> printed = Files.readAllLines(folder.resolve("log"));
    Path home = Path.of(printed.get(printed.size() - 1));
    finish(folder, mysqld(home, folder, "--initialize-insecure"));
    Process server =
        launch(
            folder,
            mysqld(
                home,
                folder,
                "--skip-log-bin",
                "--collation-server=utf8mb4_0900_ai_ci",
                "--mysqlx=OFF",
                "--bind-address=127.0.0.1",
                "--port=" + port,
                "--socket=" + folder.resolve("s"),
                "--innodb-flush-log-at-trx-commit=0"));
    try {
      Awaitility.await("MySQL to start")
          .atMost(Duration.ofMinutes(2))
          .ignoreExceptions()
          .until(
              () -> {
                try (Connection connection = MysqlServer.connect(port, "root", "")) {
                  return connection.isValid(0);
                }
              });
    } catch (RuntimeException failure) {
      server.destroyForcibly();
      throw failure;
    }
    return server;
  }

  private static List<String> mysqld(Path home, Path folder, String... flags) {
    return Stream.concat(
            Stream.of(
                home.resolve("bin/mysqld").toString(),
                "--no-defaults",
                "--user=" + System.getProperty("user.name"),
                "--datadir=" + folder.resolve("data")),
            Stream.of(flags))
        .toList();
  }

  private static Process launch(Path folder, List<String> command) throws IOException {
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("log").toFile())
        .start();
  }

  private static void finish(Path folder, List<String> command)
      throws IOException, InterruptedException {
    if (launch(folder, command).waitFor() != 0) {
      throw new IOException(command + " failed: " + Files.readString(folder.resolve("log")));
    }
  }
}
