package io.rowlock.sql.function.document;

import io.rowlock.sql.convert.Casts;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.TemporalParser;
import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Folding;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.json.JsonError;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Numbers;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueError;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** JSON_VALUE. Unlike a cast, it never makes up a value for what does not fit its type. */
record ScalarExtraction(JsonArguments json, SqlType type, Fallback onEmpty, Fallback onError) {
  private static final int FIRST_YEAR = 1901;
  private static final int LAST_YEAR = 2155;

  /** An ON EMPTY or ON ERROR clause. */
  @FunctionalInterface
  private interface Fallback {
    Fallback NULL = (problem, in) -> Value.NULL;

    Value instead(Supplier<QueryException> problem, Operands in);
  }

  static Expr plain(Arguments args) {
    return build(
        args,
        JsonArguments.TEXT.withCollation(Collation.UTF8MB4_0900_BIN),
        Fallback.NULL,
        Fallback.NULL);
  }

  /**
   * After the document and the path comes a NULL of the wanted type. Then each clause has two
   * arguments: the word NULL, ERROR or DEFAULT, and the default.
   */
  static Expr withClauses(Arguments args) {
    SqlType type =
        args.type(2).collation().equals(Collation.DEFAULT)
            ? args.type(2).withCollation(Collation.UTF8MB4_0900_BIN)
            : args.type(2);
    return build(args, type, fallback(args, 3, type), fallback(args, 5, type));
  }

  private static Expr build(Arguments args, SqlType type, Fallback onEmpty, Fallback onError) {
    Arguments call = args.with(args.get(0), args.get(1));
    ScalarExtraction extraction =
        new ScalarExtraction(new JsonArguments(call, 1, 1), type, onEmpty, onError);
    return new Arguments("json_value", call.list()).partial(type, extraction::extract);
  }

  private static Fallback fallback(Arguments args, int index, SqlType type) {
    String word = args.word(index);
    Value written = args.constant(index + 1);
    if (word.equals("ERROR")) {
      return (problem, in) -> {
        throw problem.get();
      };
    }
    if (written == null) {
      return Fallback.NULL;
    }
    Value value = Folding.attempt(env -> Casts.convert(written, args.type(index + 1), type, env));
    if (value == null) {
      throw ValueError.TRUNCATED_VALUE.error(nameOf(type), Coercions.quoted(written));
    }
    return (problem, in) -> value;
  }

  private Value extract(Operands in) {
    JsonValue document;
    try {
      document = JsonArguments.document(in, 0);
    } catch (QueryException invalid) {
      if (invalid.code() != JsonError.INVALID_ARGUMENT_TEXT) {
        throw invalid;
      }
      Value instead = onError.instead(() -> invalid, in);
      in.env().warn(Warning.of(invalid));
      return instead;
    }
    JsonPath path = json.path(in, 1);
    if (!path.isSingular()) {
      in.env().charge(document.weight() * path.legs().size());
    }
    List<JsonValue> matches = path.matches(document);
    if (matches.size() != 1) {
      return matches.isEmpty()
          ? onEmpty.instead(JsonError.NO_VALUE::error, in)
          : onError.instead(JsonError.SEVERAL_VALUES::error, in);
    }
    Value value =
        matches.get(0) instanceof JsonValue.Null ? Value.NULL : convert(matches.get(0), in.env());
    return value != null
        ? value
        : onError.instead(() -> FunctionError.OUT_OF_RANGE.error(nameOf(type), "json_value"), in);
  }

  /** Null if the value does not fit the type. */
  private @Nullable Value convert(JsonValue found, Environment env) {
    if (type.kind() == TypeKind.JSON) {
      return Value.of(found);
    }
    if (type.kind().isTemporal()) {
      return found instanceof JsonValue.Text text ? temporal(text.value(), env) : null;
    }
    Value value = type.kind().isNumeric() ? number(found) : Value.of(found.unquoted());
    return value == null
        ? null
        : new ValueAssignment("json_value", type).convertExactly(value, env);
  }

  private @Nullable Value number(JsonValue found) {
    Value number = Value.of(found);
    if (found instanceof JsonValue.Text text) {
      Numbers.Parsed parsed =
          type.kind().isInteger()
              ? Numbers.parseInteger(text.value())
              : Numbers.parse(text.value());
      if (!parsed.found() || !parsed.complete()) {
        return null;
      }
      number = Value.of(parsed.value());
    } else if (found.nesting() > 0) {
      return null;
    }
    long year = type.kind() == TypeKind.YEAR ? number.toLong() : 0;
    return year == 0 || (year >= FIRST_YEAR && year <= LAST_YEAR) ? number : null;
  }

  private @Nullable Value temporal(String text, Environment env) {
    if (type.kind() != TypeKind.DATE && type.kind() != TypeKind.TIME) {
      TemporalParser.Moment moment = TemporalParser.moment(text, env::zone);
      if (moment == null || !moment.hasTime()) {
        return null;
      }
    }
    return new ValueAssignment("json_value", type).convertExactly(Value.of(text), env);
  }

  private static String nameOf(SqlType type) {
    if (type.kind() == TypeKind.BIGINT) {
      return type.unsigned() ? "UNSIGNED" : "SIGNED";
    }
    return type.kind().isString() ? "STRING" : type.kind().name();
  }
}
