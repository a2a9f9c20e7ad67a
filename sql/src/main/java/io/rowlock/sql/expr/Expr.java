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

  /** How firmly the type's collation holds when it meets another. */
  default Coercibility coercibility() {
    return Coercibility.IMPLICIT;
  }
}
