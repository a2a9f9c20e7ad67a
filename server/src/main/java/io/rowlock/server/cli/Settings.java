package io.rowlock.server.cli;

import io.rowlock.query.ast.Password;
import io.rowlock.server.ServerOptions;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/**
 * The server's settings. Each is declared once, as an option here or in a mixin, and {@link
 * SettingSources} makes a variable and a line of the settings file of it. Each takes one value.
 */
final class Settings {
  static final int DEFAULT_HTTP_PORT = 33080;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The data folder; made if it is missing.")
  Path data = Path.of("data");

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      defaultValue = "127.0.0.1",
      description = "The address to listen on.")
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
      converter = Port.OrOff.class,
      description = {
        "The port of the console, /metrics and /health, or off.",
        "  Default: " + DEFAULT_HTTP_PORT + ", if that is free"
      })
  @Nullable OptionalInt httpPort;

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

  @CommandLine.Mixin MemorySettings memory = new MemorySettings();

  /**
   * @throws IllegalArgumentException if a value is out of range, or two do not go together
   */
  ServerOptions toOptions(Password rootPassword) {
    if ((certificate == null) != (key == null)) {
      throw new IllegalArgumentException("--tls-cert and --tls-key go together");
    }
    return new ServerOptions(
        data,
        bind,
        xPort,
        thinPort,
        http(),
        socket,
        certificate == null || key == null
            ? null
            : new ServerOptions.CertificateFiles(certificate, key),
        memory.storeOptions(),
        memory.databaseOptions(data, rootPassword));
  }

  private ServerOptions.@Nullable Http http() {
    if (httpPort == null) {
      return new ServerOptions.Http(DEFAULT_HTTP_PORT, false);
    }
    return httpPort.isEmpty() ? null : new ServerOptions.Http(httpPort.getAsInt(), true);
  }
}
