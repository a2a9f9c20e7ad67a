package io.rowlock.query.bind;

import io.rowlock.query.plan.Bound;
import io.rowlock.sql.convert.Casts;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.Comparator;
import java.util.List;

/** A column whose values come from several expressions, as that of a union does. */
final class CommonColumn {
  private CommonColumn() {}

  /**
   * A value that needs no conversion stays as it is, so that a condition on it can use an index.
   */
  static Bound widen(Bound value, SqlType type) {
    SqlType own = value.type();
    boolean plainIntegers =
        own.kind().isInteger()
            && type.kind().isInteger()
            && !own.unsigned()
            && !type.unsigned()
            && own.kind() != TypeKind.BOOLEAN;
    boolean plainText =
        own.kind().isText()
            && type.kind().isText()
            && !own.kind().hasLabels()
            && own.collation().equals(type.collation());
    return own.equals(type) || plainIntegers || plainText
        ? value
        : Bound.call(
            new Widened(value.expr(), type), "widen", List.of(value), Bound.Stability.PURE);
  }

  static Expr widen(Expr value, SqlType type) {
    return value.type().equals(type) ? value : new Widened(value, type);
  }

  /** A slot that can hold each of the values. */
  static Slot slotFor(List<Expr> values, int slot) {
    SqlType type = SqlType.common(values.stream().map(Expr::type).toList());
    // A column's collation wins over a literal's.
    Expr firmest =
        values.stream()
            .filter(value -> value.type().kind().isText())
            .min(Comparator.comparing(Expr::coercibility))
            .orElse(null);
    boolean nullable = values.stream().anyMatch(Expr::nullable);
    if (firmest == null || !type.kind().isText()) {
      return new Slot(slot, type, nullable);
    }
    SqlType ofFirmest =
        SqlType.common(
            values.stream()
                .filter(
                    value ->
                        value.type().kind().isText()
                            && value.coercibility() == firmest.coercibility())
                .map(Expr::type)
                .toList());
    return new Slot(
        slot, type.withCollation(ofFirmest.collation()), nullable, firmest.coercibility());
  }

  /** An operand's column in the type of the union's. */
  private record Widened(Expr operand, SqlType type) implements Expr {
    @Override
    public boolean nullable() {
      return operand.nullable();
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      Value value = operand.evaluate(row, env);
      return type.equals(operand.type()) ? value : Casts.convert(value, operand.type(), type, env);
    }
  }
}
