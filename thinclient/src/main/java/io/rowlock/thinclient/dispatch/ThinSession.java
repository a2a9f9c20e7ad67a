package io.rowlock.thinclient.dispatch;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.protocol.thin.Agreement;
import io.rowlock.protocol.thin.ResponseHeader;
import io.rowlock.query.account.Principal;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Session;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.CacheDefinitions;
import io.rowlock.thinclient.cache.Caches;
import io.rowlock.thinclient.cache.Use;
import io.rowlock.thinclient.reply.Response;
import io.rowlock.thinclient.transaction.Reaper;
import io.rowlock.thinclient.transaction.Runner;
import io.rowlock.thinclient.transaction.Transactions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import java.util.function.Supplier;

/** A connection that has logged in. It belongs to that connection's thread. */
public final class ThinSession {
  private final Caches caches;
  private final Connection connection;
  private final Agreement agreement;
  private final ResponseChannel responses;
  private final Transactions transactions;
  private final Resources resources;
  private final Set<Session> sessions = new HashSet<>();
  private final Supplier<Reservation> requestMemory;

  public ThinSession(
      Caches caches,
      Reaper reaper,
      Connection connection,
      Agreement agreement,
      ResponseChannel responses,
      Supplier<Reservation> requestMemory) {
    this.requestMemory = requestMemory;
    this.caches = caches;
    this.connection = connection;
    this.agreement = agreement;
    this.responses = responses;
    this.resources = new Resources(connection.sessionMemory());
    this.transactions =
        new Transactions(new Runner(caches, reaper, connection), connection.sessionMemory());
  }

  public Caches caches() {
    return caches;
  }

  public Agreement agreement() {
    return agreement;
  }

  public ResponseChannel responses() {
    return responses;
  }

  public Principal principal() {
    return requireNonNull(connection.principal());
  }

  public Transactions transactions() {
    return transactions;
  }

  public Resources resources() {
    return resources;
  }

  public MemoryAccount memory() {
    return connection.memory();
  }

  /** That of the request whose handler is being called. It is closed when that request ends. */
  public Reservation requestMemory() {
    return requestMemory.get();
  }

  /** The connection's thread. */
  public ScheduledExecutorService home() {
    return connection.home();
  }

  /** Finds a cache in the newest catalog, and checks that this client may use it so. */
  public Cache open(int cacheId, Use use) {
    return caches.open(caches.current(), cacheId, principal(), use);
  }

  /** One node never changes, and its set of caches changes with the catalog. */
  public ResponseHeader.Topology topology() {
    return new ResponseHeader.Topology(
        1, (int) Math.min(caches.lastSeen().catalog().version(), Integer.MAX_VALUE));
  }

  /** A session for one request. It is closed with the connection, unless it is given back first. */
  public Session openSession() {
    Session session = new Session(caches.database(), connection, Syntax.THIN);
    sessions.add(session);
    return session;
  }

  public void closeSession(Session session) {
    sessions.remove(session);
    session.close();
  }

  /** Makes or drops caches, in a session of its own. */
  public CompletableFuture<Response> define(
      Function<CacheDefinitions, CompletableFuture<?>> change) {
    Session session = openSession();
    return CompletableFuture.completedFuture(new CacheDefinitions(caches, session))
        .thenCompose(definitions -> change.apply(definitions).thenApply(done -> caches.current()))
        .whenComplete((directory, failure) -> closeSession(session))
        .thenApply(directory -> Response.EMPTY);
  }

  /** Gives the reply on this client's thread, once something has completed on any. */
  public CompletableFuture<Response> replyAfter(CompletableFuture<?> elsewhere, Response reply) {
    CompletableFuture<Response> replied = elsewhere.thenApply(done -> reply);
    return replied.isDone() ? replied : replied.whenCompleteAsync((same, failure) -> {}, home());
  }

  /** Reports a request that has just ended, if it was slow. */
  public void timed(int opCode, int cacheId, long startNanos) {
    if (connection.isSlow(startNanos)) {
      String name = RequestNames.of(opCode, cacheId, caches.lastSeen());
      if (name != null) {
        connection.reportSlow(startNanos, () -> name);
      }
    }
  }

  /** KILL QUERY: fails what is running or waiting, and leaves transactions open. */
  public void cancelStatements() {
    List.copyOf(sessions).forEach(Session::cancel);
    transactions.runner().cancelStatements();
  }

  /** Rolls back its transactions, and frees all that it holds. */
  public void close() {
    transactions.close();
    resources.closeAll();

    List.copyOf(sessions).forEach(this::closeSession);
  }
}
