package io.rowlock.sql.function.document;

import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.error.ErrorKind;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.StrictEnvironment;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonError;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;

/** Stores JSON values in a column of a {@code JSON_TABLE}, and fails for one that does not fit. */
final class JsonAssignment {
  private final String column;
  private final SqlType type;
  private final ValueAssignment assignment;

  JsonAssignment(String column, SqlType type) {
    this.column = column;
    this.type = type;
    this.assignment = new ValueAssignment(column, type);
  }

  /** JSON's null becomes NULL. */
  Value convert(JsonValue json, long row, Environment env) {
    if (json instanceof JsonValue.Null) {
      return Value.NULL;
    }
    if (type.kind() == TypeKind.JSON) {
      return Value.of(json);
    }
    if (json instanceof JsonArray || json instanceof JsonObject) {
      throw JsonError.NO_SCALAR_FOR_TABLE.error(column);
    }
    Value scalar = scalar(json);
    try {
      return assignment.convert(scalar, SqlType.of(scalar), row, new StrictEnvironment(env));
    } catch (QueryException unfit) {
      if (unfit.code() == ValueError.OUT_OF_RANGE || unfit.code() == ValueError.TOO_LONG) {
        throw JsonError.TABLE_VALUE_OUT_OF_RANGE.error(column);
      }
      if (unfit.code().definition().kind() != ErrorKind.REQUEST) {
        throw unfit;
      }
      throw JsonError.INVALID_CAST.error(
          type.kind().isInteger() ? "INTEGER" : type.kind(), column, row);
    }
  }

  private Value scalar(JsonValue json) {
    if (json instanceof JsonValue.Text || !type.kind().isNumeric()) {
      return Value.of(json.unquoted());
    }
    if (json instanceof JsonValue.Int whole) {
      return Value.of(whole.value());
    }
    return json instanceof JsonValue.Real real
        ? Value.of(real.value())
        : Value.of(Value.of(json).toDecimal());
  }
}
