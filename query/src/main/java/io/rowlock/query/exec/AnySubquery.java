package io.rowlock.query.exec;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whether a test is true for any row of a subquery; NULL if it is for none but unknown for some.
 *
 * @param hashing null unless the test is for equality, and the subquery reads no outer row
 */
public record AnySubquery(int number, Expr test, @Nullable Hashing hashing)
    implements SubqueryExpr {
  /**
   * How to find the rows that may be equal without reading all.
   *
   * @param slots those of a row
   * @param hasNull whether a row has a NULL, which makes it unknown whether it is equal
   */
  public record Hashing(JoinKey key, int[] slots, Expr hasNull) {}

  private record Lookups(RowSource equal, RowSource withNull) {}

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
    Execution execution = Execution.of(env);
    RowSource all = execution.subquery(number);
    if (hashing == null) {
      return among(all, execution, true);
    }
    if (hashing.key.ofOuter(row, execution) == null) {
      return among(all, execution, false);
    }
    Lookups lookups =
        execution.shared(
            this,
            Lookups.class,
            () ->
                new Lookups(
                    new HashLookup(execution, all, hashing.key, hashing.slots, null),
                    new Materialization(
                        execution,
                        new Filter(execution, all, List.of(hashing.hasNull)),
                        hashing.slots)));
    Value result = among(lookups.equal, execution, true);
    return result.isTrue() || !test.nullable() ? result : among(lookups.withNull, execution, false);
  }

  /**
   * @param mayBeTrue false if the first unknown outcome settles it
   */
  private Value among(RowSource rows, Execution execution, boolean mayBeTrue) {
    Value result = Value.FALSE;
    for (rows.open(); !(mayBeTrue ? result.isTrue() : result.isNull()) && rows.next(); ) {
      Value outcome = execution.evaluate(test);
      result = outcome.isNull() || outcome.isTrue() ? outcome : result;
    }
    rows.close();
    return result;
  }
}
