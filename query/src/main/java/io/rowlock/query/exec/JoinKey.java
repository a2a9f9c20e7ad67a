package io.rowlock.query.exec;

import io.rowlock.sql.codec.KeyWriter;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.Comparison;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Rounded;
import io.rowlock.sql.value.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The equalities between the rows of a table and those that come before it. Two rows meet them all
 * just when their keys are equal. Thread-safe.
 */
public record JoinKey(List<Equality> equalities) {
  /** That under which all rows belong together. */
  public static final JoinKey NONE = new JoinKey(List.of());

  /** One between an expression of the table and one of the rows before it. */
  public record Equality(Expr inner, Expr outer, Comparison comparison) {
    public Equality(Expr inner, Expr outer) {
      this(inner, outer, Comparison.between(inner, outer));
    }
  }

  /** Null if a value is NULL, which equals nothing. */
  @Nullable RowKey ofInner(Value[] frame, Environment env) {
    return of(true, frame, env);
  }

  /** Null if a value is NULL. */
  @Nullable RowKey ofOuter(Value[] frame, Environment env) {
    return of(false, frame, env);
  }

  private @Nullable RowKey of(boolean inner, Value[] frame, Environment env) {
    KeyWriter key = new KeyWriter();
    long held = env.heldBytes();
    for (int i = 0; i < equalities.size(); i++) {
      Equality equality = equalities.get(i);
      Expr expr = inner ? equality.inner : equality.outer;
      Value value =
          equality.comparison.convert(
              Rounded.exactOf(expr).evaluate(frame, env), Coercions.jsonSourceType(expr), env);
      env.hold(held);
      if (value.isNull()) {
        return null;
      }
      key.append(value, equality.comparison.type(), false);
    }
    return new RowKey(key.toBytes());
  }
}
