package io.rowlock.sql.function.call;

import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.SqlMode;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.time.Instant;
import java.time.ZoneId;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Works out, while a statement is prepared, what needs no row and no session. */
public final class Folding {
  private static final Value[] NO_ROW = {};
  private static final Environment NO_SESSION = new NoSession();

  private Folding() {}

  /** The constant that an expression over constants always gives, or else the expression. */
  public static Expr fold(Expr overConstants) {
    TypeKind kind = overConstants.type().kind();
    boolean unlikeALiteral =
        (kind.isString() && overConstants.coercibility() != Coercibility.COERCIBLE)
            || (kind == TypeKind.BOOLEAN && !overConstants.isCondition());
    if (unlikeALiteral) {
      return overConstants;
    }
    Value value = attempt(env -> overConstants.evaluate(NO_ROW, env));
    return value == null ? overConstants : new Constant(value, overConstants.type());
  }

  /**
   * Null if the work fails, warns, is costly or asks about the session: all that waits for run
   * time.
   */
  public static @Nullable Value attempt(Function<Environment, Value> work) {
    try {
      return work.apply(NO_SESSION);
    } catch (QueryException | NeedsSession later) {
      return null;
    }
  }

  private static final class NeedsSession extends RuntimeException {
    private static final long serialVersionUID = 1;

    NeedsSession() {
      super(null, null, false, false);
    }
  }

  private static final class NoSession implements Environment {
    @Override
    public void warn(Warning warning) {
      throw new NeedsSession();
    }

    @Override
    public Instant now() {
      throw new NeedsSession();
    }

    @Override
    public ZoneId zone() {
      throw new NeedsSession();
    }

    @Override
    public boolean strict() {
      throw new NeedsSession();
    }

    @Override
    public boolean has(SqlMode mode) {
      throw new NeedsSession();
    }

    @Override
    public void checkpoint(long work) {
      throw new NeedsSession();
    }
  }
}
