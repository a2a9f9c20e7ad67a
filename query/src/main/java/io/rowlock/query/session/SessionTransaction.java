package io.rowlock.query.session;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.tx.Autocommit;
import io.rowlock.engine.tx.Savepoint;
import io.rowlock.engine.tx.Step;
import io.rowlock.engine.tx.Transaction;
import io.rowlock.engine.tx.TransactionException;
import io.rowlock.query.catalog.CatalogStore;
import io.rowlock.query.plan.PlanContext;
import io.rowlock.query.variable.OptimizerRule;
import io.rowlock.query.variable.Settings;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.TransactionControl;
import io.rowlock.sql.ast.TransactionControl.IsolationLevel;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.value.Collation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A session's transaction, by MySQL's rules: autocommit, implicit commits, named savepoints. */
final class SessionTransaction {
  /** Each one is a state that other transactions' guards look through. */
  static final int MAX_SAVEPOINTS = 1000;

  /** Who ends the transaction. */
  private enum Kind {
    /** The end of its one statement. */
    AUTOCOMMIT,
    /** COMMIT or ROLLBACK, autocommit being off. It has not really begun until it uses a table. */
    IMPLICIT,
    /** COMMIT or ROLLBACK, after BEGIN. */
    EXPLICIT,
    /** The frontend that lent it. */
    BORROWED
  }

  private record Named(String name, Savepoint savepoint) {}

  private final Session session;
  private final List<Named> savepoints = new ArrayList<>(0);

  private @Nullable Transaction current;
  private Kind kind = Kind.AUTOCOMMIT;
  private IsolationLevel isolation = IsolationLevel.REPEATABLE_READ;
  private boolean readOnly;
  private boolean usedTables;
  private PlanContext.@Nullable Rules rules;

  /** From SET TRANSACTION, for the next transaction only. */
  private @Nullable IsolationLevel nextIsolation;

  private @Nullable Boolean nextReadOnly;

  SessionTransaction(Session session) {
    this.session = session;
  }

  boolean spansStatements() {
    return current != null && kind != Kind.AUTOCOMMIT;
  }

  boolean isReadOnly() {
    return readOnly;
  }

  /** Whether all its plain reads share one snapshot. */
  boolean keepsSnapshot() {
    return spansStatements() && isolation.compareTo(IsolationLevel.REPEATABLE_READ) >= 0;
  }

  /** Those of the running statement, or of one that would start now. */
  PlanContext.Rules rules() {
    if (rules == null) {
      Settings settings = session.settings();
      rules =
          new PlanContext.Rules(
              session.syntax(),
              isolation.compareTo(IsolationLevel.REPEATABLE_READ) >= 0,
              isolation == IsolationLevel.SERIALIZABLE && spansStatements(),
              settings.has(SqlMode.STRICT_TRANS_TABLES) || settings.has(SqlMode.STRICT_ALL_TABLES),
              settings.has(SqlMode.ONLY_FULL_GROUP_BY),
              !settings.has(SqlMode.NO_AUTO_VALUE_ON_ZERO),
              settings.isOn(Variable.FOREIGN_KEY_CHECKS),
              session.countsFoundRows(),
              session.syntax().isThin() ? Collation.UTF8MB4_0900_BIN : settings.textCollation(),
              session.syntax().isThin()
                  ? Long.MAX_VALUE
                  : settings.number(Variable.GROUP_CONCAT_MAX_LEN),
              settings.number(Variable.CTE_MAX_RECURSION_DEPTH),
              OptimizerRule.listedIn(settings.get(Variable.ROWLOCK_DISABLED_RULES).text()));
    }
    return rules;
  }

  /** Called by a step that is about to read or write tables. */
  void useTables(boolean writes) {
    usedTables = true;
    if (writes && readOnly) {
      throw SessionError.READ_ONLY.error();
    }
  }

  void borrow(Transaction transaction, IsolationLevel level) {
    current = transaction;
    kind = Kind.BORROWED;
    isolation = level;
  }

  /**
   * Runs a step in the transaction, which is begun and committed around it under autocommit.
   *
   * @param discard disposes of the step's result if the commit then fails
   */
  <T extends @Nullable Object> CompletableFuture<T> run(Step<T> step, Consumer<T> discard) {
    if (current == null) {
      // A thin client has no COMMIT statement, whatever the server's default is.
      boolean autocommit =
          session.syntax().isThin() || session.settings().isOn(Variable.AUTOCOMMIT);
      start(autocommit ? Kind.AUTOCOMMIT : Kind.IMPLICIT);
    }
    return execute(step, discard, Variable.INNODB_LOCK_WAIT_TIMEOUT);
  }

  <T extends @Nullable Object> CompletableFuture<T> runAlone(Step<T> step) {
    return commit()
        .thenCompose(
            done -> {
              start(Kind.AUTOCOMMIT);
              return execute(
                  attempt -> {
                    useTables(true);
                    session.tableLocks().requireServerUnlocked();
                    attempt.lock(CatalogStore.lockOnAll(), LockMode.INTENTION_EXCLUSIVE);
                    return step.run(attempt);
                  },
                  result -> {},
                  Variable.LOCK_WAIT_TIMEOUT);
            })
        .whenComplete((result, failure) -> session.tableLocks().releaseDropped());
  }

  CompletableFuture<?> control(TransactionControl control) {
    requireOwn();
    TransactionException abortion = abortion();
    if (abortion != null && !(control instanceof TransactionControl.Rollback)) {
      if (control instanceof TransactionControl.Commit commit && !commit.chain()) {
        rollback();
      }
      throw abortion;
    }
    if (control instanceof TransactionControl.Begin begin) {
      return commit().thenCompose(done -> begin(begin));
    }
    if (control instanceof TransactionControl.Commit commit) {
      Runnable after = commit.chain() ? chain() : this::forgetNext;
      return commit().thenRun(after);
    }
    if (control instanceof TransactionControl.Rollback rollback) {
      Runnable after = rollback.chain() ? chain() : this::forgetNext;
      Transaction ending = current;
      rollback();
      after.run();
      return ending == null ? CompletableFuture.completedFuture(null) : ending.released();
    }
    if (control instanceof TransactionControl.Savepoint savepoint) {
      setSavepoint(savepoint.name());
    } else if (control instanceof TransactionControl.RollbackToSavepoint to) {
      int place = placeOf(to.name());
      savepoints.subList(place + 1, savepoints.size()).clear();
      return requireNonNull(current).rollbackTo(savepoints.get(place).savepoint);
    } else if (control instanceof TransactionControl.ReleaseSavepoint release) {
      int place = placeOf(release.name());
      requireNonNull(current).release(savepoints.get(place).savepoint);
      savepoints.subList(place, savepoints.size()).clear();
    }
    return CompletableFuture.completedFuture(null);
  }

  /** Null leaves a characteristic as it is. */
  void setNext(@Nullable IsolationLevel level, @Nullable Boolean onlyReads) {
    if (current != null) {
      throw SessionError.IN_TRANSACTION.error();
    }
    nextIsolation = level != null ? level : nextIsolation;
    nextReadOnly = onlyReads != null ? onlyReads : nextReadOnly;
  }

  CompletableFuture<@Nullable Void> commit() {
    requireOwn();
    TransactionException abortion = abortion();
    if (abortion != null) {
      return CompletableFuture.failedFuture(abortion);
    }
    Transaction ending = end();
    return ending == null ? CompletableFuture.completedFuture(null) : ending.commit();
  }

  /** A borrowed transaction is left to its owner, and only its statement is stopped. */
  void rollback() {
    if (kind == Kind.BORROWED) {
      return;
    }
    Transaction ending = end();
    if (ending != null) {
      ending.rollback();
    }
  }

  void cancelStatement() {
    if (current != null) {
      current.cancelStatement();
    }
  }

  private <T extends @Nullable Object> CompletableFuture<T> execute(
      Step<T> step, Consumer<T> discard, Variable waitLimit) {
    Transaction transaction = requireNonNull(current);
    rules = null;
    transaction.workFor(session.locks, session.settings().seconds(Variable.LOCK_WAIT_TIMEOUT));
    if (session.temporaryTables != null) {
      transaction.use(session.temporaryTables.trees);
    }
    Duration limit = kind == Kind.BORROWED ? null : session.settings().seconds(waitLimit);
    return Autocommit.run(transaction, limit, step, () -> endsWithStatement(transaction), discard);
  }

  /** Lets go of the transaction if it does not outlast the statement that has just run. */
  private boolean endsWithStatement(Transaction transaction) {
    boolean ends =
        switch (kind) {
          case AUTOCOMMIT -> true;
          case BORROWED -> false;
          case IMPLICIT, EXPLICIT ->
              !usedTables || (!transaction.isOpen() && transaction.abortion() == null);
        };
    if (ends) {
      end();
    }
    return ends;
  }

  private CompletableFuture<?> begin(TransactionControl.Begin begin) {
    session.tableLocks().releaseTables();
    Transaction transaction = start(Kind.EXPLICIT);
    readOnly = Objects.requireNonNullElse(begin.readOnly(), readOnly);
    if (!begin.consistentSnapshot() || !keepsSnapshot()) {
      return CompletableFuture.completedFuture(null);
    }
    return transaction.execute(
        null,
        attempt -> {
          attempt.stable().close();
          return true;
        });
  }

  /** Begins another transaction like the present one. */
  private Runnable chain() {
    if (current == null) {
      return () -> start(Kind.EXPLICIT);
    }
    IsolationLevel level = isolation;
    boolean onlyReads = readOnly;
    return () -> {
      setNext(level, onlyReads);
      start(Kind.EXPLICIT);
    };
  }

  private Transaction start(Kind startedAs) {
    session.requireOpen();
    current = session.connection().begin(session.database().transactions(), "");
    kind = startedAs;
    isolation = Objects.requireNonNullElse(nextIsolation, session.settings().isolation());
    readOnly =
        Objects.requireNonNullElse(
            nextReadOnly, session.settings().isOn(Variable.TRANSACTION_READ_ONLY));
    usedTables = startedAs == Kind.EXPLICIT;
    return current;
  }

  private @Nullable Transaction end() {
    Transaction ending = current;
    if (ending != null && usedTables) {
      forgetNext();
      if (session.tracker != null) {
        session.tracker.transactionEnds(ending);
      }
    }
    current = null;
    savepoints.clear();
    return ending;
  }

  private void forgetNext() {
    nextIsolation = null;
    nextReadOnly = null;
  }

  private void setSavepoint(String name) {
    if (current == null && session.settings().isOn(Variable.AUTOCOMMIT)) {
      return; // It ends with its own statement.
    }
    Transaction transaction = current != null ? current : start(Kind.IMPLICIT);
    usedTables = true;
    int last = savepoints.size() - 1;
    if (last >= 0 && savepoints.get(last).name.equalsIgnoreCase(name)) {
      transaction.release(savepoints.remove(last).savepoint);
    }
    if (savepoints.size() == MAX_SAVEPOINTS) {
      throw SessionError.LIMIT_REACHED.error(MAX_SAVEPOINTS + " savepoints");
    }
    // An earlier one of this name can no longer be found, but keeps its place among the others.
    savepoints.replaceAll(
        each -> each.name.equalsIgnoreCase(name) ? new Named("", each.savepoint) : each);
    savepoints.add(new Named(name, transaction.savepoint()));
  }

  private int placeOf(String name) {
    return IntStream.range(0, savepoints.size())
        .filter(i -> !name.isEmpty() && savepoints.get(i).name.equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(() -> SessionError.NO_SUCH_SAVEPOINT.error(name));
  }

  /**
   * An aborted transaction stays the current one, and fails what is run in it, until the client
   * itself ends it. Otherwise the rest of its statements would commit one by one.
   */
  private @Nullable TransactionException abortion() {
    return current == null ? null : current.abortion();
  }

  private void requireOwn() {
    if (kind == Kind.BORROWED) {
      throw SessionError.NOT_IN_THIS_TRANSACTION.error();
    }
  }
}
