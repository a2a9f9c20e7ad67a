package io.rowlock.query.session;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.CatalogStore;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SessionCommand;
import io.rowlock.sql.error.QueryException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The tables that a session has locked whole, and what that allows its statements. It changes only
 * between them, on the session's thread.
 *
 * <p>{@code FLUSH TABLES WITH READ LOCK} locks the catalog and then every table, so that no write
 * has to take a lock that all others take too.
 */
public final class TableLocks {
  /**
   * How often a statement gives way to a transaction that it has deadlocked with, and starts over.
   */
  private static final int MAX_RETRIES = 16;

  /**
   * A name under which a table may be used. The alias is empty for the table's own, which a rename
   * changes.
   */
  private record Mention(long tableId, String alias) {
    static Mention of(TableDefinition table, String alias) {
      return new Mention(table.id(), alias.equals(table.name().name()) ? "" : alias);
    }
  }

  private final Session session;

  /** Null unless {@code LOCK TABLES} is in force. */
  private @Nullable Map<Mention, LockMode> locked;

  private boolean lockedServer;

  TableLocks(Session session) {
    this.session = session;
  }

  /** Fails if the session's own locks forbid it to use the table under this name. */
  public void requireUsable(TableDefinition table, String alias, boolean writes) {
    if (table.isTemporary()) {
      return;
    }
    if (locked != null) {
      LockMode mode = locked.get(Mention.of(table, alias));
      if (mode == null || (writes && mode == LockMode.SHARED)) {
        throw (mode == null ? SessionError.NOT_LOCKED : SessionError.LOCKED_FOR_READ).error(alias);
      }
    }
    if (writes) {
      requireServerUnlocked();
    }
  }

  /** Fails if {@code LOCK TABLES} is in force, which cannot have locked a new table. */
  public void requireCreatable(ObjectName table) {
    if (locked != null) {
      throw SessionError.NOT_LOCKED.error(table.name());
    }
  }

  /** Fails if {@code LOCK TABLES} is in force. */
  public void requireNone() {
    if (locked != null) {
      throw SessionError.TABLES_ARE_LOCKED.error();
    }
  }

  void requireServerUnlocked() {
    if (lockedServer) {
      throw SessionError.SERVER_IS_LOCKED.error();
    }
  }

  /** Commits, and takes these locks in place of those that it had. */
  CompletableFuture<?> lock(Invocation invocation, List<SessionCommand.TableLock> tables) {
    return session
        .transaction
        .commit()
        .thenCompose(
            done -> {
              releaseTables();
              return acquire(
                  (attempt, deadline) -> {
                    Catalog catalog = session.database().catalog();
                    Map<Mention, LockMode> wanted = resolve(invocation, tables);
                    // In the order of their ids, so that two such statements cannot deadlock.
                    Map<Long, LockMode> modes = new TreeMap<>();
                    wanted.forEach(
                        (mention, mode) -> modes.merge(mention.tableId, mode, LockMode::plus));
                    releaseTablesIf(id -> !modes.containsKey(id));
                    modes.forEach((id, mode) -> take(attempt, LockKey.table(id), mode, deadline));
                    if (session.database().catalog().version() != catalog.version()) {
                      throw attempt.restart();
                    }
                    return wanted;
                  },
                  MAX_RETRIES);
            })
        .thenAccept(granted -> locked = granted);
  }

  /** Commits, and holds off every change to the server's data. */
  CompletableFuture<?> lockServer() {
    return session
        .transaction
        .commit()
        .thenCompose(
            done ->
                acquire(
                    (attempt, deadline) -> {
                      take(attempt, CatalogStore.lockOnAll(), LockMode.SHARED, deadline);
                      session.database().catalog().tables().stream()
                          .map(TableDefinition::id)
                          .sorted()
                          .forEach(
                              id -> take(attempt, LockKey.table(id), LockMode.SHARED, deadline));
                      return true;
                    },
                    MAX_RETRIES))
        .thenRun(() -> lockedServer = true);
  }

  /** {@code UNLOCK TABLES}, which commits only if {@code LOCK TABLES} is in force. */
  CompletableFuture<?> unlock() {
    CompletableFuture<?> first =
        locked == null ? CompletableFuture.completedFuture(null) : session.transaction.commit();
    return first.whenComplete(
        (done, failure) -> {
          lockedServer = false;
          releaseAll();
        });
  }

  /** Ends {@code LOCK TABLES}. A lock on the whole server stays. */
  void releaseTables() {
    if (locked != null) {
      releaseAll();
    }
  }

  /** Lets those go on who wait for a table that the session has dropped. */
  void releaseDropped() {
    if (locked != null) {
      Catalog catalog = session.database().catalog();
      releaseTablesIf(id -> catalog.table(id) == null);
    }
  }

  private void releaseAll() {
    locked = null;
    if (!lockedServer) {
      session.locks.releaseIf(key -> key.space() != LockKey.Space.USER);
    }
  }

  private void releaseTablesIf(LongPredicate unwanted) {
    if (!lockedServer) {
      session.locks.releaseIf(key -> key.space() == LockKey.Space.TABLE && unwanted.test(key.id()));
    }
  }

  /** A view stands for the tables that it reads. */
  private Map<Mention, LockMode> resolve(
      Invocation invocation, List<SessionCommand.TableLock> tables) {
    Map<Mention, LockMode> wanted = new HashMap<>();
    Set<ObjectName> aliases = new HashSet<>();
    for (SessionCommand.TableLock table : tables) {
      ObjectName name = invocation.resolve(table.name());
      String alias = Objects.requireNonNullElse(table.alias(), name.name());
      if (!aliases.add(new ObjectName(name.schema(), alias))) {
        throw PlanError.DUPLICATE_ALIAS.error(alias);
      }
      if (session.temporaryTable(name) != null) {
        continue;
      }
      invocation.principal().require(Privilege.LOCK_TABLES, GrantTarget.of(name.schema()));
      invocation.principal().require(Privilege.SELECT, name);
      if (table.write()) {
        requireServerUnlocked();
      }
      LockMode mode = table.write() ? LockMode.EXCLUSIVE : LockMode.SHARED;
      if (session.database().catalog().relation(name) instanceof TableDefinition definition) {
        wanted.merge(Mention.of(definition, alias), mode, LockMode::plus);
      } else {
        for (TableUse use : invocation.tablesOf(Query.allOf(table.name(), null, null))) {
          wanted.merge(Mention.of(use.table().definition(), use.alias()), mode, LockMode::plus);
        }
      }
    }
    return wanted;
  }

  /** Runs a step that takes locks by a deadline. If it fails, the session keeps none of them. */
  private <T> CompletableFuture<T> acquire(BiFunction<Attempt, Long, T> step, int retries) {
    long deadline =
        System.nanoTime() + session.settings().seconds(Variable.LOCK_WAIT_TIMEOUT).toNanos();
    return session
        .transaction
        .run(
            attempt -> {
              // There may be many tables, and views to plan.
              attempt.requireWorker();
              return step.apply(attempt, deadline);
            },
            result -> {})
        .exceptionallyCompose(
            failure -> {
              releaseAll();
              QueryException error = Failures.explain(failure);
              if (error.code() != ExecutionError.NAMED_LOCK_DEADLOCK) {
                throw error;
              }
              if (retries == 0) {
                throw ExecutionError.DEADLOCK.error();
              }
              return acquire(step, retries - 1);
            });
  }

  private void take(Attempt attempt, LockKey key, LockMode mode, long deadlineNanos) {
    attempt.work(1);
    if (!session.locks.tryLock(key, mode)) {
      long leftNanos = deadlineNanos - System.nanoTime();
      throw leftNanos > 0
          ? attempt.awaitForSession(key, mode, Duration.ofNanos(leftNanos))
          : ExecutionError.LOCK_WAIT_TIMEOUT.error();
    }
  }
}
