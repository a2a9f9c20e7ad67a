package io.rowlock.sql.parser;

import io.rowlock.sql.ast.TransactionControl;
import io.rowlock.sql.ast.TransactionControl.IsolationLevel;
import io.rowlock.sql.ast.VariableScope;
import org.jspecify.annotations.Nullable;

/** Statements that begin, end and configure transactions. */
record TransactionParser(Tokens in) {

  TransactionControl control() {
    return switch (in.next().key()) {
      case "BEGIN" -> {
        acceptNoise();
        yield new TransactionControl.Begin(null, false);
      }
      case "START" -> start();
      case "COMMIT" -> {
        acceptNoise();
        yield new TransactionControl.Commit(chain());
      }
      case "ROLLBACK" -> rollback();
      case "SAVEPOINT" -> new TransactionControl.Savepoint(in.identifier());
      default -> {
        in.expect("SAVEPOINT");
        yield new TransactionControl.ReleaseSavepoint(in.identifier());
      }
    };
  }

  private void acceptNoise() {
    if (!in.accept("WORK") && in.thin()) {
      in.accept("TRANSACTION");
    }
  }

  private TransactionControl start() {
    in.expect("TRANSACTION");
    Boolean readOnly = null;
    boolean snapshot = false;
    if (in.at("READ") || in.at("WITH")) {
      do {
        if (in.accept("WITH", "CONSISTENT", "SNAPSHOT")) {
          snapshot = true;
        } else {
          readOnly = accessMode(readOnly);
        }
      } while (in.accept(","));
    }
    return new TransactionControl.Begin(readOnly, snapshot);
  }

  private TransactionControl rollback() {
    acceptNoise();
    if (!in.accept("TO")) {
      return new TransactionControl.Rollback(chain());
    }
    if (in.peek(1).isName()) {
      in.accept("SAVEPOINT");
    }
    return new TransactionControl.RollbackToSavepoint(in.identifier());
  }

  private boolean chain() {
    boolean chain = !in.accept("AND", "NO", "CHAIN") && in.accept("AND", "CHAIN");
    in.refuse("RELEASE after COMMIT or ROLLBACK", "RELEASE");
    in.accept("NO", "RELEASE");
    return chain;
  }

  /** What follows the {@code SET} of {@code SET [scope] TRANSACTION}. */
  TransactionControl setTransaction() {
    VariableScope scope = OperandParser.scope(in);
    in.expect("TRANSACTION");
    IsolationLevel isolation = null;
    Boolean readOnly = null;
    do {
      if (isolation == null && in.accept("ISOLATION", "LEVEL")) {
        isolation = in.oneOf(IsolationLevel.values());
      } else {
        readOnly = accessMode(readOnly);
      }
    } while (in.accept(","));
    return new TransactionControl.SetTransaction(scope, isolation, readOnly);
  }

  /** Whether the mode is read-only. It must not contradict one given earlier. */
  private boolean accessMode(@Nullable Boolean earlier) {
    in.expect("READ");
    boolean readOnly = in.at("ONLY");
    if (earlier != null && earlier != readOnly) {
      throw in.unexpected();
    }
    in.expectAny("ONLY", "WRITE");
    return readOnly;
  }
}
