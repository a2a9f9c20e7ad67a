package io.rowlock.classic.login;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.rowlock.classic.packet.ClassicError;
import io.rowlock.classic.packet.PacketStream;
import io.rowlock.classic.reply.StatusWriter;
import io.rowlock.frontend.tls.ServerTls;
import io.rowlock.protocol.classic.Capability;
import io.rowlock.protocol.classic.LoginRequest;
import io.rowlock.protocol.classic.ServerGreeting;
import io.rowlock.query.account.Credential;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.RawBytes;
import java.security.SecureRandom;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Finds out who is on a connection. It belongs to the connection's event loop. */
public final class ClassicLogin {
  private static final int NONCE_BYTES = 20;
  private static final int SWITCH_MARK = 0xFE;
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Database database;
  private final Connection connection;
  private final PacketStream stream;
  private final ServerTls tls;
  private byte[] nonce = newNonce();

  public ClassicLogin(
      Database database, Connection connection, PacketStream stream, ServerTls tls) {
    this.database = database;
    this.connection = connection;
    this.stream = stream;
    this.tls = tls;
  }

  /** Completes once the connection has its principal. It is the caller who then says OK. */
  public CompletableFuture<LoginRequest> greet() {
    Settings globals = database.globals().settings();
    String version = requireNonNull(database.globals().facts().get("version")).get().text();
    // The greeting has one byte for a collation.
    Collation server = Collation.named(globals.get(Variable.COLLATION_SERVER).text());
    int collation = (server.id() <= 0xFF ? server : server.characterSet().defaultCollation()).id();
    stream.write(
        new ServerGreeting(
                version,
                connection.id(),
                nonce,
                collation,
                StatusWriter.statusOf(globals),
                Credential.DEFAULT_PLUGIN)
            ::write);
    return stream
        .read()
        .thenCompose(first -> LoginRequest.asksForTls(first) ? readInTls() : completedFuture(first))
        .thenApply(LoginRequest::ofHandshake)
        // A client that starts with another plugin than the greeting's may wait to be told its own.
        .thenCompose(
            request ->
                logIn(
                    request,
                    request.proof().length > 0
                        || request.plugin().equals(Credential.DEFAULT_PLUGIN)));
  }

  /**
   * Like {@link #greet}. The proof that came with the request is for a nonce that has been used.
   */
  public CompletableFuture<LoginRequest> changeUser(LoginRequest request) {
    nonce = request.has(Capability.PLUGIN_AUTH) ? newNonce() : nonce;
    return logIn(request, false);
  }

  private CompletableFuture<byte[]> readInTls() {
    return stream
        .offload
        .await(tls.get())
        .thenCompose(
            context -> {
              CompletableFuture<byte[]> answer = stream.read();
              stream.startTls(context);
              return answer;
            });
  }

  private CompletableFuture<LoginRequest> logIn(LoginRequest request, boolean hasProof) {
    CharacterSet characters =
        ClientCollation.of(request, database.globals().settings()).characterSet();
    String user = RawBytes.decode(request.user(), characters);
    String plugin = pluginFor(database.accounts().credentialFor(user, stream.peer()), request);
    PasswordExchange exchange =
        new PasswordExchange(database, stream, tls.passwordKey(), user, nonce);
    return proofFor(plugin, request, hasProof)
        .thenCompose(
            plugin.equals(Credential.NATIVE) ? exchange::nativePassword : exchange::cachingSha2)
        .thenApply(
            principal -> {
              connection.setPrincipal(principal);
              connection.setAttributes(request.attributes());
              return request;
            });
  }

  /** Either plugin can show that there is no password, which lets the oldest drivers in. */
  private static String pluginFor(@Nullable Credential credential, LoginRequest request) {
    boolean isNative =
        credential != null
            && (credential.isEmpty() ? request.plugin() : credential.plugin())
                .equals(Credential.NATIVE);
    return isNative ? Credential.NATIVE : Credential.DEFAULT_PLUGIN;
  }

  private CompletableFuture<byte[]> proofFor(
      String plugin, LoginRequest request, boolean hasProof) {
    boolean canSwitch = request.has(Capability.PLUGIN_AUTH);
    if (plugin.equals(request.plugin()) && (hasProof || !canSwitch)) {
      return completedFuture(request.proof());
    }
    if (!canSwitch) {
      throw ClassicError.PLUGIN_UNKNOWN_TO_CLIENT.error(plugin);
    }
    stream.write(
        out ->
            out.writeByte(SWITCH_MARK)
                .writeBytes(plugin.getBytes(UTF_8))
                .writeByte(0)
                .writeBytes(nonce)
                .writeByte(0));
    return stream.read();
  }

  private static byte[] newNonce() {
    byte[] nonce = new byte[NONCE_BYTES];
    RANDOM.nextBytes(nonce);
    for (int i = 0; i < nonce.length; i++) {
      nonce[i] = (byte) Math.max(1, nonce[i] & 0x7F);
    }
    return nonce;
  }
}
