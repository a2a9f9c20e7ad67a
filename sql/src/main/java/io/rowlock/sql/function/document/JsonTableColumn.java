package io.rowlock.sql.function.document;

import io.rowlock.sql.ast.JsonColumn;
import io.rowlock.sql.error.ErrorKind;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonError;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.parser.SyntaxError;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import org.jspecify.annotations.Nullable;

/** What one column of a {@code JSON_TABLE} makes of a match of its enclosing path. Immutable. */
@FunctionalInterface
public interface JsonTableColumn {
  JsonTableColumn ORDINALITY = (match, number, env) -> Value.ofUnsigned(number);

  /**
   * @param number that of the match, from one
   */
  Value of(JsonValue match, long number, Environment env);

  /** The document that the first argument of {@code JSON_TABLE} holds. Null for NULL. */
  static @Nullable JsonValue document(Value value, Environment env) {
    if (value.isNull()) {
      return null;
    }
    if (value instanceof Value.Text text) {
      env.expect(text.weight());
      JsonValue tree =
          JsonParser.parse(text.text(), JsonParser.Problem.inArgument(1, "json_table"));
      env.reserve(tree.heapBytes());
      return tree;
    }
    if (value instanceof Value.Json json) {
      return json.tree();
    }
    throw value instanceof Value.Bytes
        ? JsonError.BINARY_STRING.error()
        : JsonError.INVALID_ARGUMENT_TYPE.error(1, "json_table");
  }

  static JsonTableColumn exists(JsonColumn.Exists column) {
    JsonPath path = JsonPath.parse(column.path());
    JsonAssignment assignment = new JsonAssignment(column.name(), column.type());
    return (match, number, env) ->
        assignment.convert(JsonValue.of(path.extract(match) == null ? 0 : 1), number, env);
  }

  static JsonTableColumn extracted(JsonColumn.Extracted column) {
    JsonPath path = JsonPath.parse(column.path());
    JsonAssignment assignment = new JsonAssignment(column.name(), column.type());
    JsonValue ifEmpty = defaultOf(column, column.onEmpty());
    JsonValue ifError = defaultOf(column, column.onError());
    return (match, number, env) -> {
      JsonValue found = path.extract(match);
      if (found == null) {
        if (column.onEmpty().fails()) {
          throw JsonError.MISSING_TABLE_VALUE.error(column.name());
        }
        return assignment.convert(ifEmpty, number, env);
      }
      if (!path.isSingular() && found instanceof JsonArray all && all.size() == 1) {
        found = all.get(0);
      }
      try {
        return assignment.convert(found, number, env);
      } catch (QueryException unfit) {
        if (column.onError().fails() || unfit.code().definition().kind() != ErrorKind.REQUEST) {
          throw unfit;
        }
        return assignment.convert(ifError, number, env);
      }
    };
  }

  private static JsonValue defaultOf(JsonColumn.Extracted column, JsonColumn.Fallback fallback) {
    if (fallback.json() == null) {
      return JsonValue.NULL;
    }
    JsonValue value =
        JsonParser.parse(fallback.json(), JsonParser.Problem.inArgument(1, "JSON_TABLE"));
    if (column.type().kind() != TypeKind.JSON
        && (value instanceof JsonArray || value instanceof JsonObject)) {
      throw SyntaxError.INVALID_DEFAULT.error(column.name());
    }
    return value;
  }
}
