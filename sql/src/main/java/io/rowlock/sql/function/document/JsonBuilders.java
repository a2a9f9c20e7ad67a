package io.rowlock.sql.function.document;

import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonEdits;
import io.rowlock.sql.json.JsonError;
import io.rowlock.sql.json.JsonMerge;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.json.JsonPrinter;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.stream.IntStream;

/** Functions that make JSON, or make one document from another. */
public final class JsonBuilders {
  /** One of {@link JsonEdits}. */
  @FunctionalInterface
  private interface JsonEdit {
    JsonValue apply(JsonValue document, JsonPath path, JsonValue value);
  }

  private JsonBuilders() {}

  public static void register(Registry registry) {
    registry.add(
        "json_array",
        0,
        Registry.MANY,
        args ->
            args.nullAware(
                SqlType.JSON,
                true,
                in ->
                    Value.of(
                        JsonArray.of(IntStream.range(0, in.size()).mapToObj(in::json).toList()))));
    registry.add(
        "json_object",
        0,
        Registry.MANY,
        args -> inPairs(args, 0).nullAware(SqlType.JSON, true, JsonBuilders::object));
    registry.add("json_quote", 1, 1, args -> args.partial(JsonArguments.TEXT, JsonBuilders::quote));
    edit(registry, "json_set", JsonEdits::set);
    edit(registry, "json_insert", JsonEdits::insert);
    edit(registry, "json_replace", JsonEdits::replace);
    edit(registry, "json_array_append", JsonEdits::arrayAppend);
    edit(registry, "json_array_insert", JsonEdits::arrayInsert);
    registry.add("json_remove", 2, Registry.MANY, JsonBuilders::remove);
    registry.add(
        "json_merge_preserve, json_merge",
        2,
        Registry.MANY,
        args -> args.partial(SqlType.JSON, JsonBuilders::mergePreserve));
    registry.add(
        "json_merge_patch",
        2,
        Registry.MANY,
        args -> args.nullAware(SqlType.JSON, true, JsonBuilders::mergePatch));
  }

  private static Arguments inPairs(Arguments args, int start) {
    if ((args.size() - start) % 2 != 0) {
      throw FunctionError.WRONG_ARGUMENT_COUNT.error(args.name());
    }
    return args;
  }

  private static Value object(Operands in) {
    JsonObject.Builder members = JsonObject.builder();
    for (int i = 0; i < in.size(); i += 2) {
      if (in.isNull(i)) {
        throw JsonError.NULL_MEMBER_NAME.error();
      }
      members.put(in.text(i), in.json(i + 1));
    }
    return Value.of(members.build());
  }

  private static Value quote(Operands in) {
    if (!in.type(0).kind().isString()) {
      throw FunctionError.INCORRECT_TYPE.error(1, in.name());
    }
    String text = in.text(0);
    in.reserve(JsonPrinter.quotedLength(text));
    return in.string(JsonValue.of(text).text());
  }

  /** A NULL value is JSON's null, but a NULL document or path makes the result NULL. */
  private static void edit(Registry registry, String name, JsonEdit edit) {
    registry.add(
        name,
        3,
        Registry.MANY,
        args -> {
          JsonArguments json = new JsonArguments(inPairs(args, 1), 1, 2);
          return args.nullAware(
              SqlType.JSON,
              true,
              in -> {
                if (in.isNull(0)) {
                  return Value.NULL;
                }
                JsonValue document = JsonArguments.document(in, 0);
                for (int i = 1; i < in.size(); i += 2) {
                  if (in.isNull(i)) {
                    return Value.NULL;
                  }
                  in.env().charge(document.weight());
                  document = edit.apply(document, json.path(in, i), in.json(i + 1));
                }
                return Value.of(document);
              });
        });
  }

  private static Expr remove(Arguments args) {
    JsonArguments json = new JsonArguments(args, 1, 1);
    return args.partial(
        SqlType.JSON,
        in -> {
          JsonValue document = JsonArguments.document(in, 0);
          for (int i = 1; i < in.size(); i++) {
            in.env().charge(document.weight());
            document = JsonEdits.remove(document, json.path(in, i));
          }
          return Value.of(document);
        });
  }

  private static Value mergePreserve(Operands in) {
    JsonValue merged = JsonArguments.document(in, 0);
    for (int i = 1; i < in.size(); i++) {
      in.env().charge(merged.weight());
      merged = JsonMerge.preserve(merged, JsonArguments.document(in, i));
    }
    return Value.of(merged);
  }

  /** NULL is unknown, and a patch that is no object gives a result whatever came before it. */
  private static Value mergePatch(Operands in) {
    JsonValue merged = in.isNull(0) ? null : JsonArguments.document(in, 0);
    for (int i = 1; i < in.size(); i++) {
      JsonValue patch = in.isNull(i) ? null : JsonArguments.document(in, i);
      if (!(patch instanceof JsonObject)) {
        merged = patch;
      } else if (merged != null) {
        in.env().charge(merged.weight());
        merged = JsonMerge.patch(merged, patch);
      }
    }
    return Value.of(merged);
  }
}
