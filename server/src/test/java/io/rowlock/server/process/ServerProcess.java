package io.rowlock.server.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.ignite.Ignition;
import org.apache.ignite.client.ClientRetryNonePolicy;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.configuration.ClientConfiguration;
import org.awaitility.Awaitility;

/** The packaged jar, run as a process of its own. ArchiveIT shows that it needs no JVM flags. */
final class ServerProcess implements AutoCloseable {
  private static final Pattern READY =
      Pattern.compile(
          "X Protocol on [\\d.]+:(\\d+).*thin clients on [\\d.]+:(\\d+)(?:, HTTP on [\\d.]+:(\\d+))?"
              + "(?:, MySQL clients on [\\d.]+:(\\d+))?");

  /** How a command ended. */
  record Ending(int status, String output, String errors) {}

  private final Process process;
  private final Path output;
  private final Path errors;
  private final Matcher ports;

  /** Returns once it serves, on free ports. */
  ServerProcess(Path folder, Map<String, String> environment, String... flags) throws IOException {
    output = Files.createTempFile(folder, "out", null);
    errors = Files.createTempFile(folder, "err", null);
    List<String> arguments =
        new ArrayList<>(
            List.of(
                "serve",
                "--data",
                folder.resolve("data").toString(),
                "--x-port",
                "0",
                "--thin-port",
                "0"));
    arguments.addAll(List.of(flags));
    ProcessBuilder builder = command(arguments, output, errors);
    builder.environment().put("ROWLOCK_HTTP_PORT", "0");
    builder.environment().put("ROWLOCK_MYSQL_PORT", "0");
    builder.environment().putAll(environment);
    process = builder.start();
    Awaitility.await()
        .atMost(Duration.ofSeconds(60))
        .pollInterval(Duration.ofMillis(10))
        .until(() -> Files.readString(output).contains("\n") || !process.isAlive());
    ports = READY.matcher(Files.readString(output));
    assertThat(ports.find()).as(Files.readString(errors)).isTrue();
  }

  ServerProcess(Path folder, String... flags) throws IOException {
    this(folder, Map.of(), flags);
  }

  /** Runs a command that is to end by itself. */
  static Ending run(Path folder, String... arguments) throws IOException, InterruptedException {
    Path output = Files.createTempFile(folder, "out", null);
    Path errors = Files.createTempFile(folder, "err", null);
    return await(command(List.of(arguments), output, errors).start(), output, errors);
  }

  int xPort() {
    return Integer.parseInt(ports.group(1));
  }

  int thinPort() {
    return Integer.parseInt(ports.group(2));
  }

  /** What it has logged so far. */
  String errors() throws IOException {
    return Files.readString(errors);
  }

  int httpPort() {
    return Integer.parseInt(ports.group(3));
  }

  /**
   * @param options of the URL, such as {@code ?sslMode=DISABLED}
   */
  Session x(String options) {
    return new SessionFactory().getSession("mysqlx://root@127.0.0.1:" + xPort() + options);
  }

  /**
   * @param path the schema and the options of the URL
   */
  Connection jdbc(String path) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:mysql://127.0.0.1:" + ports.group(4) + "/" + path, "root", "");
  }

  IgniteClient thin() {
    return Ignition.startClient(
        new ClientConfiguration()
            .setAddresses("127.0.0.1:" + ports.group(2))
            .setRetryPolicy(new ClientRetryNonePolicy()));
  }

  /** A file of Linux's about the process. */
  Path proc(String name) {
    return Path.of("/proc", Long.toString(process.pid()), name);
  }

  /** SIGTERM. */
  Ending terminate() throws IOException, InterruptedException {
    process.destroy();
    return await(process, output, errors);
  }

  /** SIGKILL. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }

  private static ProcessBuilder command(List<String> arguments, Path output, Path errors) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                // In a short run the second compiler costs more than it gains.
                "-XX:TieredStopAtLevel="
                    + (System.getProperty("rowlock.soakSeconds") == null ? 1 : 4),
                "-jar",
                "target/rowlock.jar"));
    command.addAll(arguments);
    return new ProcessBuilder(command)
        .redirectOutput(output.toFile())
        .redirectError(errors.toFile());
  }

  private static Ending await(Process process, Path output, Path errors)
      throws IOException, InterruptedException {
    try {
      assertThat(process.waitFor(60, TimeUnit.SECONDS)).as("the process ends").isTrue();
      return new Ending(process.exitValue(), Files.readString(output), Files.readString(errors));
    } finally {
      process.destroyForcibly();
    }
  }
}
