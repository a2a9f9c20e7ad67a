package io.rowlock.server.http;

import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.TOO_MANY_REQUESTS;
import static io.netty.handler.codec.http.HttpResponseStatus.UNAUTHORIZED;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Ticker;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.rowlock.query.account.Accounts;
import io.rowlock.query.account.Peer;
import io.rowlock.query.account.Principal;
import io.rowlock.query.account.Proof;
import io.rowlock.query.exec.Failures;
import io.rowlock.sql.ast.Password;
import java.time.Duration;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Basic authentication against the database's accounts, anew for each request. Thread-safe. */
final class Logins {
  static final int MAX_FAILURES = 10;

  /** It starts at an address's first failure. */
  static final Duration FAILURE_WINDOW = Duration.ofMinutes(1);

  private static final int MAX_ADDRESSES = 10_000;
  private static final String SCHEME = "Basic ";

  private final Accounts accounts;
  private final Cache<String, AtomicInteger> failures;

  Logins(Accounts accounts, Ticker clock) {
    this.accounts = accounts;
    this.failures =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .ticker(clock)
            .expireAfterWrite(FAILURE_WINDOW)
            .maximumSize(MAX_ADDRESSES)
            .build();
  }

  /** Throws a {@link Refused}, or fails with one. The future may complete on a worker. */
  CompletableFuture<Principal> logIn(ConsoleRequest request) {
    Peer peer = request.peer();
    if (!peer.local() && !peer.secure()) {
      // With no challenge, so that a browser neither asks for a password nor sends one.
      throw new Refused(FORBIDDEN, "From another host, use https:// on this same port");
    }
    String header = request.header(HttpHeaderNames.AUTHORIZATION);
    if (header == null) {
      if (!accounts.hasPasswordlessRoot()) {
        throw challenge("Log in with an account of the database");
      }
      return check(Accounts.ROOT.user(), "", peer);
    }
    requireTriesLeft(failuresOf(peer));
    String[] credentials = decode(header);
    // Guesses that were sent at once are all under way before one fails, so each is judged again.
    return check(credentials[0], credentials[1], peer)
        .handle(
            (principal, refusal) -> {
              if (refusal == null) {
                requireTriesLeft(failuresOf(peer));
                return principal;
              }
              requireTriesLeft(
                  failures.get(peer.address(), address -> new AtomicInteger()).getAndIncrement());
              throw new CompletionException(refusal.getCause());
            });
  }

  private int failuresOf(Peer peer) {
    AtomicInteger failed = failures.getIfPresent(peer.address());
    return failed == null ? 0 : failed.get();
  }

  private static void requireTriesLeft(int failed) {
    if (failed >= MAX_FAILURES) {
      throw new Refused(
          Answer.text(TOO_MANY_REQUESTS, "Too many failed logins from this address; wait a minute")
              .with(HttpHeaderNames.RETRY_AFTER, Long.toString(FAILURE_WINDOW.toSeconds())));
    }
  }

  private CompletableFuture<Principal> check(String user, String password, Peer peer) {
    return accounts
        .logIn(user, peer, new Proof.Clear(new Password(password)))
        .exceptionally(
            failure -> {
              throw challenge(Failures.explain(failure).getMessage());
            });
  }

  /** The user's name and the password. */
  private static String[] decode(String header) {
    try {
      if (header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
        byte[] bytes = Base64.getDecoder().decode(header.substring(SCHEME.length()).strip());
        String[] credentials = new String(bytes, UTF_8).split(":", 2);
        if (credentials.length == 2) {
          return credentials;
        }
      }
    } catch (IllegalArgumentException notBase64) {
      throw challenge("The credentials are not in Base64");
    }
    throw challenge("Only Basic authentication is supported");
  }

  private static Refused challenge(@Nullable String why) {
    return new Refused(
        Answer.text(UNAUTHORIZED, String.valueOf(why))
            .with(HttpHeaderNames.WWW_AUTHENTICATE, "Basic realm=\"Rowlock\", charset=\"UTF-8\""));
  }
}
