package io.rowlock.sql.expr;

import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** A literal or a parameter. The value must conform to the type. */
public record Constant(Value value, SqlType type) implements Expr {
  public static final Constant NULL = of(Value.NULL);
  public static final Constant TRUE = new Constant(Value.TRUE, SqlType.BOOLEAN);
  public static final Constant FALSE = new Constant(Value.FALSE, SqlType.BOOLEAN);

  /** With a literal's type. A decimal is rounded to fit DECIMAL, or is a double if it cannot. */
  public static Constant of(Value value) {
    SqlType type = SqlType.of(value);
    if (value instanceof Value.Decimal decimal) {
      BigDecimal fitted = decimal.value().setScale(type.scale(), RoundingMode.HALF_UP);
      return fitted.precision() > SqlType.MAX_PRECISION
          ? of(Numbers.finite(fitted.doubleValue()))
          : new Constant(Value.of(fitted), SqlType.decimal(fitted.precision(), fitted.scale()));
    }
    return new Constant(value, type);
  }

  public static Constant of(boolean value) {
    return value ? TRUE : FALSE;
  }

  public static Constant of(long value) {
    return of(Value.of(value));
  }

  public static Constant of(double value) {
    return of(Value.of(value));
  }

  public static Constant of(String value) {
    return of(Value.of(value));
  }

  @Override
  public boolean nullable() {
    return value.isNull();
  }

  @Override
  public boolean readsRow() {
    return false;
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    return value;
  }

  @Override
  public Coercibility coercibility() {
    return Coercibility.COERCIBLE;
  }
}
