package io.rowlock.server.cli;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.ast.Password;
import io.rowlock.server.Server;
import io.rowlock.server.ServerOptions;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** {@code rowlock serve}. */
@CommandLine.Command(
    name = "serve",
    description = "Runs the server until it gets SIGTERM or SIGINT.",
    sortOptions = false,
    showDefaultValues = true,
    footer = "%nOn the first start, ROWLOCK_ROOT_PASSWORD gives root a password.")
final class ServeCommand implements Callable<Integer> {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The data folder; made if it is missing.")
  Path data = Path.of("data");

  @Option(names = "--bind", paramLabel = "ADDRESS", description = "The address to listen on.")
  InetAddress bind = InetAddress.getLoopbackAddress();

  @Option(
      names = "--x-port",
      paramLabel = "PORT",
      converter = Port.class,
      description = "The X Protocol's port; 0 for any free one.")
  int xPort = 33060;

  @Option(
      names = "--thin-port",
      paramLabel = "PORT",
      converter = Port.class,
      description = "The thin-client protocol's port.")
  int thinPort = 10800;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      converter = Port.class,
      description = "Also answer GET /health on this port.")
  @Nullable Integer httpPort;

  @Option(
      names = "--socket",
      paramLabel = "PATH",
      description = "Also serve the X Protocol on this Unix socket.")
  @Nullable Path socket;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "A PEM certificate chain, in place of the self-signed one.")
  @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "Its unencrypted PKCS #8 key, in PEM.")
  @Nullable Path key;

  @CommandLine.Mixin MemoryFlags memory = new MemoryFlags();

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  @CommandLine.Spec CommandLine.Model.@Nullable CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    CommandLine command = requireNonNull(spec).commandLine();
    Server server = new Server(options(command));
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> stop(server, command), "rowlock-shutdown"));
    String host = bind.getHostAddress();
    command
        .getOut()
        .println(
            "Rowlock is serving "
                + data.toAbsolutePath().normalize()
                + ": X Protocol on "
                + host
                + ":"
                + server.xPort()
                + (socket == null ? "" : " and " + socket)
                + ", thin clients on "
                + host
                + ":"
                + server.thinPort()
                + (server.httpPort() == null ? "" : ", HTTP on " + host + ":" + server.httpPort()));
    Thread.currentThread().join();
    return CommandLine.ExitCode.OK;
  }

  private ServerOptions options(CommandLine command) {
    if ((certificate == null) != (key == null)) {
      throw new CommandLine.ParameterException(command, "--tls-cert and --tls-key go together");
    }
    Password rootPassword =
        new Password(Objects.requireNonNullElse(System.getenv("ROWLOCK_ROOT_PASSWORD"), ""));
    try {
      return new ServerOptions(
          data,
          bind,
          xPort,
          thinPort,
          httpPort,
          socket,
          certificate == null || key == null
              ? null
              : new ServerOptions.CertificateFiles(certificate, key),
          memory.storeOptions(),
          memory.databaseOptions(data, rootPassword));
    } catch (IllegalArgumentException outOfRange) {
      throw new CommandLine.ParameterException(command, outOfRange.getMessage());
    }
  }

  /** Halts, because the JVM would otherwise report the signal as a failure. */
  private static void stop(Server server, CommandLine command) {
    int status = CommandLine.ExitCode.OK;
    try {
      server.close();
      command.getOut().println("Rowlock has stopped.");
    } catch (RuntimeException failure) {
      command.getErr().println("rowlock: " + failure.getMessage());
      status = CommandLine.ExitCode.SOFTWARE;
    }
    Runtime.getRuntime().halt(status);
  }
}
