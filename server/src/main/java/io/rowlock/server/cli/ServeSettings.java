package io.rowlock.server.cli;

import io.netty.util.NetUtil;
import io.rowlock.frontend.tls.CertificateFiles;
import io.rowlock.server.ServerOptions;
import io.rowlock.sql.ast.Password;
import io.rowlock.tools.remote.ConnectionFlags;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/**
 * The server's settings. Each is declared once, as an option here or in a mixin, and {@link
 * SettingSources} makes a variable and a line of the settings file of it. Each takes one value.
 */
final class ServeSettings {
  static final int DEFAULT_MYSQL_PORT = 3306;
  static final int DEFAULT_HTTP_PORT = 33080;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The data folder; made if it is missing.")
  Path data = Path.of("data");

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      defaultValue = ConnectionFlags.DEFAULT_HOST,
      description = "The address to listen on.")
  InetAddress bind = InetAddress.getLoopbackAddress();

  @Option(
      names = "--mysql-port",
      paramLabel = "PORT",
      converter = Port.OrOff.class,
      description = {
        "The port of MySQL's classic protocol, or off.",
        "  Default: " + DEFAULT_MYSQL_PORT + ", if that is free"
      })
  @Nullable OptionalInt mysqlPort;

  @Option(
      names = "--x-port",
      paramLabel = "PORT",
      converter = Port.class,
      description = "The X Protocol's port; 0 for any free one.")
  int xPort = ConnectionFlags.DEFAULT_PORT;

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
      names = "--http-hosts",
      paramLabel = "NAMES",
      description = "The names by which HTTP clients may call this server, between commas.")
  @Nullable String httpHosts;

  @Option(
      names = "--mysql-socket",
      paramLabel = "PATH",
      description = "Also serve the classic protocol on this Unix socket.")
  @Nullable Path mysqlSocket;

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

  @Option(
      names = "--slow-statement",
      paramLabel = "TIME",
      converter = TimeSpan.class,
      defaultValue = "1s",
      description = "Log a statement that takes so long, or off.")
  Duration slowStatement = Duration.ZERO;

  @Option(
      names = "--idle-transaction-timeout",
      paramLabel = "TIME",
      converter = TimeSpan.class,
      defaultValue = "off",
      description = "Roll back a transaction that is left alone so long.")
  Duration idleTransaction = Duration.ZERO;

  @Option(
      names = "--keep-alive",
      paramLabel = "TIME",
      converter = TimeSpan.class,
      defaultValue = "2m",
      description = "Close a connection so long after its client has vanished, or off.")
  Duration keepAlive = Duration.ZERO;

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
        mysql(),
        http(),
        socket,
        certificate == null || key == null ? null : new CertificateFiles(certificate, key),
        new ServerOptions.Times(slowStatement, idleTransaction, keepAlive),
        memory.storeOptions(),
        memory.databaseOptions(data, rootPassword));
  }

  private ServerOptions.Mysql mysql() {
    if (mysqlPort == null) {
      return new ServerOptions.Mysql(DEFAULT_MYSQL_PORT, false, mysqlSocket);
    }
    return new ServerOptions.Mysql(
        mysqlPort.isEmpty() ? null : mysqlPort.getAsInt(), true, mysqlSocket);
  }

  private ServerOptions.@Nullable Http http() {
    List<String> names =
        httpHosts == null ? List.of() : List.of(httpHosts.strip().split("[,\\h]+", -1));
    for (String name : names) {
      if (!name.matches("[\\w.-]+") && !NetUtil.isValidIpV6Address(name)) {
        throw new IllegalArgumentException(
            "--http-hosts takes names or addresses with no scheme, port or wildcard, not '"
                + name
                + "'");
      }
    }
    if (httpPort == null) {
      return new ServerOptions.Http(DEFAULT_HTTP_PORT, false, names);
    }
    return httpPort.isEmpty() ? null : new ServerOptions.Http(httpPort.getAsInt(), true, names);
  }
}
