package io.rowlock.thinclient.transaction;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.thread.Futures;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.Autocommit;
import io.rowlock.engine.tx.Transaction;
import io.rowlock.engine.tx.TransactionException;
import io.rowlock.engine.tx.View;
import io.rowlock.protocol.thin.ExpiryPolicy;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.Entry;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.Caches;
import io.rowlock.thinclient.cache.Directory;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes expired entries, which frees their space and tells their listeners. Reads do not depend
 * on it. It sleeps until the earliest deadline that it knows, so an idle server does no work.
 */
public final class Reaper {
  private static final Logger LOG = LoggerFactory.getLogger(Reaper.class);

  /** The least time between two rounds, so that a steady trickle is deleted in batches. */
  private static final long PAUSE_MILLIS = 25;

  /** How soon it comes back for entries that were locked, or after a failure. */
  private static final long RETRY_MILLIS = 1000;

  private static final long WARNING_INTERVAL_MILLIS = 60_000;
  private static final Set<TransactionException.Reason> CONFLICTS =
      Set.of(
          TransactionException.Reason.LOCK_BUSY,
          TransactionException.Reason.LOCK_TIMEOUT,
          TransactionException.Reason.DEADLOCK);
  private static final int BATCH_ENTRIES = 1000;

  private final Caches caches;
  private final MemoryAccount memory;
  private final ScheduledThreadPoolExecutor thread;
  private final CompletableFuture<Void> ended = new CompletableFuture<>();

  /**
   * For each table with deadlines, when to look at it next. Guarded by this, as are the next two.
   */
  private final Map<Long, Long> due = new HashMap<>();

  private long wakesAt = Entry.NEVER;
  private @Nullable Future<?> alarm;

  /** The transaction of the round that is under way. Reaper's thread only, as are the rest. */
  private @Nullable Transaction running;

  private CompletableFuture<?> round = CompletableFuture.completedFuture(null);
  private boolean stopped;
  private long quietUntilMillis;

  public Reaper(Caches caches) {
    this.caches = caches;
    this.memory = caches.database().connections().memory().open();
    thread =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread reaper = new Thread(task, "rowlock-expiry");
              reaper.setDaemon(true);
              return reaper;
            });
    thread.setRemoveOnCancelPolicy(true);
    thread.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    thread.setRejectedExecutionHandler(new ThreadPoolExecutor.DiscardPolicy());
  }

  /** Takes up the deadlines that an earlier run left. */
  public void start() {
    try (Snapshot snapshot = caches.database().store().snapshot()) {
      for (TableDefinition table : caches.current().catalog().tables()) {
        if (PlainLayout.fits(table) && snapshot.rowCount(PlainLayout.deadlinesOf(table)) > 0) {
          expect(table.id(), 0);
        }
      }
    }
  }

  /** Completes once it no longer touches the store. */
  public CompletableFuture<Void> stop() {
    thread.execute(
        () -> {
          stopped = true;
          if (running != null) {
            running.rollback();
          }
          round =
              round.thenRun(
                  () -> {
                    thread.shutdown();
                    ended.complete(null);
                  });
        });
    return ended;
  }

  /** Says that a committed entry of the table has this deadline. Any thread may call it. */
  synchronized void expect(long tableId, long deadline) {
    due.merge(tableId, deadline, Math::min);
    wakeBy(deadline);
  }

  private synchronized void wakeBy(long deadline) {
    if (deadline >= wakesAt) {
      return;
    }
    long now = caches.nowMillis();
    long time = Math.max(deadline, now + PAUSE_MILLIS);
    if (time < wakesAt) {
      if (alarm != null) {
        alarm.cancel(false);
      }
      wakesAt = time;
      alarm = thread.schedule(this::wake, time - now, TimeUnit.MILLISECONDS);
    }
  }

  private void wake() {
    for (long tableId : takeDue()) {
      round = round.thenComposeAsync(done -> reap(tableId), thread);
    }
  }

  private synchronized List<Long> takeDue() {
    long now = caches.nowMillis();
    List<Long> tables =
        due.entrySet().stream()
            .filter(table -> table.getValue() <= now)
            .map(Map.Entry::getKey)
            .toList();
    tables.forEach(due::remove);
    wakesAt = Entry.NEVER;
    due.values().stream().min(Long::compare).ifPresent(this::wakeBy);
    return tables;
  }

  /** Deletes a batch, and goes on to the next behind the other tables that are due. Never fails. */
  private CompletableFuture<Boolean> reap(long tableId) {
    if (stopped) {
      return CompletableFuture.completedFuture(false);
    }
    return CompletableFuture.completedFuture(tableId)
        .thenCompose(this::commitBatch)
        .handle(
            (next, failure) -> {
              if (failure != null) {
                report(tableId, Futures.causeOf(failure));
                expect(tableId, caches.nowMillis() + RETRY_MILLIS);
              } else if (next == 0) {
                round = round.thenComposeAsync(done -> reap(tableId), thread);
              } else if (next != Entry.NEVER) {
                expect(tableId, next);
              }
              return true;
            });
  }

  private CompletableFuture<Long> commitBatch(long tableId) {
    Transaction transaction = caches.database().transactions().begin(thread, memory, 0, "expiry");
    running = transaction;
    return Autocommit.run(
        transaction, Duration.ofMillis(RETRY_MILLIS), attempt -> deleteBatch(tableId, attempt));
  }

  /** Losing to a client's lock is normal. Any other failure means that expired entries pile up. */
  private void report(long tableId, Throwable failure) {
    boolean expected =
        stopped
            || (failure instanceof TransactionException conflict
                && CONFLICTS.contains(conflict.reason()));
    long now = caches.nowMillis();
    if (expected || now < quietUntilMillis) {
      LOG.debug("Expired entries of table {} are left for later", tableId, failure);
      return;
    }
    quietUntilMillis = now + WARNING_INTERVAL_MILLIS;
    TableDefinition table = caches.lastSeen().catalog().table(tableId);
    LOG.warn(
        "Expired entries of table {} cannot be deleted. It is tried again each second, and logged once a minute",
        table == null ? tableId : table.name(),
        failure);
  }

  /** Returns when to look again: 0 for at once. */
  private long deleteBatch(long tableId, Attempt attempt) {
    Directory directory = caches.current();
    TableDefinition table = directory.catalog().table(tableId);
    if (table == null || !PlainLayout.fits(table)) {
      return Entry.NEVER;
    }
    Cache cache = directory.of(table);
    long now = caches.nowMillis();
    LockingEntries entries =
        new LockingEntries(
            new Entries.Context(cache, ExpiryPolicy.NONE, now, new ExpiryUpdates()),
            attempt,
            caches,
            false,
            WaitPolicy.NOWAIT);
    long next = Entry.NEVER;
    int deleted = 0;
    try (View view = attempt.newest()) {
      Cursor earliest =
          view.scan(PlainLayout.deadlinesOf(table), KeyRange.ALL, Direction.ASCENDING);
      while (earliest.next()) {
        byte[] rowKey = earliest.row().value();
        long deadline =
            cache
                .layout()
                .entryOf(requireNonNull(view.get(table.tree(), rowKey)).value())
                .deadline();
        if (deadline > now || deleted == BATCH_ENTRIES) {
          return deadline > now ? Math.min(next, deadline) : 0;
        }
        if (!entries.tryLock(rowKey)) {
          next = now + RETRY_MILLIS;
        } else if (cache.valueIn(attempt.current(table.tree(), rowKey), now) == null) {
          entries.removeRow(rowKey);
          deleted++;
        }
      }
    }
    return next;
  }
}
