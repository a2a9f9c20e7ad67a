package io.rowlock.sql.expr;

import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.math.RoundingMode;

/**
 * A DECIMAL that is shown with fewer digits than arithmetic and comparisons use, as an average is.
 */
public record Rounded(Expr exact, SqlType type) implements Expr {
  /** The expression with its hidden digits, if it has any. */
  public static Expr exactOf(Expr expr) {
    return expr instanceof Rounded rounded ? rounded.exact : expr;
  }

  @Override
  public boolean nullable() {
    return exact.nullable();
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    Value value = exact.evaluate(row, env);
    return value.isNull()
        ? value
        : Value.of(value.toDecimal().setScale(type.scale(), RoundingMode.HALF_UP));
  }
}
