package io.rowlock.sql.convert;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import io.rowlock.sql.value.ValueOrder;
import java.util.List;
import java.util.UUID;

/**
 * How two operands are compared: the type that both are converted to. Converted values are equal
 * just when their keys in that type are, so a hash join can use them.
 */
public record Comparison(SqlType type) {
  private static final SqlType EXACT = SqlType.decimal(SqlType.MAX_PRECISION, SqlType.MAX_SCALE);

  public static Comparison between(Expr left, Expr right) {
    return between("=", left, right);
  }

  /** The operation is named in the error for collations that do not mix. */
  public static Comparison between(String operation, Expr left, Expr right) {
    SqlType a = left.type().kind() == TypeKind.NULL ? right.type() : left.type();
    SqlType b = right.type().kind() == TypeKind.NULL ? a : right.type();
    if (a.kind().isString() && b.kind().isString()) {
      return new Comparison(
          SqlType.LONGTEXT.withCollation(
              Derivation.of(operation, List.of(left, right)).collation()));
    }
    return new Comparison(typeFor(a, b));
  }

  private static SqlType typeFor(SqlType left, SqlType right) {
    TypeKind a = left.kind();
    TypeKind b = right.kind();
    if (a.isInteger() && b.isInteger()) {
      return SqlType.BIGINT;
    }
    if (a == TypeKind.JSON || b == TypeKind.JSON) {
      return SqlType.JSON;
    }
    if (a == TypeKind.UUID || b == TypeKind.UUID) {
      return SqlType.UUID;
    }
    if (a == TypeKind.TIMESTAMP || b == TypeKind.TIMESTAMP) {
      return SqlType.timestamp(SqlType.MAX_FRACTION_DIGITS);
    }
    if (a.hasDate() || b.hasDate()) {
      return SqlType.datetime(SqlType.MAX_FRACTION_DIGITS);
    }
    if (a == TypeKind.TIME || b == TypeKind.TIME) {
      return SqlType.time(SqlType.MAX_FRACTION_DIGITS);
    }
    return a.family() == TypeKind.Family.REAL || b.family() == TypeKind.Family.REAL
        ? SqlType.DOUBLE
        : EXACT;
  }

  /** The operand as it is compared. NULL stays NULL, and what is no date or time becomes it. */
  public Value convert(Value value, SqlType from, Environment env) {
    if (value.isNull()) {
      return value;
    }
    return switch (type.kind().family()) {
      case NULL, INTEGER, TEXT -> value instanceof Value.Bytes ? Value.of(value.text()) : value;
      case DECIMAL -> exact(Coercions.numberOf(value, from), env);
      case BYTES ->
          value instanceof Value.Bytes ? value : Value.of(Coercions.toBytes(value, from, env));
      case JSON ->
          value instanceof Value.Json ? value : Value.of(Coercions.toJson(value, from, env));
      case UUID -> uuid(value, env);
      case REAL, TEMPORAL ->
          type.kind().hasDate() && !from.equals(type)
              ? date(value, env)
              : Casts.convert(value, from, type, env);
    };
  }

  /** Zero dates can be looked for in any mode, since a table may hold them in any mode. */
  private Value date(Value value, Environment env) {
    return Casts.moment(
        value,
        type,
        env,
        fields ->
            fields.hasZeroPart() || value instanceof Value.IrregularDate || env.allows(fields));
  }

  private static Value exact(Value value, Environment env) {
    if (!Coercions.isTextual(value)) {
      return value;
    }
    Numbers.Parsed parsed = Numbers.parse(value.text());
    if (!parsed.complete()) {
      env.complain(ValueError.TRUNCATED_VALUE.error("DOUBLE", Coercions.quoted(value)));
    }
    return Value.of(parsed.value());
  }

  private static Value uuid(Value value, Environment env) {
    UUID uuid = Coercions.readUuid(value);
    if (uuid == null) {
      env.complain(ValueError.TRUNCATED_VALUE.error("UUID", Coercions.quoted(value)));
      return Value.NULL;
    }
    return Value.of(uuid);
  }

  /** Compares two converted values. */
  public int compare(Value left, Value right) {
    return ValueOrder.compare(left, right, type);
  }
}
