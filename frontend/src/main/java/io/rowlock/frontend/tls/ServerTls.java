package io.rowlock.frontend.tls;

import io.netty.handler.ssl.SslContext;
import io.rowlock.engine.thread.Futures;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The TLS context of all ports. A given certificate is loaded at once. Making a key takes about a
 * second, so the server's own is made only when it is first asked for.
 */
public final class ServerTls implements Supplier<CompletableFuture<SslContext>> {
  private static final Logger LOG = LoggerFactory.getLogger(ServerTls.class);

  private final CompletableFuture<SslContext> context = new CompletableFuture<>();
  private final CompletableFuture<Boolean> wanted = new CompletableFuture<>();

  private final @Nullable CertificateFiles given;
  private final Path data;
  private final PasswordKey passwordKey;

  public ServerTls(@Nullable CertificateFiles given, Path data) {
    this.data = data;
    this.passwordKey = new PasswordKey(data);
    this.given = given;
    if (given != null) {
      context.complete(Certificates.load(given));
      Privacy.warnIfPublic(given.key());
    }
  }

  @Override
  public CompletableFuture<SslContext> get() {
    prepare();
    return context;
  }

  /** Has the own certificate made now, so that no client need wait for it. */
  public void prepare() {
    wanted.complete(true);
  }

  /** For clients that do not use TLS. */
  public PasswordKey passwordKey() {
    return passwordKey;
  }

  /** Checks a given certificate against its key, or else loads or makes the data folder's own. */
  public void completeSoon(Executor workers) {
    if (given != null) {
      workers.execute(() -> check(given));
    } else {
      Futures.detach(wanted.thenRunAsync(this::loadOwn, workers));
    }
  }

  private static void check(CertificateFiles files) {
    try {
      if (Certificates.isMismatched(files)) {
        LOG.error(
            "No client can use TLS: {} is not the key of the first certificate in {}",
            files.key(),
            files.chain());
      }
    } catch (IOException | GeneralSecurityException failure) {
      LOG.debug("Could not compare {} with its certificate", files.key(), failure);
    }
  }

  private void loadOwn() {
    try {
      context.complete(Certificates.load(Certificates.selfSigned(data)));
    } catch (RuntimeException failure) {
      LOG.error("TLS is not available: {}", failure.getMessage());
      context.completeExceptionally(failure);
    }
  }
}
