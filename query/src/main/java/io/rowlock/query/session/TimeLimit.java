package io.rowlock.query.session;

import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.result.Result;
import io.rowlock.query.result.Rows;
import io.rowlock.sql.error.QueryException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Holds one query to {@code max_execution_time}, until its last row is computed. Session's thread.
 */
final class TimeLimit {
  private final Session session;
  private final ScheduledFuture<?> timer;
  private @Nullable Rows unread;
  private boolean expired;

  TimeLimit(Session session, long millis) {
    this.session = session;
    timer = session.connection().home().schedule(this::expire, millis, TimeUnit.MILLISECONDS);
  }

  CompletableFuture<Result> watch(CompletableFuture<Result> query) {
    return query.handle(
        (result, failure) -> {
          if (failure != null) {
            timer.cancel(false);
            QueryException error = Failures.explain(failure);
            throw expired && error.code() == ExecutionError.INTERRUPTED
                ? ExecutionError.TIMED_OUT.error()
                : error;
          }
          Rows rows = result.rowSets().get(0);
          if (rows.holdsResources()) {
            unread = rows;
            rows.onClose(() -> timer.cancel(false));
            if (expired) {
              // The step had ended, so it did not see the cancellation.
              expire();
            }
          } else {
            timer.cancel(false);
          }
          return result;
        });
  }

  private void expire() {
    expired = true;
    if (unread == null) {
      session.transaction.cancelStatement();
    } else if (unread.isFetching() || unread.holdsResources()) {
      unread.abort(ExecutionError.TIMED_OUT);
    }
  }
}
