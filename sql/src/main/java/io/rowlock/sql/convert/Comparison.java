package io.rowlock.sql.convert;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import io.rowlock.sql.value.ValueOrder;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * How two operands are compared: the type that both are converted to. Converted values are equal
 * just when their keys in that type are, so a hash join can use them.
 *
 * @param subject the kind of the operand that decides how the other is read. Beside a YEAR 25 is
 *     2025, and a DATE has fewer digits than a DATETIME
 */
public record Comparison(SqlType type, TypeKind subject) {
  private static final SqlType EXACT = SqlType.decimal(SqlType.MAX_PRECISION, SqlType.MAX_SCALE);

  public Comparison(SqlType type) {
    this(type, type.kind());
  }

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
    Comparison special = ofCalendar(a, b, right);
    special = special != null ? special : ofCalendar(b, a, left);
    return special != null ? special : new Comparison(typeFor(a, b));
  }

  /**
   * Only a number that is written out is read as a date or a year. One from a row stays a number.
   */
  private static @Nullable Comparison ofCalendar(SqlType subject, SqlType other, Expr operand) {
    TypeKind kind = subject.kind();
    boolean number = other.kind().isNumeric();
    if (kind.isTemporal() && number && operand.readsRow()) {
      return new Comparison(other.kind().family() == TypeKind.Family.REAL ? SqlType.DOUBLE : EXACT);
    }
    if (!(number || other.kind().isString()) || other.kind() == kind) {
      return null;
    }
    if (kind == TypeKind.YEAR && !operand.readsRow()) {
      return new Comparison(EXACT, kind);
    }
    return kind == TypeKind.DATE ? new Comparison(typeFor(subject, other), kind) : null;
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

  /**
   * The operand as it is compared. NULL stays NULL. Text that is no date or time counts as zero.
   */
  public Value convert(Value value, SqlType from, Environment env) {
    if (value.isNull()) {
      return value;
    }
    return switch (type.kind().family()) {
      case NULL, INTEGER, TEXT -> value instanceof Value.Bytes ? Value.of(value.text()) : value;
      case DECIMAL -> {
        Value number = exact(Coercions.numberOf(value, from), env);
        yield subject == TypeKind.YEAR && from.kind() != subject ? year(number, value) : number;
      }
      case BYTES ->
          value instanceof Value.Bytes ? value : Value.of(Coercions.toBytes(value, from, env));
      case JSON ->
          value instanceof Value.Json ? value : Value.of(Coercions.toJson(value, from, env));
      case UUID -> uuid(value, env);
      case REAL -> Casts.convert(value, from, type, env);
      case TEMPORAL -> {
        Value placed = TemporalOperands.place(value, this, env);
        if (placed == null) {
          env.complain(
              ValueError.BAD_TEMPORAL.error(
                  subject.name().toLowerCase(Locale.ROOT), Coercions.quoted(value)));
        }
        yield placed == null ? Temporals.zero(type) : placed;
      }
    };
  }

  /** As {@link #convert}, but text that is no date or time fails with 1525. */
  public Value convertLiteral(Value value, SqlType from, Environment env) {
    if (value.isNull() || !type.kind().isTemporal()) {
      return convert(value, from, env);
    }
    Value placed = TemporalOperands.place(value, this, env);
    if (placed == null) {
      env.reject(ValueError.WRONG_TEMPORAL.error(subject, Coercions.quoted(value)));
    }
    return placed == null ? Temporals.zero(type) : placed;
  }

  /** Whether {@link #compare} takes the values of a type as they are. */
  public boolean takes(SqlType operand) {
    TypeKind kind = operand.kind();
    return switch (type.kind().family()) {
      case TEMPORAL ->
          kind == type.kind() || (kind == TypeKind.DATE && type.kind() == TypeKind.DATETIME);
      case DECIMAL ->
          subject == TypeKind.YEAR ? kind == subject : kind == TypeKind.DECIMAL || kind.isInteger();
      default -> kind.family() == type.kind().family();
    };
  }

  private static Value year(Value number, Value written) {
    double digits = number.toDouble();
    boolean isShort =
        digits == Math.rint(digits)
            && digits < 100
            && (digits > 0 || (written instanceof Value.Text && written.text().matches("00?")));
    return isShort ? Value.of(TemporalParser.fullYear((int) digits)) : Value.of(number.toDecimal());
  }

  private static Value exact(Value value, Environment env) {
    if (value instanceof Value.Temporal) {
      return Value.of(Coercions.toDecimal(value, env));
    }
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
