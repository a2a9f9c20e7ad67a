package io.rowlock.sql.function.logic;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Cast;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;

/** AND, OR, XOR, NOT and the IS tests. */
public final class LogicOperators {
  private LogicOperators() {}

  public static void register(Registry registry) {
    registry.add("and", 0, Registry.MANY, args -> junction(args, false));
    registry.add("or", 0, Registry.MANY, args -> junction(args, true));
    registry.add(
        "xor",
        2,
        2,
        args ->
            args.total(SqlType.BOOLEAN, in -> Value.of((in.real(0) != 0) != (in.real(1) != 0))));
    registry.add("not", 1, 1, args -> new Not(truth(args.get(0))));
    registry.add("is null, isnull", 1, 1, args -> new IsNull(args.get(0)));
    registry.add("is true", 1, 1, args -> is(args, true));
    registry.add("is false", 1, 1, args -> is(args, false));
  }

  /** The operand in a form that {@link Coercions#isTrue} reads rightly. */
  static Expr truth(Expr operand) {
    return Coercions.hasNumber(operand.type())
        ? Cast.to(SqlType.BIGINT_UNSIGNED, operand)
        : operand;
  }

  private static Expr is(Arguments args, boolean wanted) {
    return args.nullAware(
        SqlType.BOOLEAN, false, in -> Value.of(!in.isNull(0) && (in.real(0) != 0) == wanted));
  }

  private static Expr junction(Arguments args, boolean decisive) {
    return new Junction(
        args.list().stream().map(LogicOperators::truth).toArray(Expr[]::new),
        decisive,
        args.anyNullable());
  }

  /** AND or OR: the first operand with the decisive truth value settles it. */
  private record Junction(Expr[] operands, boolean decisive, boolean nullable)
      implements BooleanExpr {
    @Override
    public Value evaluate(Value[] row, Environment env) {
      boolean unknown = false;
      for (Expr operand : operands) {
        Value value = operand.evaluate(row, env);
        if (value.isNull()) {
          unknown = true;
        } else if (Coercions.isTrue(value, env) == decisive) {
          return Value.of(decisive);
        }
      }
      return unknown ? Value.NULL : Value.of(!decisive);
    }
  }

  private record Not(Expr operand) implements BooleanExpr {
    @Override
    public boolean nullable() {
      return operand.nullable();
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      Value value = operand.evaluate(row, env);
      return value.isNull() ? value : Value.of(!Coercions.isTrue(value, env));
    }
  }

  private record IsNull(Expr operand) implements BooleanExpr {
    @Override
    public boolean nullable() {
      return false;
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      return Value.of(operand.evaluate(row, env).isNull());
    }
  }
}
