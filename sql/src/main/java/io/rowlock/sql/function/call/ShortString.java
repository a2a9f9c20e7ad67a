package io.rowlock.sql.function.call;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;

/** A cast to a string of any length, under the shorter type that its operand's values fit. */
public record ShortString(Expr cast, SqlType type) implements Expr {
  /** The cast itself, unless it is to LONGTEXT or LONGBLOB from a type with a known length. */
  public static Expr ofCast(Expr cast, SqlType from) {
    SqlType to = cast.type();
    if ((to.kind() != TypeKind.LONGTEXT && to.kind() != TypeKind.LONGBLOB)
        || from.kind() == TypeKind.NULL) {
      return cast;
    }
    int growth = to.kind().isBinary() ? from.collation().characterSet().maxBytesPerCharacter() : 1;
    SqlType fitting = SqlType.string(from.maxTextLength() * growth, to.collation());
    return fitting.kind().isLob() ? cast : new ShortString(cast, fitting);
  }

  @Override
  public boolean nullable() {
    return cast.nullable();
  }

  @Override
  public boolean readsRow() {
    return cast.readsRow();
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    return cast.evaluate(row, env);
  }
}
