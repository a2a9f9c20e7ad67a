package io.rowlock.sql.ast;

import org.jspecify.annotations.Nullable;

/** A statement that begins, ends or configures a transaction. Null means not given. */
public sealed interface TransactionControl extends Statement {
  /** {@code BEGIN} and {@code START TRANSACTION}. */
  record Begin(@Nullable Boolean readOnly, boolean consistentSnapshot)
      implements TransactionControl {}

  /** {@code COMMIT [AND CHAIN]}. */
  record Commit(boolean chain) implements TransactionControl {}

  /** {@code ROLLBACK [AND CHAIN]}. */
  record Rollback(boolean chain) implements TransactionControl {}

  /** {@code SAVEPOINT}. */
  record Savepoint(String name) implements TransactionControl {}

  /** {@code ROLLBACK TO SAVEPOINT}. */
  record RollbackToSavepoint(String name) implements TransactionControl {}

  /** {@code RELEASE SAVEPOINT}. */
  record ReleaseSavepoint(String name) implements TransactionControl {}

  /** {@code SET TRANSACTION}. Without a scope it is for the next transaction only. */
  record SetTransaction(
      VariableScope scope, @Nullable IsolationLevel isolation, @Nullable Boolean readOnly)
      implements TransactionControl {}

  /** The levels that SQL can name. */
  enum IsolationLevel {
    READ_UNCOMMITTED,
    READ_COMMITTED,
    REPEATABLE_READ,
    SERIALIZABLE
  }
}
