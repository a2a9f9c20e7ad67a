package io.rowlock.sql.function.document;

import io.rowlock.sql.codec.JsonCodec;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.function.text.PatternFunctions;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonContainment;
import io.rowlock.sql.json.JsonError;
import io.rowlock.sql.json.JsonLocation;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.json.JsonPrinter;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.pattern.LikePattern;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Functions that read JSON. */
public final class JsonQueries {
  private JsonQueries() {}

  public static void register(Registry registry) {
    registry.add("json_extract", 2, Registry.MANY, JsonQueries::extract);
    registry.add(
        "json_unquote", 1, 1, args -> args.partial(JsonArguments.TEXT, JsonQueries::unquote));
    registry.add("json_value", 2, 2, ScalarExtraction::plain);
    registry.add("json_value returning", 7, 7, ScalarExtraction::withClauses);
    registry.add(
        "json_storage_free",
        1,
        1,
        args -> ofDocument(args, SqlType.BIGINT, document -> Value.of(0)));
    registry.add(
        "json_type",
        1,
        1,
        args ->
            ofDocument(
                args,
                SqlType.varchar(17, Collation.UTF8MB4_BIN),
                document -> Value.of(document.typeName())));
    registry.add(
        "json_depth",
        1,
        1,
        args -> ofDocument(args, SqlType.BIGINT, document -> Value.of(depth(document))));
    registry.add(
        "json_pretty",
        1,
        1,
        args ->
            ofDocument(
                args, JsonArguments.TEXT, document -> Value.of(JsonPrinter.pretty(document))));
    registry.add(
        "json_storage_size",
        1,
        1,
        args ->
            ofDocument(
                args, SqlType.BIGINT, document -> Value.of(JsonCodec.encode(document).length)));
    registry.add("json_length", 1, 2, args -> ofTarget(args, SqlType.BIGINT, JsonQueries::length));
    registry.add("json_keys", 1, 2, args -> ofTarget(args, SqlType.JSON, JsonQueries::keys));
    registry.add(
        "json_valid",
        1,
        1,
        args -> args.partial(SqlType.BOOLEAN, in -> Value.of(isValid(in.value(0)))));
    registry.add(
        "json_contains",
        2,
        3,
        args -> contains(JsonArguments.preparsed(JsonArguments.preparsed(args, 0), 1)));
    registry.add("json_contains_path", 3, Registry.MANY, JsonQueries::containsPath);
    registry.add(
        "json_overlaps",
        2,
        2,
        args ->
            JsonArguments.preparsed(args, 1)
                .partial(
                    SqlType.BOOLEAN,
                    in ->
                        Value.of(
                            JsonContainment.overlaps(
                                JsonArguments.document(in, 0), JsonArguments.document(in, 1)))));
    registry.add(
        "member of",
        2,
        2,
        args ->
            JsonArguments.preparsed(args, 1)
                .partial(
                    SqlType.BOOLEAN,
                    in ->
                        Value.of(
                            JsonContainment.isMember(
                                Coercions.toJson(
                                    in.value(0), Coercions.jsonSourceType(args.get(0)), in.env()),
                                JsonArguments.document(in, 1)))));
    registry.add("json_search", 3, Registry.MANY, JsonQueries::search);
  }

  private static Expr ofDocument(Arguments args, SqlType type, Function<JsonValue, Value> body) {
    return args.partial(type, in -> body.apply(JsonArguments.document(in, 0)));
  }

  private static Expr ofTarget(Arguments args, SqlType type, Function<JsonValue, Value> body) {
    JsonArguments json = new JsonArguments(args, 1, 1);
    return args.partial(
        type,
        in -> {
          JsonValue target = json.target(in, 1);
          return target == null ? Value.NULL : body.apply(target);
        });
  }

  private static Expr extract(Arguments args) {
    Value constant = args.constant(1);
    if (args.size() == 2 && constant != null && args.type(0).kind() == TypeKind.JSON) {
      return new Extract(args.get(0), JsonPath.parse(constant.text()));
    }
    JsonArguments json = new JsonArguments(args, 1, 1);
    return args.partial(
        SqlType.JSON,
        in -> {
          JsonValue document = JsonArguments.document(in, 0);
          if (in.size() == 2) {
            return extract(document, json.path(in, 1), in.env());
          }
          List<JsonValue> matches = new ArrayList<>();
          for (int i = 1; i < in.size(); i++) {
            in.env().charge(document.weight());
            matches.addAll(json.path(in, i).matches(document));
            in.checkLength(matches.size());
          }
          return matches.isEmpty() ? Value.NULL : Value.of(JsonArray.of(matches));
        });
  }

  private static Value extract(JsonValue document, JsonPath path, Environment env) {
    if (!path.isSingular()) {
      env.charge(document.weight() * path.legs().size());
    }
    return Value.of(path.extract(document));
  }

  /** A constant path into a JSON value: what nearly every condition on a collection starts with. */
  private record Extract(Expr document, JsonPath path) implements Expr {
    @Override
    public SqlType type() {
      return SqlType.JSON;
    }

    @Override
    public boolean nullable() {
      return true;
    }

    @Override
    public Value evaluate(Value[] row, Environment env) {
      return document.evaluate(row, env) instanceof Value.Json json
          ? extract(json.tree(), path, env)
          : Value.NULL;
    }
  }

  private static Value unquote(Operands in) {
    if (in.value(0) instanceof Value.Json json) {
      return Value.of(json.tree().unquoted());
    }
    if (!in.type(0).kind().isString()) {
      throw FunctionError.INCORRECT_TYPE.error(1, in.name());
    }
    String text = in.text(0);
    boolean quoted = text.length() >= 2 && text.startsWith("\"") && text.endsWith("\"");
    return Value.of(quoted ? JsonArguments.document(in, 0).unquoted() : text);
  }

  private static List<JsonValue> children(JsonValue value) {
    if (value instanceof JsonObject object) {
      return IntStream.range(0, object.size()).mapToObj(object::value).toList();
    }
    return value instanceof JsonArray array ? array.elements() : List.of();
  }

  private static int depth(JsonValue value) {
    return 1 + children(value).stream().mapToInt(JsonQueries::depth).max().orElse(0);
  }

  private static Value length(JsonValue value) {
    return Value.of(value.nesting() == 0 ? 1 : children(value).size());
  }

  private static Value keys(JsonValue value) {
    if (!(value instanceof JsonObject object)) {
      return Value.NULL;
    }
    return Value.of(
        JsonArray.of(
            IntStream.range(0, object.size())
                .mapToObj(i -> JsonValue.of(object.name(i)))
                .toList()));
  }

  private static boolean isValid(Value value) {
    if (!(value instanceof Value.Text text)) {
      return value instanceof Value.Json;
    }
    try {
      JsonParser.parse(text.text());
      return true;
    } catch (QueryException problem) {
      if (problem.code() != JsonError.INVALID_TEXT) {
        throw problem;
      }
      return false;
    }
  }

  private static Expr contains(Arguments args) {
    JsonArguments json = new JsonArguments(args, 2, 1);
    return args.partial(
        SqlType.BOOLEAN,
        in -> {
          JsonValue target = json.target(in, 2);
          JsonValue candidate = JsonArguments.document(in, 1);
          return target == null
              ? Value.NULL
              : Value.of(
                  JsonContainment.contains(
                      target, candidate, elements -> in.env().charge(elements * Long.BYTES)));
        });
  }

  private static Expr containsPath(Arguments args) {
    JsonArguments json = new JsonArguments(args, 2, 1);
    return args.partial(
        SqlType.BOOLEAN,
        in -> {
          JsonValue document = JsonArguments.document(in, 0);
          IntPredicate exists = i -> !extract(document, json.path(in, i), in.env()).isNull();
          IntStream paths = IntStream.range(2, in.size());
          return Value.of(
              JsonArguments.wantsAll(in, 1) ? paths.allMatch(exists) : paths.anyMatch(exists));
        });
  }

  /** The arguments: document, 'one' or 'all', a LIKE pattern, its escape or NULL, then paths. */
  private static Expr search(Arguments args) {
    JsonArguments json = new JsonArguments(args, 4, 1);

    return args.nullAware(
        SqlType.JSON,
        true,
        in -> {
          if (IntStream.range(0, in.size()).anyMatch(i -> i != 3 && in.isNull(i))) {
            return Value.NULL;
          }
          int escape = in.size() > 3 && !in.isNull(3) ? PatternFunctions.escape(in.text(3)) : '\\';
          LikePattern pattern = LikePattern.compile(in.text(2), escape, Collation.UTF8MB4_BIN);
          boolean all = JsonArguments.wantsAll(in, 1);
          List<JsonValue> found = new ArrayList<>();
          long weight = 0;
          for (JsonLocation place : searched(in, json)) {
            if ((all || found.isEmpty())
                && place.value() instanceof JsonValue.Text text
                && pattern.matches(text.value(), in.env()::checkpoint)) {
              JsonValue path = JsonValue.of(place.path().toString());
              weight += path.weight();
              in.checkLength(weight);
              found.add(path);
            }
          }
          return found.isEmpty()
              ? Value.NULL
              : Value.of(found.size() == 1 ? found.get(0) : JsonArray.of(found));
        });
  }

  private static Set<JsonLocation> searched(Operands in, JsonArguments json) {
    JsonLocation root = JsonLocation.root(JsonArguments.document(in, 0));
    Set<JsonLocation> places = new LinkedHashSet<>();
    if (in.size() <= 4) {
      root.addDescendants(places);
    }
    for (int i = 4; i < in.size(); i++) {
      in.env().charge(root.value().weight());
      root.find(json.path(in, i)).forEach(place -> place.addDescendants(places));
    }
    return places;
  }
}
