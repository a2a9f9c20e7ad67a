package io.rowlock.tools.remote;

import io.rowlock.tools.CommandException;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say where the server is and who logs in. */
public final class ConnectionFlags {
  public static final String PASSWORD_VARIABLE = "ROWLOCK_PASSWORD";

  public static final String DEFAULT_HOST = "127.0.0.1";
  public static final int DEFAULT_PORT = 33060;
  private static final int ACCESS_DENIED = 1045;

  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "The server. Default: " + DEFAULT_HOST + ".")
  @Nullable String hostName;

  @Option(
      names = {"-P", "--port"},
      paramLabel = "PORT",
      description = "Its X Protocol port. Default: " + DEFAULT_PORT + ".")
  @Nullable Integer port;

  @Option(
      names = "--socket",
      paramLabel = "PATH",
      description = "Its Unix socket, in place of a host and port.")
  @Nullable Path socket;

  @Option(
      names = {"-u", "--user"},
      paramLabel = "NAME",
      description = "The account. Default: root.")
  String user = "root";

  @Option(
      names = {"-p", "--ask-password"},
      description = "Ask for the password on the terminal.")
  boolean askPassword;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description =
          "The password is this file's first line. Default: the value of "
              + PASSWORD_VARIABLE
              + ".")
  @Nullable Path passwordFile;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      description =
          "Trust only these PEM certificates: an authority's, or the server's own tls-cert.pem."
              + " Default: Java's authorities, and any certificate on a loopback address.")
  @Nullable Path authorities;

  @Option(
      names = "--tls-no-verify",
      description = "Encrypt, but accept any certificate from any host.")
  boolean noVerify;

  /** Logs in. On a terminal, it asks for a password if none was given and one is needed. */
  public XClient connect(Host host) {
    Endpoint endpoint = endpoint();
    String password = givenPassword(host);
    try {
      return XClient.open(endpoint, user, password == null ? "" : password);
    } catch (ServerError refusal) {
      if (refusal.code() != ACCESS_DENIED) {
        throw refusal;
      } else if (password == null && host.interactive()) {
        return XClient.open(endpoint, user, Passwords.ask(user));
      }
      throw new CommandException(refusal.status(), refusal.getMessage() + likelyCause(password));
    }
  }

  /** What may be wrong with a refused password, that its user cannot see. */
  private String likelyCause(@Nullable String password) {
    if (password == null) {
      return "; give a password with -p, --password-file or " + PASSWORD_VARIABLE;
    } else if (passwordFile != null && password.isEmpty()) {
      return "; the first line of " + passwordFile + " is empty";
    } else if (Host.isGarbled(password)) {
      return "; the password " + Host.NOT_IN_LOCALE;
    }
    return password.equals(password.strip())
        ? ""
        : "; the password begins or ends with a space, which counts";
  }

  private Endpoint endpoint() {
    if (socket != null) {
      refuseIf(
          hostName != null || port != null || authorities != null || noVerify,
          "--socket goes with no --host, --port or --tls flag");
      return new Endpoint.Local(socket);
    }
    refuseIf(authorities != null && noVerify, "--tls-ca and --tls-no-verify exclude each other");
    int number = Objects.requireNonNullElse(port, DEFAULT_PORT);
    refuseIf(number < 1 || number > 0xFFFF, "'" + number + "' is not a port from 1 to 65535");
    return new Endpoint.Tcp(
        Objects.requireNonNullElse(hostName, DEFAULT_HOST),
        number,
        new Trust(authorities, !noVerify));
  }

  private @Nullable String givenPassword(Host host) {
    refuseIf(askPassword && passwordFile != null, "-p and --password-file exclude each other");
    if (askPassword) {
      return Passwords.ask(user);
    }
    return passwordFile != null
        ? Passwords.read(passwordFile)
        : host.environment().get(PASSWORD_VARIABLE);
  }

  private static void refuseIf(boolean wrong, String why) {
    if (wrong) {
      throw new CommandException(ExitStatus.USAGE, why);
    }
  }
}
