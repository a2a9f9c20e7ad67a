package io.rowlock.thinclient.connection;

import io.rowlock.protocol.thin.Hello;
import io.rowlock.protocol.thin.HelloReply;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.Status;
import io.rowlock.query.account.AccountError;
import io.rowlock.query.account.Accounts;
import io.rowlock.query.account.Peer;
import io.rowlock.query.account.Principal;
import io.rowlock.query.account.Proof;
import io.rowlock.query.exec.Failures;
import io.rowlock.sql.ast.Password;
import io.rowlock.sql.error.QueryException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Judges a client's hello. */
final class Handshake {
  private Handshake() {}

  /** Null if the client may go on to log in. Otherwise it may send another hello. */
  static HelloReply.@Nullable Refused checkProtocol(Hello hello) {
    ProtocolVersion version = hello.proposal().version();
    if (hello.clientType() != Hello.THIN_CLIENT) {
      return new HelloReply.Refused(
          ProtocolVersion.NONE,
          "Only thin clients are served, and no ODBC or JDBC driver: unsupported client type "
              + hello.clientType(),
          Status.FAILED);
    }
    return version.isSupported()
        ? null
        : new HelloReply.Refused(
            ProtocolVersion.NEWEST, "Unsupported version: " + version, Status.FAILED);
  }

  /** No credentials stand for root with no password. The future may complete on a worker. */
  static CompletableFuture<Principal> logIn(Accounts accounts, Hello hello, Peer peer) {
    String user = hello.user();
    Password password = new Password(Objects.requireNonNullElse(hello.password(), ""));
    return accounts.logIn(
        user == null || user.isEmpty() ? Accounts.ROOT.user() : user,
        peer,
        new Proof.Clear(password));
  }

  static HelloReply refuseLogin(Hello hello, Throwable failure) {
    QueryException error = Failures.explain(failure);
    String message =
        error.code() == AccountError.LOGIN_DENIED
            ? "The user name or password is incorrect [userName=" + hello.user() + "]"
            : error.getMessage();
    return new HelloReply.Refused(ProtocolVersion.NONE, message, Status.AUTHENTICATION_FAILED);
  }
}
