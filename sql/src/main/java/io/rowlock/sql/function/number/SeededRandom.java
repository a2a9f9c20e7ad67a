package io.rowlock.sql.function.number;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;

/**
 * {@code RAND(seed)}. A literal seed starts one sequence for the statement, and any other one for
 * each row.
 */
record SeededRandom(Expr seed) implements Expr {
  @Override
  public SqlType type() {
    return SqlType.DOUBLE;
  }

  @Override
  public boolean nullable() {
    return false;
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    Generator generator =
        seed.readsRow()
            ? start(row, env)
            : env.stateOf(this, Generator.class, () -> start(row, env));
    return Value.of(generator.next());
  }

  private Generator start(Value[] row, Environment env) {
    Value value = seed.evaluate(row, env);
    return new Generator(value.isNull() ? 0 : (int) Coercions.toBits(value, env));
  }

  /** Gives the numbers that MySQL does, so that a seeded order is the same on both. */
  private static final class Generator {
    private static final long MODULUS = (1 << 30) - 1;

    private long first;
    private long second;

    Generator(int seed) {
      first = Integer.toUnsignedLong(seed * 0x10001 + 55_555_555) % MODULUS;
      second = Integer.toUnsignedLong(seed * 0x10000001) % MODULUS;
    }

    double next() {
      first = (3 * first + second) % MODULUS;
      second = (first + second + 33) % MODULUS;
      return (double) first / MODULUS;
    }
  }
}
