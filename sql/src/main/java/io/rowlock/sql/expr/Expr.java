package io.rowlock.sql.expr;

import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;

/** A typed expression. It is immutable, and any thread may evaluate it. */
public interface Expr {
  SqlType type();

  boolean nullable();

  /**
   * Gives a value that conforms to {@link #type()}.
   *
   * @param row every slot of the statement
   */
  Value evaluate(Value[] row, Environment env);

  /**
   * Whether its values become JSON's true and false. A BOOLEAN that is merely passed on is a
   * number.
   */
  default boolean isCondition() {
    return type().kind() == TypeKind.BOOLEAN;
  }

  /** False if it is known to be made of nothing but literals, parameters and the session. */
  default boolean readsRow() {
    return true;
  }

  /**
   * The same expression for showing as text. A DECIMAL that it only passes on keeps its own scale,
   * which may be less than the type's: {@code IF(waived, 0, amount)} shows 0 and not 0.00.
   */
  default Expr unpadded() {
    return this;
  }

  /** How firmly the type's collation holds when it meets another. */
  default Coercibility coercibility() {
    return Coercibility.IMPLICIT;
  }
}
