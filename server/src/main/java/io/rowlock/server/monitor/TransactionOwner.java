package io.rowlock.server.monitor;

import io.rowlock.engine.lock.LockOwner;
import io.rowlock.query.account.Principal;
import io.rowlock.query.session.Connection;
import org.jspecify.annotations.Nullable;

/**
 * A transaction and whose it is.
 *
 * @param protocol null if its connection has closed, or it is the server's own
 * @param user null then too
 */
public record TransactionOwner(
    long transaction,
    long connection,
    @Nullable String protocol,
    @Nullable String user,
    String label) {

  static TransactionOwner of(LockOwner owner, @Nullable Connection connection) {
    return new TransactionOwner(
        owner.id(),
        owner.connectionId(),
        connection == null ? null : protocolOf(connection.protocol()),
        connection == null ? null : userOf(connection),
        owner.label());
  }

  static String protocolOf(Connection.Protocol protocol) {
    return switch (protocol) {
      case X -> "X";
      case CLASSIC -> "classic";
      case THIN -> "thin";
    };
  }

  static @Nullable String userOf(Connection connection) {
    Principal principal = connection.principal();
    return principal == null ? null : principal.account().user();
  }

  /** For the log. */
  static String describe(Connection connection) {
    return describe(connection.id(), protocolOf(connection.protocol()), userOf(connection));
  }

  /** For the log. */
  @Override
  public String toString() {
    return "transaction "
        + transaction
        + (label.isEmpty() ? "" : " " + LogText.quote(label))
        + " of "
        + describe(connection, protocol, user);
  }

  private static String describe(
      long connection, @Nullable String protocol, @Nullable String user) {
    return (protocol == null ? "" : protocol + " ")
        + "connection "
        + connection
        + (user == null ? "" : " (user " + LogText.quote(user) + ")");
  }
}
