package io.rowlock.query.exec;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Folding;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A long OR in which every alternative needs the same values to equal some constants, as in {@code
 * (a, b) IN (...)}. A row is tested only against the alternatives with its own values.
 */
public final class KeyedAlternatives implements Expr {
  private final Expr whole;
  private final JoinKey subjects;
  private final Map<RowKey, List<Expr>> byKey = new HashMap<>();

  /**
   * @param whole the OR itself, for a row in which one of the values is NULL
   * @param subjects its inner sides are the values
   */
  public KeyedAlternatives(Expr whole, JoinKey subjects) {
    this.whole = whole;
    this.subjects = subjects;
  }

  /**
   * For its maker, before anybody evaluates it.
   *
   * @param constants its outer sides are what this alternative needs the values to be
   * @return false if those cannot be known yet
   */
  public boolean add(Expr alternative, JoinKey constants) {
    Value key =
        Folding.attempt(
            env -> {
              RowKey found = constants.ofOuter(new Value[0], env);
              return found == null ? Value.NULL : Value.of(found.bytes());
            });
    if (key == null || key.isNull()) {
      return false;
    }
    byKey.computeIfAbsent(new RowKey(key.bytes()), first -> new ArrayList<>(1)).add(alternative);
    return true;
  }

  @Override
  public SqlType type() {
    return whole.type();
  }

  @Override
  public boolean nullable() {
    return whole.nullable();
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    RowKey key = subjects.ofInner(row, env);
    if (key == null) {
      env.checkpoint(byKey.size() / 16);
      return whole.evaluate(row, env);
    }
    Value result = Value.FALSE;
    for (Expr alternative : byKey.getOrDefault(key, List.of())) {
      Value outcome = alternative.evaluate(row, env);
      if (Coercions.isTrue(outcome, env)) {
        return Value.TRUE;
      }
      result = outcome.isNull() ? outcome : result;
    }
    return result;
  }
}
