package io.rowlock.bench.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.bench.client.DevApiClient;
import io.rowlock.bench.client.PostgresClient;
import io.rowlock.bench.client.ThinPipeline;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** How each system is started: on loopback, with memory for all the data, syncing every commit. */
public final class Launchers {

  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();
  private static final boolean IS_ROOT = "root".equals(System.getProperty("user.name"));

  private Launchers() {}

  /**
   * Through the launcher, with its default settings.
   *
   * @param protocol decides which port the process's address has
   */
  public static ServerProcess rowlock(Path folder, Contender protocol, List<String> javaOptions)
      throws Exception {
    InetSocketAddress address = freeAddress();
    boolean thin = protocol == Contender.ROWLOCK_THIN;
    ProcessBuilder command =
        new ProcessBuilder(
            ownJar().resolveSibling("../../rowlock").normalize().toString(),
            "serve",
            "--data",
            folder.resolve("data").toString(),
            thin ? "--thin-port" : "--x-port",
            Integer.toString(address.getPort()),
            thin ? "--x-port" : "--thin-port",
            "0",
            "--http-port",
            "0");
    command
        .environment()
        .merge(
            "ROWLOCK_JAVA_OPTS",
            String.join(" ", javaOptions),
            (given, more) -> given + " " + more);
    return new ServerProcess(
        command, folder.resolve("log"), address, () -> protocol.pipeline(address));
  }

  static ServerProcess mysql(Path folder) throws Exception {
    InetSocketAddress address = freeAddress();
    Path home = mysqlHome(folder);
    List<String> command =
        new ArrayList<>(
            List.of(
                home.resolve("bin/mysqld").toString(),
                "--no-defaults",
                "--user=" + System.getProperty("user.name"),
                "--datadir=" + folder.resolve("data"),
                "--innodb-redo-log-capacity=1G"));
    run(folder, Stream.concat(command.stream(), Stream.of("--initialize-insecure")).toList());
    command.addAll(
        List.of(
            "--skip-log-bin",
            "--bind-address=127.0.0.1",
            "--port=" + freeAddress().getPort(),
            "--socket=" + folder.resolve("classic.sock"),
            "--mysqlx-bind-address=127.0.0.1",
            "--mysqlx-port=" + address.getPort(),
            "--mysqlx-socket=" + folder.resolve("x.sock"),
            "--innodb-buffer-pool-size=2G",
            "--innodb-flush-log-at-trx-commit=1",
            "--performance-schema=OFF",
            "--max-connections=2000",
            "--mysqlx-max-connections=2000",
            "--innodb-log-spin-cpu-pct-hwm=0",
            "--innodb-log-wait-for-flush-spin-hwm=0",
            "--innodb-sync-spin-loops=0"));
    return new ServerProcess(
        new ProcessBuilder(command),
        folder.resolve("log"),
        address,
        () -> DevApiClient.connectSecurely(address));
  }

  static ServerProcess ignite(Path folder) throws Exception {
    InetSocketAddress address = freeAddress();
    List<String> command =
        new ArrayList<>(
            List.of(
                JAVA,
                "-Xmx2g",
                "-DIGNITE_UPDATE_NOTIFIER=false",
                "-Djava.net.preferIPv4Stack=true"));
    command.addAll(opens());
    command.addAll(
        List.of(
            "-cp",
            ownJar().toString(),
            IgniteNode.class.getName(),
            folder.resolve("data").toString()));
    Stream.of(address, freeAddress(), freeAddress())
        .forEach(port -> command.add(Integer.toString(port.getPort())));
    Path log = folder.resolve("log");
    return new ServerProcess(
        new ProcessBuilder(command),
        log,
        address,
        () -> {
          if (!Files.readString(log).contains(IgniteNode.READY)) {
            throw new IOException("The node is not active yet");
          }
          return new ThinPipeline(address);
        });
  }

  /** PostgreSQL refuses to run as root, so root runs it as the user {@code postgres}. */
  static ServerProcess postgres(Path folder) throws Exception {
    InetSocketAddress address = freeAddress();
    Path programs = Path.of(run(folder, List.of("pg_config", "--bindir")).strip());
    List<String> asOwner =
        IS_ROOT
            ? List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups")
            : List.of();
    if (IS_ROOT) {
      run(folder, List.of("chown", "postgres", folder.toString()));
    }
    String data = folder.resolve("data").toString();
    run(
        folder,
        Stream.concat(
                asOwner.stream(),
                Stream.of(
                    programs.resolve("initdb").toString(),
                    "-D",
                    data,
                    "-U",
                    PostgresClient.USER,
                    "-A",
                    "trust"))
            .toList());
    List<String> command = new ArrayList<>(asOwner);
    command.addAll(
        List.of(
            programs.resolve("postgres").toString(),
            "-D",
            data,
            "-h",
            "127.0.0.1",
            "-p",
            Integer.toString(address.getPort()),
            "-k",
            folder.toString(),
            "-c",
            "shared_buffers=1GB",
            "-c",
            "max_wal_size=4GB",
            "-c",
            "max_connections=1100",
            "-c",
            "synchronous_commit=on"));
    return new ServerProcess(
        new ProcessBuilder(command).directory(folder.toFile()),
        folder.resolve("log"),
        address,
        () -> new PostgresClient(address));
  }

  /** The flags that give another JVM what this jar's manifest gives this one. */
  public static List<String> opens() throws IOException {
    try (JarFile jar = new JarFile(ownJar().toFile())) {
      return Stream.of(jar.getManifest().getMainAttributes().getValue("Add-Opens").split(" "))
          .map(name -> "--add-opens=" + name + "=ALL-UNNAMED")
          .toList();
    }
  }

  /** The script installs MySQL the first time, and prints its folder last. */
  private static Path mysqlHome(Path folder) throws Exception {
    Path finder = ownJar().resolveSibling("../../scripts/mysql-home").normalize();
    List<String> printed = run(folder, List.of(finder.toString())).lines().toList();
    return Path.of(printed.get(printed.size() - 1));
  }

  private static String run(Path folder, List<String> command)
      throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.waitFor() != 0) {
      throw new IOException(String.join(" ", command) + " failed:\n" + output);
    }
    return output;
  }

  private static Path ownJar() {
    return Path.of(
        URI.create(Launchers.class.getProtectionDomain().getCodeSource().getLocation().toString()));
  }

  private static InetSocketAddress freeAddress() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return new InetSocketAddress(probe.getInetAddress().getHostAddress(), probe.getLocalPort());
    }
  }
}
