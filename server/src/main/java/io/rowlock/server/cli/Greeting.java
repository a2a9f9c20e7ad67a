package io.rowlock.server.cli;

import io.netty.util.NetUtil;
import io.rowlock.frontend.tls.CertificateFiles;
import io.rowlock.server.Server;
import io.rowlock.server.ServerOptions;
import io.rowlock.tools.remote.ConnectionFlags;
import java.net.Inet6Address;
import java.net.InetAddress;

/** What a server prints once it serves. Scripts read its ports from the first line. */
final class Greeting {
  private Greeting() {}

  static String of(ServerOptions options, Server server) {
    String bound = options.bind().getHostAddress();
    StringBuilder text = new StringBuilder("Rowlock is serving ");
    text.append(options.data().toAbsolutePath().normalize());
    text.append(": X Protocol on ").append(bound).append(':').append(server.xPort());
    if (options.socket() != null) {
      text.append(" and ").append(options.socket());
    }
    text.append(", thin clients on ").append(bound).append(':').append(server.thinPort());
    if (server.httpPort() != null) {
      text.append(", HTTP on ").append(bound).append(':').append(server.httpPort());
    }

    if (server.mysqlPort() != null) {
      text.append(", MySQL clients on ").append(bound).append(':').append(server.mysqlPort());
    }
    if (options.mysql().socket() != null) {
      text.append(server.mysqlPort() == null ? ", MySQL clients on " : " and ")
          .append(options.mysql().socket());
    }

    InetAddress address =
        options.bind().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : options.bind();
    String host = NetUtil.toAddressString(address);
    host = address instanceof Inet6Address ? "[" + host + "]" : host;
    line(text, "Shell         rowlock sql");
    text.append(
        host.equals(ConnectionFlags.DEFAULT_HOST)
            ? ""
            : " --host " + NetUtil.toAddressString(address));
    text.append(server.xPort() == ConnectionFlags.DEFAULT_PORT ? "" : " --port " + server.xPort());
    if (!address.isLoopbackAddress() && options.certificate() == null) {
      text.append(" --tls-ca ")
          .append(CertificateFiles.ownIn(options.data().toAbsolutePath().normalize()).chain());
    }
    if (server.mysqlPort() != null) {
      line(text, "MySQL client  mysql -h ")
          .append(NetUtil.toAddressString(address))
          .append(" -P ")
          .append(server.mysqlPort())
          .append(" -u root");
      text.append(server.database().accounts().hasPasswordlessRoot() ? "" : " -p");
      line(text, "JDBC          jdbc:mysql://")
          .append(host)
          .append(':')
          .append(server.mysqlPort())
          .append("/?user=root");
    }
    line(text, "X DevAPI      mysqlx://root@").append(host).append(':').append(server.xPort());
    line(text, "Thin client   ").append(host).append(':').append(server.thinPort());
    if (server.httpPort() != null) {
      line(text, "Console       ").append(address.isLoopbackAddress() ? "http://" : "https://");
      text.append(host).append(':').append(server.httpPort()).append('/');
    }
    if (server.database().accounts().hasPasswordlessRoot()) {
      line(text, "The account root has no password, so only this host can use it.");
    }
    return text.toString();
  }

  private static StringBuilder line(StringBuilder text, String start) {
    return text.append(System.lineSeparator()).append("  ").append(start);
  }
}
