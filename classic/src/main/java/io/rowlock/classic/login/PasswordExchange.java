package io.rowlock.classic.login;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import io.rowlock.classic.packet.PacketStream;
import io.rowlock.frontend.tls.PasswordKey;
import io.rowlock.protocol.classic.PayloadReader;
import io.rowlock.query.account.AccountError;
import io.rowlock.query.account.Principal;
import io.rowlock.query.account.Proof;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.session.Database;
import io.rowlock.sql.ast.Password;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** The messages by which one user proves a password. Each method takes the client's first proof. */
record PasswordExchange(
    Database database, PacketStream stream, PasswordKey key, String user, byte[] nonce) {
  private static final int MORE_DATA = 1;
  private static final byte[] ASKS_FOR_KEY = {2};
  private static final int FAST_PATH_PASSED = 3;
  private static final int FULL_PATH_NEEDED = 4;

  CompletableFuture<Principal> nativePassword(byte[] proof) {
    return check(new Proof.Sha1(nonce, isEmpty(proof) ? new byte[0] : proof));
  }

  /**
   * The server knows a quick hash only of passwords that it has been told since it started. A wrong
   * password and an unknown user take the full path too, so the answer does not tell who exists.
   */
  CompletableFuture<Principal> cachingSha2(byte[] proof) {
    if (isEmpty(proof)) {
      return check(new Proof.Clear(new Password("")));
    }
    return check(new Proof.Sha256(nonce, proof))
        .thenApply(
            principal -> {
              stream.write(out -> out.writeByte(MORE_DATA).writeByte(FAST_PATH_PASSED));
              return principal;
            })
        .exceptionallyCompose(
            failure ->
                Failures.explain(failure).code() == AccountError.LOGIN_DENIED
                    ? askForPassword()
                    : CompletableFuture.failedFuture(failure));
  }

  private CompletableFuture<Principal> askForPassword() {
    stream.write(out -> out.writeByte(MORE_DATA).writeByte(FULL_PATH_NEEDED));
    return stream
        .read()
        .thenCompose(
            answer -> {
              if (Arrays.equals(answer, ASKS_FOR_KEY)) {
                return sendKey().thenCompose(this::decrypt);
              }
              return stream.peer().secure() ? completedFuture(answer) : decrypt(answer);
            })
        .thenCompose(
            text ->
                check(
                    new Proof.Clear(
                        new Password(new String(new PayloadReader(text).terminated(), UTF_8)))));
  }

  private CompletableFuture<byte[]> sendKey() {
    return onWorker(key::publicText)
        .thenCompose(
            pem -> {
              stream.write(out -> out.writeByte(MORE_DATA).writeBytes(pem.getBytes(UTF_8)));
              return stream.read();
            });
  }

  private CompletableFuture<byte[]> decrypt(byte[] secret) {
    return onWorker(
        () -> {
          byte[] text = key.decrypt(secret);
          if (text == null) {
            throw AccountError.LOGIN_DENIED.error(user, stream.peer().host(), "YES");
          }
          for (int i = 0; i < text.length; i++) {
            text[i] ^= nonce[i % nonce.length];
          }
          return text;
        });
  }

  private CompletableFuture<Principal> check(Proof proof) {
    return stream.offload.await(database.accounts().logIn(user, stream.peer(), proof));
  }

  private <T> CompletableFuture<T> onWorker(Supplier<T> work) {
    return stream.offload.await(
        CompletableFuture.supplyAsync(work, database.transactions().workers().priority()));
  }

  /** Some clients send a zero for an empty password. */
  private static boolean isEmpty(byte[] proof) {
    return proof.length == 0 || (proof.length == 1 && proof[0] == 0);
  }
}
