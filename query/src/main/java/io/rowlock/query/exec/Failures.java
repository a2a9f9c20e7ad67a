package io.rowlock.query.exec;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.memory.MemoryException;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.thread.Futures;
import io.rowlock.engine.tx.TransactionException;
import io.rowlock.sql.error.ErrorCode;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.MemoryError;
import io.rowlock.sql.error.QueryException;
import java.io.UncheckedIOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives every way in which a statement can fail its error code. */
public final class Failures {
  private static final Logger LOG = LoggerFactory.getLogger(Failures.class);

  private Failures() {}

  /** What to tell the client. A failure that nobody expected is logged. */
  public static QueryException explain(Throwable thrown) {
    Throwable failure = Futures.causeOf(thrown);
    if (failure instanceof QueryException expected) {
      return expected;
    }
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof TransactionException transaction) {
      return codeOf(transaction.reason()).error(message);
    }
    if (failure instanceof MemoryException memory) {
      return memory.use() == MemoryUse.TRANSACTION
          ? ExecutionError.TRANSACTION_TOO_LARGE.error(message)
          : MemoryError.NO_ROOM.error(message);
    }
    if (failure instanceof StorageException storage) {
      return codeOf(storage.reason()).error(message);
    }
    if (failure instanceof UncheckedIOException) {
      return ExecutionError.TEMPORARY_FILE.error(message);
    }
    LOG.error("A statement failed unexpectedly", failure);
    return failure instanceof OutOfMemoryError
        ? ExecutionError.OUT_OF_MEMORY.error()
        : GeneralError.INTERNAL.error(failure);
  }

  private static ErrorCode codeOf(TransactionException.Reason reason) {
    return switch (reason) {
      case LOCK_BUSY -> ExecutionError.LOCK_NOWAIT;
      case LOCK_TIMEOUT -> ExecutionError.LOCK_WAIT_TIMEOUT;
      case DEADLOCK -> ExecutionError.DEADLOCK;
      case SESSION_DEADLOCK -> ExecutionError.NAMED_LOCK_DEADLOCK;
      case TOO_LARGE -> ExecutionError.TRANSACTION_TOO_LARGE;
      case TEMPORARY_TREES_FULL -> ExecutionError.TABLE_FULL;
      case CANCELLED -> ExecutionError.INTERRUPTED;
      case ABORTED -> ExecutionError.TRANSACTION_ABORTED;
      case ENDED -> ExecutionError.TRANSACTION_ENDED;
    };
  }

  private static ErrorCode codeOf(StorageException.Reason reason) {
    return switch (reason) {
      case DISK_FULL -> ExecutionError.DISK_FULL;
      case SNAPSHOT_TOO_OLD -> ExecutionError.SNAPSHOT_TOO_OLD;
      default -> ExecutionError.STORAGE_FAILED;
    };
  }
}
