package io.rowlock.sql.ast;

import java.util.List;

/** One SQL statement. Callers dispatch by family first. */
public sealed interface Statement
    permits Query,
        Write,
        Definition,
        AccountCommand,
        TransactionControl,
        SessionCommand,
        Show,
        Statement.CallProcedure,
        Statement.Explain {
  /** {@code CALL}. */
  record CallProcedure(QualifiedName procedure, List<Expression> arguments) implements Statement {
    public CallProcedure {
      arguments = List.copyOf(arguments);
    }
  }

  /**
   * {@code EXPLAIN} of a {@link Query} or a {@link Write}.
   *
   * @param analyze whether to run it, and tell what each operator really did
   */
  record Explain(Statement statement, Format format, boolean analyze) implements Statement {
    /** The {@code FORMAT} option. */
    public enum Format {
      TRADITIONAL,
      TREE,
      JSON
    }
  }
}
