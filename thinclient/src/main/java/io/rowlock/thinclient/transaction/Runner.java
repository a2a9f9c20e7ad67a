package io.rowlock.thinclient.transaction;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.thread.Futures;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.Autocommit;
import io.rowlock.engine.tx.Step;
import io.rowlock.engine.tx.Transaction;
import io.rowlock.engine.tx.TransactionException;
import io.rowlock.engine.tx.View;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.ExpiryPolicy;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.Entry;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.query.session.Connection;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.Caches;
import io.rowlock.thinclient.cache.Directory;
import io.rowlock.thinclient.cache.Use;
import io.rowlock.thinclient.reply.Refusal;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledExecutorService;

/**
 * Runs one connection's requests that are in no transaction, and starts the engine transactions of
 * those that are. It belongs to the connection's thread, where all its futures complete.
 */
public final class Runner {
  /** More keys than this are read on a worker. */
  private static final int MAX_QUICK_KEYS = 500;

  /** How often a lone request is run again after it was a deadlock's victim. */
  private static final int MAX_RETRIES = 16;

  /** The size of one transaction of a request that empties a cache. */
  private static final int SWEEP_ROWS = 2000;

  private static final int SWEEP_BYTES = 4 << 20;

  final Caches caches;

  private final Reaper reaper;
  private final Connection connection;
  private final Principal principal;
  private final Set<Transaction> open = new HashSet<>();
  private boolean closed;

  public Runner(Caches caches, Reaper reaper, Connection connection) {
    this.caches = caches;
    this.reaper = reaper;
    this.connection = connection;
    this.principal = requireNonNull(connection.principal());
  }

  /**
   * Runs a request atomically, and completes once what it wrote is durable. A read waits for no
   * lock.
   */
  public <T> CompletableFuture<T> run(CacheRequest<T> request) {
    ExpiryUpdates expiries = new ExpiryUpdates();
    return settle(runOnce(request, expiries), expiries);
  }

  /** Runs a step in a transaction of its own, and commits that. */
  public <T> CompletableFuture<T> alone(Step<T> step) {
    return alone(step, false);
  }

  /** Removes these entries but for the locked ones, and tells no listener. */
  public CompletableFuture<?> clear(CacheHeader header, List<DataObject> keys) {
    return alone(
        attempt -> {
          LockingEntries entries = locking(header, attempt);
          for (DataObject key : keys) {
            byte[] row = entries.key(key).row();
            if (entries.tryLock(row)) {
              entries.removeRow(row);
            }
          }
          return true;
        },
        true);
  }

  /**
   * Removes every entry, in as many transactions as it takes.
   *
   * @param quietly whether it leaves locked entries and tells no listener
   */
  public CompletableFuture<?> empty(CacheHeader header, boolean quietly) {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    sweep(header, quietly, KeyRange.ALL, done);
    return done;
  }

  /** Says that a statement has committed entries of the table with this deadline. */
  public void noteDeadline(TableDefinition table, long deadline) {
    if (deadline != Entry.NEVER) {
      reaper.expect(table.id(), deadline);
    }
  }

  /** Fails the statements that are running or waiting. Their transactions go on. */
  public void cancelStatements() {
    List.copyOf(open).forEach(Transaction::cancelStatement);
  }

  /** Rolls back every transaction of the connection, the waiting ones too. */
  public void close() {
    closed = true;
    List.copyOf(open).forEach(Transaction::rollback);
    open.clear();
  }

  /** The caller must {@link #forget} it. */
  Transaction begin(String label) {
    if (closed) {
      throw Refusal.failed("The connection is closed");
    }
    Transaction transaction = connection.begin(caches.database().transactions(), label);
    open.add(transaction);
    return transaction;
  }

  void forget(Transaction transaction) {
    open.remove(transaction);
  }

  ScheduledExecutorService home() {
    return connection.home();
  }

  Entries.Context target(CacheRequest<?> request, Directory directory, ExpiryUpdates expiries) {
    Cache cache = caches.open(directory, request.header().cacheId(), principal, request.use());
    if (request.header().transactionId() != null && !cache.transactional()) {
      throw Refusal.failed(
          "Transaction spans operations on atomic cache %s (don't use atomic cache inside transaction)",
          cache.name());
    }
    return new Entries.Context(
        cache, cache.expiryFor(request.header()), caches.nowMillis(), expiries);
  }

  /** The target of a step that reads from the view. */
  Entries.Context target(
      CacheRequest<?> request, View view, Attempt attempt, ExpiryUpdates expiries) {
    Directory directory = caches.at(view.snapshot());
    if (directory == null) {
      throw attempt.restart();
    }
    return target(request, directory, expiries);
  }

  LockingEntries locking(
      CacheRequest<?> request, ExpiryUpdates expiries, Attempt attempt, boolean sorts) {
    if (request.keyCount() > MAX_QUICK_KEYS) {
      attempt.requireWorker();
    }
    return new LockingEntries(
        target(request, caches.current(), expiries), attempt, caches, sorts, WaitPolicy.WAIT);
  }

  /** Reads the newest committed entries under the transaction's own writes. */
  <T> T read(CacheRequest<T> request, ExpiryUpdates expiries, Attempt attempt) {
    attempt.work(2L * request.keyCount());
    try (View view = attempt.newest()) {
      return request
          .work()
          .apply(new SnapshotEntries(target(request, view, attempt, expiries), view, attempt));
    }
  }

  /** Once the work has committed, passes on its deadlines and renews the entries that it read. */
  <T> CompletableFuture<T> settle(CompletableFuture<T> committed, ExpiryUpdates expiries) {
    return committed.thenCompose(
        result -> {
          expiries.tell(reaper);
          return expiries.accesses().isEmpty()
              ? committed
              : renew(expiries.accesses()).handle((renewed, failure) -> result);
        });
  }

  private <T> CompletableFuture<T> runOnce(CacheRequest<T> request, ExpiryUpdates expiries) {
    if (request.use().writes()) {
      return alone(attempt -> request.work().apply(locking(request, expiries, attempt, true)));
    }
    if (request.keyCount() <= MAX_QUICK_KEYS) {
      try (Snapshot snapshot =
          caches.database().transactions().store().snapshot(SnapshotEntries.ONLY_QUICK_READS)) {
        Directory directory = caches.at(snapshot);
        if (directory != null) {
          Entries entries =
              new SnapshotEntries(target(request, directory, expiries), snapshot, null);
          return CompletableFuture.completedFuture(request.work().apply(entries));
        }
      } catch (SnapshotEntries.NeedsWorker large) {
        return alone(
            attempt -> {
              attempt.requireWorker();
              return read(request, expiries, attempt);
            });
      }
    }
    return alone(attempt -> read(request, expiries, attempt));
  }

  /**
   * A read never waits or fails on account of this, so an entry that is locked keeps its deadline.
   */
  private CompletableFuture<Boolean> renew(List<ExpiryUpdates.Access> accesses) {
    ExpiryUpdates expiries = new ExpiryUpdates();
    return settle(
        alone(
            attempt -> {
              Directory directory = caches.current();
              long now = caches.nowMillis();
              for (ExpiryUpdates.Access access : accesses) {
                TableDefinition table = directory.catalog().table(access.cache().definition().id());
                if (table != null && PlainLayout.fits(table)) {
                  LockingEntries entries =
                      new LockingEntries(
                          new Entries.Context(
                              directory.of(table), ExpiryPolicy.NONE, now, expiries),
                          attempt,
                          caches,
                          false,
                          WaitPolicy.NOWAIT);
                  if (entries.tryLock(access.key().row())) {
                    entries.setDeadline(access.key(), access.deadline());
                  }
                }
              }
              return true;
            },
            true),
        expiries);
  }

  private LockingEntries locking(CacheHeader header, Attempt attempt) {
    Cache cache = caches.open(caches.current(), header.cacheId(), principal, Use.REMOVE);
    return new LockingEntries(
        new Entries.Context(cache, ExpiryPolicy.NONE, caches.nowMillis(), new ExpiryUpdates()),
        attempt,
        caches,
        true,
        WaitPolicy.WAIT);
  }

  private void sweep(
      CacheHeader header, boolean quietly, KeyRange range, CompletableFuture<Boolean> done) {
    Futures.detach(
        CompletableFuture.completedFuture(range)
            .thenCompose(
                start -> alone(attempt -> sweepBatch(header, quietly, start, attempt), quietly))
            .handleAsync(
                (rest, failure) -> {
                  if (failure != null) {
                    done.completeExceptionally(failure);
                  } else if (rest.isPresent()) {
                    sweep(header, quietly, rest.get(), done);
                  } else {
                    done.complete(true);
                  }
                  return true;
                },
                home()));
  }

  /** Returns what is left of the range. */
  private Optional<KeyRange> sweepBatch(
      CacheHeader header, boolean skipsLocked, KeyRange range, Attempt attempt) {
    LockingEntries entries = locking(header, attempt);
    long bytes = 0;
    try (View view = attempt.newest()) {
      Cursor rows = view.scan(entries.cache.table().tree(), range, Direction.ASCENDING);
      for (int count = 0; rows.next(); count++) {
        if (count == SWEEP_ROWS || bytes > SWEEP_BYTES) {
          return Optional.of(new KeyRange(rows.key(), null));
        }
        if (!skipsLocked || entries.tryLock(rows.key())) {
          bytes += rows.row().value().length;
          entries.removeRow(rows.key());
        }
      }
    }
    return Optional.empty();
  }

  private <T> CompletableFuture<T> alone(Step<T> step, boolean muted) {
    CompletableFuture<T> done = new CompletableFuture<>();
    tryAlone(step, muted, MAX_RETRIES, done);
    return done;
  }

  /** Nobody has seen anything of a lone victim, so it can simply start again. */
  private <T> void tryAlone(Step<T> step, boolean muted, int retries, CompletableFuture<T> done) {
    Transaction transaction = begin("");
    if (muted) {
      transaction.mute();
    }
    Futures.detach(
        Autocommit.run(transaction, null, step)
            .handle(
                (result, failure) -> {
                  forget(transaction);
                  if (failure == null) {
                    done.complete(result);
                  } else if (retries > 0
                      && !closed
                      && failure instanceof TransactionException why
                      && why.reason() == TransactionException.Reason.DEADLOCK) {
                    tryAlone(step, muted, retries - 1, done);
                  } else {
                    done.completeExceptionally(failure);
                  }
                  return true;
                }));
  }
}
