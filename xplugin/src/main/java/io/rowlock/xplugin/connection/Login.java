package io.rowlock.xplugin.connection;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.netty.handler.ssl.SslContext;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.Compression;
import io.rowlock.protocol.x.Notices;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.protocol.x.message.XConnection;
import io.rowlock.protocol.x.message.XSession;
import io.rowlock.query.account.Principal;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.query.session.Session;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.QueryException;
import io.rowlock.xplugin.error.FatalError;
import io.rowlock.xplugin.error.XError;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Answers a connection while nobody is logged in on it. */
final class Login {
  /** So many failures in a row end the connection. */
  static final int MAX_FAILURES = 3;

  private final Database database;
  private final Supplier<CompletableFuture<SslContext>> tls;
  private final Connection connection;
  private final Transport transport;
  private final Consumer<Session> onSuccess;

  private Capabilities capabilities = Capabilities.INITIAL;
  private @Nullable Challenge challenge;
  private int failures;
  private boolean hasSucceeded;

  Login(
      Database database,
      Supplier<CompletableFuture<SslContext>> tls,
      Connection connection,
      Transport transport,
      Consumer<Session> onSuccess) {
    this.database = database;
    this.tls = tls;
    this.connection = connection;
    this.transport = transport;
    this.onSuccess = onSuccess;
  }

  static FatalError outOfPlace() {
    return new FatalError(XError.BAD_MESSAGE.error("Invalid message"));
  }

  /** Writes the message's reply, unless that is an error. */
  CompletableFuture<Void> answer(ClientMessage type, Message message) {
    Challenge open = challenge;
    challenge = null;
    if (open != null && message instanceof XSession.AuthenticateContinue answer) {
      return verify(open, answer.getAuthData());
    }
    return switch (type) {
      case CAPABILITIES_GET ->
          reply(
              ServerMessage.CAPABILITIES,
              capabilities.describe(Challenge.mechanismsFor(transport.peer())));
      case CAPABILITIES_SET ->
          set(((XConnection.CapabilitiesSet) message).getCapabilities().getCapabilitiesList());
      case AUTHENTICATE_START -> start((XSession.AuthenticateStart) message);
      default -> throw outOfPlace();
    };
  }

  /** A new session for whoever is logged in. */
  Session newSession() {
    Session session = new Session(database, connection, Syntax.MYSQL);
    // An X client names no character set when it connects: it speaks UTF-8, whatever the globals
    // say.
    session.set(Variable.CHARACTER_SET_CLIENT, Variable.CHARACTER_SET_CLIENT.initial());
    session.set(Variable.CHARACTER_SET_RESULTS, Variable.CHARACTER_SET_RESULTS.initial());
    if (capabilities.interactive()) {
      session.set(
          Variable.MYSQLX_WAIT_TIMEOUT,
          session.settings().get(Variable.MYSQLX_INTERACTIVE_TIMEOUT));
    }
    return session;
  }

  private CompletableFuture<Void> set(List<XConnection.Capability> changes) {
    if (hasSucceeded
        && !changes.stream().allMatch(change -> change.getName().equals(Capabilities.ATTRIBUTES))) {
      throw new FatalError(XError.CAPABILITY_TOO_LATE.error());
    }
    Capabilities wanted = capabilities.with(changes);
    if (wanted.tls() == capabilities.tls()) {
      adopt(wanted);
      return completedFuture(null);
    }
    return transport
        .offload
        .await(
            tls.get()
                .exceptionally(
                    failure -> {
                      throw XError.CAPABILITY_REFUSED.error("tls");
                    }))
        .thenAccept(
            context -> {
              adopt(wanted);
              transport.startTls(context);
            });
  }

  private void adopt(Capabilities wanted) {
    Compression.Options compression = wanted.compression();
    if (compression != null && !compression.equals(capabilities.compression())) {
      transport.compressWith(compression);
    }
    capabilities = wanted;
    connection.setAttributes(wanted.attributes());
    ServerMessage.OK.write(transport.output.frames());
  }

  private CompletableFuture<Void> start(XSession.AuthenticateStart message) {
    Challenge fresh = Challenge.of(message.getMechName(), transport.peer());
    if (fresh.mechanism() == Challenge.Mechanism.PLAIN) {
      return verify(fresh, message.getAuthData());
    }
    challenge = fresh;
    return reply(
        ServerMessage.AUTHENTICATE_CONTINUE,
        XSession.AuthenticateContinue.newBuilder()
            .setAuthData(ByteString.copyFrom(fresh.nonce()))
            .build());
  }

  private CompletableFuture<Void> verify(Challenge asked, ByteString data) {
    return completedFuture(data)
        .thenApply(asked::read)
        .thenCompose(
            answer ->
                transport
                    .offload
                    .await(
                        database.accounts().logIn(answer.user(), transport.peer(), answer.proof()))
                    .thenAccept(principal -> admit(principal, answer.schema())))
        .exceptionally(
            failure -> {
              connection.setPrincipal(null);
              QueryException error = withGeneralState(Failures.explain(failure));
              throw ++failures < MAX_FAILURES ? error : new FatalError(error);
            });
  }

  private void admit(Principal principal, String schema) {
    connection.setPrincipal(principal);
    Session session = newSession();
    if (schema.isEmpty()) {
      session.setSchema(null);
    } else {
      session.use(schema);
    }
    failures = 0;
    hasSucceeded = true;
    onSuccess.accept(session);
    Notices.clientId(transport.output.frames(), connection.id());
    ServerMessage.AUTHENTICATE_OK.write(transport.output.frames());
  }

  /** Whatever refuses a login has the SQLSTATE HY000. */
  private static QueryException withGeneralState(QueryException error) {
    ErrorCode.Definition general =
        new ErrorCode.Definition(error.code().number(), "HY000", error.code().kind(), "%s");
    return new QueryException(() -> general, error.getMessage());
  }

  private CompletableFuture<Void> reply(ServerMessage type, Message message) {
    type.write(transport.output.frames(), message);
    return completedFuture(null);
  }
}
