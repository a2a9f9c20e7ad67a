package io.rowlock.sql.function.call;

import io.rowlock.sql.convert.Derivation;
import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;

/**
 * A function that evaluates all its arguments first.
 *
 * @param skipsNulls whether a NULL argument gives NULL without running the body
 * @param derivation the collation under which the body reads and makes strings
 */
public record Call(
    Arguments arguments,
    SqlType type,
    boolean nullable,
    boolean skipsNulls,
    Derivation derivation,
    Arguments.Body body)
    implements Expr {

  static Derivation plain(SqlType type) {
    return new Derivation(
        type.kind().isString() ? type.collation() : Collation.DEFAULT, Coercibility.COERCIBLE);
  }

  public Call under(Derivation other) {
    return new Call(arguments, type, nullable, skipsNulls, other, body);
  }

  @Override
  public boolean readsRow() {
    return arguments.list().stream().anyMatch(Expr::readsRow);
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    Value[] values = new Value[arguments.size()];
    long held = env.heldBytes();
    long bytes = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] = arguments.get(i).evaluate(row, env);
      if (skipsNulls && values[i].isNull()) {
        return Value.NULL;
      }
      bytes = Environment.checkHeld(bytes + values[i].weight());
    }
    env.charge(bytes);
    Value result = body.apply(new Operands(this, values, env));
    env.hold(held + result.weight());
    return result;
  }

  @Override
  public Coercibility coercibility() {
    return derivation.coercibility();
  }
}
