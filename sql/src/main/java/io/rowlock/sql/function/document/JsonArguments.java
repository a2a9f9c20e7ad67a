package io.rowlock.sql.function.document;

import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.json.JsonError;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the documents and paths among a call's arguments. Constant paths are parsed once. */
final class JsonArguments {
  /** Text that comes out of JSON compares exactly. */
  static final SqlType TEXT = SqlType.LONGTEXT.withCollation(Collation.UTF8MB4_BIN);

  private final @Nullable JsonPath[] constantPaths;

  /** The paths are every so many arguments, from the first index on. */
  JsonArguments(Arguments args, int firstPath, int step) {
    constantPaths = new JsonPath[args.size()];
    for (int i = firstPath; i < args.size(); i += step) {
      Value constant = args.constant(i);
      constantPaths[i] = constant == null ? null : JsonPath.parse(constant.text());
    }
  }

  JsonPath path(Operands in, int index) {
    JsonPath constant = constantPaths[index];
    return constant != null ? constant : JsonPath.parse(in.text(index));
  }

  /** The value at an optional singular path; without one, the document. Null if it is absent. */
  @Nullable JsonValue target(Operands in, int pathIndex) {
    JsonValue document = document(in, 0);
    return pathIndex < in.size()
        ? path(in, pathIndex).requireSingular().extract(document)
        : document;
  }

  /** An argument that is JSON, or text that is parsed as JSON. */
  static JsonValue document(Operands in, int index) {
    Value value = in.value(index);
    if (value instanceof Value.Json json) {
      return json.tree();
    }
    if (value instanceof Value.Text text) {
      return JsonParser.parse(text.text(), JsonParser.Problem.inArgument(index + 1, in.name()));
    }
    throw value instanceof Value.Bytes
        ? JsonError.BINARY_STRING.error()
        : JsonError.INVALID_ARGUMENT_TYPE.error(index + 1, in.name());
  }

  /** The call with an argument that is a constant document parsed once. */
  static Arguments preparsed(Arguments args, int index) {
    if (!(args.constant(index) instanceof Value.Text text)) {
      return args;
    }
    List<Expr> list = new ArrayList<>(args.list());
    list.set(
        index,
        Constant.of(
            Value.of(
                JsonParser.parse(
                    text.text(), JsonParser.Problem.inArgument(index + 1, args.name())))));
    return new Arguments(args.name(), list);
  }

  /** Reads the argument that says 'one' or 'all'. */
  static boolean wantsAll(Operands in, int index) {
    String mode = in.text(index);
    if (!mode.equalsIgnoreCase("one") && !mode.equalsIgnoreCase("all")) {
      throw JsonError.ONE_OR_ALL.error(in.name());
    }
    return mode.equalsIgnoreCase("all");
  }
}
