package io.rowlock.query.exec;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Whether a test is true for any row of a subquery; NULL if it is for none but unknown for some.
 *
 * @param candidates the rows for which the test may be true: a hash lookup, or all of them
 * @param doubtful those for which it may be unknown although they are not candidates; if any
 */
public record AnySubquery(
    Execution execution, RowSource candidates, @Nullable Doubtful doubtful, Expr test)
    implements Expr {
  /**
   * For a hashed equality.
   *
   * @param operand if it is NULL, every row is doubtful; otherwise those with a NULL are
   */
  public record Doubtful(Expr operand, RowSource allRows, RowSource nullRows) {}

  @Override
  public SqlType type() {
    return SqlType.BOOLEAN;
  }

  @Override
  public boolean nullable() {
    return test.nullable();
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    Value result = Value.FALSE;
    for (candidates.open(); !result.isTrue() && candidates.next(); ) {
      Value outcome = execution.evaluate(test);
      if (outcome.isNull() || outcome.isTrue()) {
        result = outcome;
      }
    }
    candidates.close();
    if (doubtful == null || !result.equals(Value.FALSE)) {
      return result;
    }
    RowSource unknown =
        execution.evaluate(doubtful.operand).isNull() ? doubtful.allRows : doubtful.nullRows;
    return new ExistsSubquery(unknown).evaluate(row, env).isTrue() ? Value.NULL : result;
  }
}
