package io.rowlock.query.modify;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.Materialization;
import io.rowlock.query.exec.RowSource;
import io.rowlock.sql.expr.Expr;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The rows that an INSERT is given. It is immutable. */
public interface InsertSource {
  /** Where they come from, by which MySQL words a statement's summary. */
  enum Kind {
    VALUES,
    QUERY,
    FILE
  }

  /**
   * Rows that are ready.
   *
   * @param next gives an expression for each column of the next row; empty for DEFAULT
   */
  record Opened(long count, Supplier<List<Optional<Expr>>> next) {}

  Kind kind();

  /**
   * @param input the rows of the statement's plan
   */
  Opened open(Execution execution, RowSource input);

  /** A VALUES list. */
  record Values(List<List<Optional<Expr>>> rows) implements InsertSource {
    @Override
    public Kind kind() {
      return Kind.VALUES;
    }

    @Override
    public Opened open(Execution execution, RowSource input) {
      return new Opened(rows.size(), rows.iterator()::next);
    }
  }

  /** A query, which is run to its end first. Its rows are in the given slots. */
  record OfQuery(int[] slots, List<Optional<Expr>> row) implements InsertSource {
    @Override
    public Kind kind() {
      return Kind.QUERY;
    }

    @Override
    public Opened open(Execution execution, RowSource input) {
      Materialization query = new Materialization(execution, input, slots);
      query.opensFirst();
      query.open();
      return new Opened(
          query.size(),
          () -> {
            query.next();
            return row;
          });
    }
  }
}
