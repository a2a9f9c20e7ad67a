package io.rowlock.sql.function.document;

import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.json.JsonError;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.json.schema.JsonSchema;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.Optional;
import java.util.function.Function;

/** Validation against a JSON Schema. A constant schema is compiled once. */
public final class SchemaFunctions {
  private SchemaFunctions() {}

  public static void register(Registry registry) {
    registry.add(
        "json_schema_valid",
        2,
        2,
        args -> validation(args, SqlType.BOOLEAN, violation -> Value.of(violation.isEmpty())));
    registry.add(
        "json_schema_validation_report",
        2,
        2,
        args -> validation(args, SqlType.JSON, SchemaFunctions::report));
  }

  private static Expr validation(
      Arguments original, SqlType type, Function<Optional<JsonSchema.Violation>, Value> result) {
    Arguments args = JsonArguments.preparsed(original, 0);
    JsonSchema constant =
        args.constant(0) instanceof Value.Json json ? compile(json.tree(), args.name()) : null;
    return args.partial(
        type,
        in -> {
          JsonSchema schema =
              constant != null ? constant : compile(JsonArguments.document(in, 0), in.name());
          return result.apply(schema.validate(JsonArguments.document(in, 1), in.env()::checkpoint));
        });
  }

  private static JsonSchema compile(JsonValue schema, String function) {
    if (!(schema instanceof JsonObject)) {
      throw JsonError.OBJECT_REQUIRED.error(1, function);
    }
    return JsonSchema.compile(schema);
  }

  private static Value report(Optional<JsonSchema.Violation> violation) {
    JsonObject.Builder report =
        JsonObject.builder().put("valid", JsonValue.of(violation.isEmpty()));
    violation.ifPresent(
        found ->
            report
                .put("reason", JsonValue.of(found.reason()))
                .put("schema-location", JsonValue.of(found.schemaLocation()))
                .put("document-location", JsonValue.of(found.documentLocation()))
                .put("schema-failed-keyword", JsonValue.of(found.keyword())));
    return Value.of(report.build());
  }
}
