package io.rowlock.server.monitor;

import io.rowlock.engine.tx.Transaction;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import java.time.Duration;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Rolls back the transactions that their clients have left alone. One timer serves them all. */
final class IdleTransactions implements AutoCloseable {
  /** A transaction outlives its limit by a quarter, or by this, whichever is less. */
  private static final Duration LONGEST_INTERVAL = Duration.ofSeconds(1);

  private final Duration limit;
  private final IncidentLog log;
  private final Future<?> ticks;

  IdleTransactions(
      Database database, ScheduledExecutorService timer, Duration limit, IncidentLog log) {
    this.limit = limit;
    this.log = log;
    long nanos = Math.min(limit.toNanos() / 4, LONGEST_INTERVAL.toNanos());
    this.ticks =
        timer.scheduleWithFixedDelay(
            () ->
                database.connections().all().stream()
                    .collect(Collectors.groupingBy(Connection::home))
                    .forEach((home, own) -> home.execute(() -> own.forEach(this::sweep))),
            nanos,
            nanos,
            TimeUnit.NANOSECONDS);
  }

  @Override
  public void close() {
    ticks.cancel(false);
  }

  /** On the connection's thread. */
  private void sweep(Connection connection) {
    for (Transaction transaction : connection.transactions()) {
      if (transaction.isOpen() && connection.idleTimeOf(transaction).compareTo(limit) > 0) {
        TransactionOwner party = TransactionOwner.of(transaction.owner(), connection);
        String why = "it was idle for more than " + limit.toMillis() + " ms";
        transaction.abort(why);
        if (log.admits(IncidentLog.Kind.IDLE)) {
          log.write(IncidentLog.Kind.IDLE, () -> "Rolled back " + party + ": " + why);
        }
      }
    }
  }
}
