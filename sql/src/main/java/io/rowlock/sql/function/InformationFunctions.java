package io.rowlock.sql.function;

import com.ibm.icu.util.VersionInfo;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;

/** Functions that tell of an expression or of the server, and need no session. */
final class InformationFunctions {
  private static final int OF_NUMBER = 5;
  private static final int OF_NULL = 6;

  private InformationFunctions() {}

  static void register(Registry registry) {
    registry.add("coercibility", 1, 1, args -> Constant.of(coercibility(args.get(0))));
    registry.add(
        "name_const",
        2,
        2,
        args -> {
          if (args.constant(0) == null || args.get(1).readsRow()) {
            throw FunctionError.WRONG_ARGUMENTS.error("NAME_CONST");
          }
          return args.get(1);
        });
    registry.addVarying(
        "icu_version",
        0,
        0,
        args ->
            Constant.of(
                VersionInfo.ICU_VERSION.getMajor() + "." + VersionInfo.ICU_VERSION.getMinor()));
    // No account has a role, since there are none.
    registry.addVarying("current_role", 0, 0, args -> Constant.of("NONE"));
    registry.addVolatile("benchmark", 2, 2, args -> new Repeated(args.get(0), args.get(1)));
  }

  private static int coercibility(Expr expr) {
    TypeKind kind = expr.type().kind();
    if (!kind.isString() && kind != TypeKind.JSON) {
      return kind == TypeKind.NULL ? OF_NULL : OF_NUMBER;
    }
    return switch (expr.coercibility()) {
      case EXPLICIT -> 0;
      case IMPLICIT -> 2;
      case SYSTEM -> 3;
      case COERCIBLE -> 4;
    };
  }

  /**
   * BENCHMARK, which evaluates an expression so many times for the sake of the time that it takes.
   */
  private record Repeated(Expr times, Expr work) implements Expr {
    @Override
    public SqlType type() {
      return SqlType.BIGINT;
    }

    @Override
    public boolean nullable() {
      return true;
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      Value given = times.evaluate(row, env);
      long count = given.isNull() ? -1 : Coercions.toLong(given, env);
      long held = env.heldBytes();
      for (long i = 0; i < count; i++) {
        env.checkpoint(1);
        work.evaluate(row, env);
        env.hold(held);
      }
      return count < 0 ? Value.NULL : Value.of(0);
    }
  }
}
