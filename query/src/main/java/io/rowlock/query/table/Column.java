package io.rowlock.query.table;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.sql.ast.ColumnDeclaration;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Temporals;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A column with its default or generating expression compiled. */
public final class Column {
  private final ColumnDefinition definition;
  private final ValueAssignment assignment;
  private final @Nullable Expr defaultValue;
  private final @Nullable Expr generator;

  Column(ColumnDefinition definition, Function<Expression, Expr> compiler) {
    this.definition = definition;
    this.assignment = new ValueAssignment(definition.name(), definition.type());
    Expression declared = definition.defaultValue();
    ColumnDeclaration.Generated generated = definition.generated();
    this.defaultValue = declared == null ? null : compiler.apply(declared);
    this.generator = generated == null ? null : compiler.apply(generated.expression());
  }

  public ColumnDefinition definition() {
    return definition;
  }

  /** Makes a value fit the column's type. NULL stays NULL. */
  public Value convert(Value value, SqlType from, long rowNumber, Environment env) {
    return assignment.convert(value, from, rowNumber, env);
  }

  /**
   * What the column gets when a write gives it nothing. That of a generated or AUTO_INCREMENT
   * column is NULL, for now.
   *
   * @param row the table's columns so far, which the default may refer to
   */
  public Value defaultValue(Value[] row, Environment env) {
    if (defaultValue != null) {
      Value value = defaultValue.evaluate(row, new RowEnvironment(env, env.zone()));
      return convert(value, defaultValue.type(), 1, env);
    }
    if (definition.nullable() || definition.autoIncrement() || generator != null) {
      return Value.NULL;
    }
    if (definition.type().kind() != TypeKind.ENUM) {
      env.complain(TableError.NO_DEFAULT.error(definition.name()));
    }
    return implicitDefault();
  }

  /** The statement's start, for ON UPDATE CURRENT_TIMESTAMP. */
  Value now(Environment env) {
    long micros =
        Temporals.truncate(
            ChronoUnit.MICROS.between(Instant.EPOCH, env.now()), definition.type().scale());
    int digits = definition.type().scale();
    return convert(new Value.Timestamp(micros, digits), SqlType.timestamp(digits), 1, env);
  }

  Value generate(Value[] row, long rowNumber, Environment env) {
    Expr expr = requireNonNull(generator);
    Value value = expr.evaluate(row, env);
    // The mode has had its say on an irregular date when that was put into another column.
    boolean accepted =
        value instanceof Value.IrregularDate date
            && date.kind() == definition.type().kind()
            && date.digits() <= definition.type().scale();
    return convert(value, expr.type(), rowNumber, accepted ? QuietEnvironment.STRICT : env);
  }

  /** The value itself, unless it is a NULL that the column refuses. */
  Value checkNull(Value value, Environment env) {
    if (!value.isNull() || definition.nullable()) {
      return value;
    }
    QueryException refusal = ValueError.BAD_NULL.error(definition.name());
    if (generator != null) {
      throw refusal; // No other value would agree with its expression.
    }
    env.complain(refusal);
    return implicitDefault();
  }

  private Value implicitDefault() {
    return ValueAssignment.implicitDefault(definition.type());
  }
}
