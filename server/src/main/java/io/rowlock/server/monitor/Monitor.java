package io.rowlock.server.monitor;

import io.rowlock.engine.lock.LockResult;
import io.rowlock.engine.tx.Transaction;
import io.rowlock.engine.tx.TransactionWatcher;
import io.rowlock.query.account.Principal;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Listens to one database. While nothing goes wrong it costs no thread. Thread-safe. */
public final class Monitor implements TransactionWatcher, AutoCloseable {
  final Database database;
  final DeadlockHistory deadlocks;

  private final long startNanos = System.nanoTime();
  private final String run = Long.toHexString(System.currentTimeMillis() ^ startNanos);
  private final IncidentLog log;
  private final @Nullable IdleTransactions idle;
  private volatile @Nullable CommitLatency latency;

  /**
   * @param timer runs the search for idle transactions
   * @param slowStatement what takes so long is logged; zero for nothing
   * @param idleTransaction what is left alone so long is rolled back; zero for nothing
   */
  public Monitor(
      Database database,
      ScheduledExecutorService timer,
      Duration slowStatement,
      Duration idleTransaction) {
    this.database = database;
    this.log = new IncidentLog(timer);
    this.deadlocks = new DeadlockHistory(database);
    this.idle =
        idleTransaction.isZero()
            ? null
            : new IdleTransactions(database, timer, idleTransaction, log);
    database.transactions().setWatcher(this);
    if (!slowStatement.isZero()) {
      database.connections().watchSlowRequests(slowStatement, this::slow);
    }
  }

  /** See {@link Overview#run}. */
  public String run() {
    return run;
  }

  Duration uptime() {
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }

  /** Starts to record how long commits take, unless it already does. */
  public synchronized CommitLatency timeCommits() {
    CommitLatency timing = latency;
    if (timing == null) {
      timing = new CommitLatency();
      latency = timing;
    }
    return timing;
  }

  @Override
  public void committed(long nanos) {
    CommitLatency timing = latency;
    if (timing != null) {
      timing.record(nanos);
    }
  }

  @Override
  public void deadlocked(LockResult.Deadlock deadlock) {
    DeadlockHistory.Entry entry = deadlocks.add(deadlock);
    if (log.admits(IncidentLog.Kind.DEADLOCK)) {
      log.write(IncidentLog.Kind.DEADLOCK, entry::sentence);
    }
  }

  /** How ending a transaction went. */
  public enum Ending {
    ROLLED_BACK,
    /** It is no longer open. */
    GONE,
    NOT_ALLOWED
  }

  /** Rolls back just this transaction, if the asker could KILL its connection. */
  public CompletableFuture<Ending> end(Principal asker, long connectionId, long transactionId) {
    Connection connection = database.connections().find(connectionId);
    if (connection == null) {
      return CompletableFuture.completedFuture(Ending.GONE);
    }
    return CompletableFuture.supplyAsync(
        () -> end(asker, connection, transactionId), connection.home());
  }

  @Override
  public void close() {
    if (idle != null) {
      idle.close();
    }
    log.close();
  }

  private Ending end(Principal asker, Connection connection, long transactionId) {
    if (!connection.mayBeEndedBy(asker)) {
      return Ending.NOT_ALLOWED;
    }
    for (Transaction transaction : connection.transactions()) {
      if (transaction.owner().id() == transactionId) {
        TransactionOwner party = TransactionOwner.of(transaction.owner(), connection);
        transaction.abort("an administrator ended it");
        log.write(
            IncidentLog.Kind.ENDED,
            () ->
                "Rolled back "
                    + party
                    + ", as "
                    + LogText.quote(asker.account().user())
                    + " asked from "
                    + asker.host());
        return Ending.ROLLED_BACK;
      }
    }
    return Ending.GONE;
  }

  private void slow(Connection connection, Duration time, Supplier<String> what) {
    if (log.admits(IncidentLog.Kind.SLOW)) {
      String line =
          "Slow statement: "
              + time.toMillis()
              + " ms on "
              + TransactionOwner.describe(connection)
              + ": "
              + LogText.quote(what.get());
      log.write(IncidentLog.Kind.SLOW, () -> line);
    }
  }
}
