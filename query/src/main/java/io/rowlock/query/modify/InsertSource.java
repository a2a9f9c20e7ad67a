package io.rowlock.query.modify;

import io.rowlock.query.exec.Materialization;
import io.rowlock.query.exec.PlanNode;
import io.rowlock.sql.expr.Expr;
import java.util.List;
import java.util.Optional;

/** The rows that an INSERT is given. */
public interface InsertSource {
  /** Where they come from, by which MySQL words a statement's summary. */
  enum Kind {
    VALUES,
    QUERY,
    FILE
  }

  Kind kind();

  /** Gets them ready, and says how many there are. */
  long open();

  /** An expression for each column of the next row; empty for DEFAULT. */
  List<Optional<Expr>> next();

  List<PlanNode> describe();

  /** A VALUES list. */
  static InsertSource of(List<List<Optional<Expr>>> rows) {
    return new InsertSource() {
      private int given;

      @Override
      public Kind kind() {
        return Kind.VALUES;
      }

      @Override
      public long open() {
        given = 0;
        return rows.size();
      }

      @Override
      public List<Optional<Expr>> next() {
        return rows.get(given++);
      }

      @Override
      public List<PlanNode> describe() {
        return List.of();
      }
    };
  }

  /** A query, which is run to its end first. Its rows are in the given slots. */
  static InsertSource of(Materialization query, List<Expr> columns) {
    List<Optional<Expr>> row = columns.stream().map(Optional::of).toList();
    return new InsertSource() {
      @Override
      public Kind kind() {
        return Kind.QUERY;
      }

      @Override
      public long open() {
        query.opensFirst();
        query.open();
        return query.size();
      }

      @Override
      public List<Optional<Expr>> next() {
        query.next();
        return row;
      }

      @Override
      public List<PlanNode> describe() {
        return List.of(query.describe());
      }
    };
  }
}
