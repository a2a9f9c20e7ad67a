package io.rowlock.sql.parser;

import static io.rowlock.sql.ast.Expression.call;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Expression.Aggregate;
import io.rowlock.sql.ast.Expression.Call;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Function calls, with the keywords that some of them take between their brackets. */
record FunctionParser(Tokens in, ExpressionParser expressions) {
  static final Set<String> INTERVAL_UNITS =
      ReservedWords.words(
          """
          MICROSECOND SECOND MINUTE HOUR DAY WEEK MONTH QUARTER YEAR SECOND_MICROSECOND
          MINUTE_MICROSECOND MINUTE_SECOND HOUR_MICROSECOND HOUR_SECOND HOUR_MINUTE DAY_MICROSECOND
          DAY_SECOND DAY_MINUTE DAY_HOUR YEAR_MONTH
          """);

  /** Reserved words that are also plain functions. */
  static final Set<String> RESERVED_FUNCTIONS =
      ReservedWords.words(
          "CHAR DATABASE SCHEMA GROUPING IF INSERT INTERVAL LEFT RIGHT MOD REPEAT REPLACE CURRENT_USER UTC_DATE UTC_TIME UTC_TIMESTAMP");

  private static final Set<String> SPECIAL_FORMS =
      ReservedWords.words("CONVERT DEFAULT VALUES ROW");

  /** Functions that need no brackets, and the calls that they become. */
  private static final Map<String, String> BARE =
      Map.of(
          "CURRENT_TIMESTAMP", "now",
          "LOCALTIME", "now",
          "LOCALTIMESTAMP", "now",
          "CURRENT_DATE", "curdate",
          "CURRENT_TIME", "curtime",
          "CURRENT_USER", "current_user",
          "UTC_DATE", "utc_date",
          "UTC_TIME", "utc_time",
          "UTC_TIMESTAMP", "utc_timestamp");

  /** Calls that only their own syntax may make, since it guarantees their arguments. */
  private static final Set<String> OPERATORS =
      Set.of(
          "~",
          "negate",
          "not",
          "binary",
          "is null",
          "is true",
          "is false",
          "between",
          "in",
          "like",
          "regexp",
          "member of",
          "case",
          "case value",
          "collate",
          "convert using",
          "json_value returning",
          "date_add",
          "date_sub",
          "extract",
          "timestampadd",
          "timestampdiff");

  boolean atFunction() {
    if (BARE.containsKey(in.peek().key())) {
      return true;
    }
    if (in.peek(1).key().equals("(")) {
      in.refuse("full-text search", "MATCH");
      return in.atIdentifier()
          || atWindowFunction()
          || in.atAny(RESERVED_FUNCTIONS)
          || in.atAny(SPECIAL_FORMS);
    }
    return in.atIdentifier() && in.peek(1).key().equals(".") && in.peek(3).key().equals("(");
  }

  private boolean atWindowFunction() {
    return Expression.WindowCall.NAMES.contains(in.peek().key().toLowerCase(Locale.ROOT));
  }

  Expression function() {
    if (atWindowFunction() && in.peek(1).key().equals("(")) {
      return new WindowParser(in, expressions).function(in.next().key().toLowerCase(Locale.ROOT));
    }
    Token token = in.peek();
    String bare = BARE.get(token.key());
    if (bare != null) {
      in.next();
      return new Call(
          bare, in.at("(") ? in.bracketedListOrEmpty(expressions::expression) : List.of());
    }
    String name = in.nameAfterDot().text();
    boolean qualified = in.accept(".");
    name = (qualified ? name + "." + in.nameAfterDot().text() : name).toLowerCase(Locale.ROOT);
    in.expect("(");
    Expression result =
        token.kind() == Token.Kind.WORD && !qualified ? builtIn(token, name) : plain(token, name);
    in.expect(")");
    // OVER is no reserved word of the thin dialect, where it may be an alias.
    boolean over = in.at("OVER") && (!in.thin() || in.at("OVER", "("));
    return over && result instanceof Aggregate aggregate
        ? new WindowParser(in, expressions).windowed(aggregate)
        : result;
  }

  private Expression builtIn(Token token, String name) {
    return switch (name) {
      case "cast" -> cast();
      case "convert" -> convert();
      case "default" -> new Expression.Default(OperandParser.column(in));
      case "values" -> new Expression.InsertedValue(OperandParser.column(in));
      case "row" -> row();
      case "date_add", "date_sub" -> shifted(name, argumentThen(","));
      case "adddate", "subdate" -> addDate(name.equals("adddate") ? "date_add" : "date_sub");
      case "extract" -> call(name, unitThen("FROM"), expressions.expression());
      case "timestampadd", "timestampdiff" ->
          call(name, unitThen(","), argumentThen(","), expressions.expression());
      case "get_format" -> getFormat();
      case "position" -> position();
      case "substring", "substr" -> substring(name);
      case "trim" -> trim();
      case "char" -> charOf();
      case "json_value" -> jsonValue();
      default -> Aggregate.NAMES.contains(name) ? aggregate(name) : plain(token, name);
    };
  }

  private Expression plain(Token token, String name) {
    if (OPERATORS.contains(name) || Precedence.ofInfix(name) != null) {
      throw in.unexpected(token);
    }
    if (name.startsWith("st_")
        || name.startsWith("mbr")
        || TypeParser.SPATIAL.contains(token.key())) {
      throw Tokens.unsupported("spatial functions");
    }
    return new Call(name, in.at(")") ? List.of() : in.commaSeparated(expressions::expression));
  }

  private Expression aggregate(String name) {
    boolean distinct = !in.accept("ALL") && in.accept("DISTINCT");
    if (name.equals("count") && !distinct && in.accept("*")) {
      return new Aggregate(name, List.of());
    }
    boolean concatenates = name.equals("group_concat");
    List<Expression> arguments;
    if (concatenates || (distinct && name.equals("count"))) {
      arguments = in.commaSeparated(expressions::expression);
    } else if (name.equals("json_objectagg")) {
      arguments = List.of(argumentThen(","), expressions.expression());
    } else {
      arguments = List.of(expressions.expression());
    }
    List<Ordering> orderBy = concatenates ? expressions.orderBy() : List.of();
    String separator = concatenates && in.accept("SEPARATOR") ? in.string() : null;
    return new Aggregate(name, arguments, distinct, orderBy, separator);
  }

  private Expression cast() {
    Expression operand = expressions.expression();
    if (in.accept("AT", "TIME", "ZONE")) {
      operand = inUtc(operand);
    }
    in.expect("AS");
    Expression cast = new Expression.Cast(operand, new TypeParser(in).castType());
    in.refuse("CAST to an array outside an index", "ARRAY");
    return cast;
  }

  /** As in MySQL, UTC is the only zone that a cast can name. */
  private Expression inUtc(Expression instant) {
    in.accept("INTERVAL");
    String zone = in.string();
    if (!zone.equals("+00:00") && !zone.equalsIgnoreCase("UTC")) {
      throw Tokens.unsupported("a cast at a time zone other than UTC");
    }
    Expression epoch = new Expression.Literal(new Value.DateTime(0, 0), SqlType.datetime(0));
    return expressions.wrapped(
        call(
            "date_add",
            epoch,
            expressions.wrapped(call("unix_timestamp", instant)),
            Literals.word("SECOND")));
  }

  private Expression convert() {
    Expression operand = expressions.expression();
    if (in.at("USING")) {
      return using(operand);
    }
    in.expect(",");
    return new Expression.Cast(operand, new TypeParser(in).castType());
  }

  private Expression using(Expression operand) {
    in.expect("USING");
    return call(
        "convert using", operand, Literals.word(CharacterSet.named(in.wordOrString()).sqlName()));
  }

  private Expression charOf() {
    Expression bytes = new Call("char", in.commaSeparated(expressions::expression));
    return in.at("USING") ? expressions.wrapped(using(bytes)) : bytes;
  }

  private Expression row() {
    List<Expression> items = new ArrayList<>(List.of(argumentThen(",")));
    items.addAll(in.commaSeparated(expressions::expression));
    return new Expression.RowConstructor(items);
  }

  private Expression jsonValue() {
    List<Expression> arguments =
        new ArrayList<>(List.of(argumentThen(","), expressions.expression()));
    if (in.at(")")) {
      return new Call("json_value", arguments);
    }
    Expression none = new Expression.Literal(Value.NULL, SqlType.NULL);
    arguments.add(
        new Expression.Cast(
            none, in.accept("RETURNING") ? new TypeParser(in).castType() : SqlType.LONGTEXT));
    List<Expression> absent = List.of(Literals.word("NULL"), none);
    List<Expression> clause = fallback(none);
    if (clause != null && in.accept("EMPTY")) {
      arguments.addAll(clause);
      clause = fallback(none);
    } else {
      arguments.addAll(absent);
    }
    if (clause != null) {
      in.expect("ERROR");
    }
    arguments.addAll(clause != null ? clause : absent);
    return new Call("json_value returning", arguments);
  }

  /** {@code NULL ON}, {@code ERROR ON} or {@code DEFAULT value ON}, as its word and its value. */
  private @Nullable List<Expression> fallback(Expression none) {
    String word = in.peek().key();
    if (!in.acceptAny("NULL", "ERROR", "DEFAULT")) {
      return null;
    }
    Token start = in.peek();
    Expression value = word.equals("DEFAULT") ? expressions.child(Precedence.UNARY) : none;
    if (!(value instanceof Expression.Literal)) {
      throw in.unexpected(start);
    }
    in.expect("ON");
    return List.of(Literals.word(word), value);
  }

  private Expression getFormat() {
    Expression kind = argumentThen(",");
    return call(
        "get_format",
        kind instanceof Expression.Column word
            ? Literals.word(word.name().toUpperCase(Locale.ROOT))
            : kind,
        expressions.expression());
  }

  private Expression position() {
    Expression needle = expressions.child(Precedence.BIT_OR);
    in.expect(in.thin() && in.at(",") ? "," : "IN");
    return call("locate", needle, expressions.expression());
  }

  private Expression substring(String name) {
    Expression text = expressions.expression();
    boolean keywords = in.at("FROM");
    in.expectAny("FROM", ",");
    Expression from = expressions.expression();
    return in.accept(keywords ? "FOR" : ",")
        ? call(name, text, from, expressions.expression())
        : call(name, text, from);
  }

  private Expression trim() {
    String name = in.at("LEADING") ? "ltrim" : in.at("TRAILING") ? "rtrim" : "trim";
    boolean sided = in.acceptAny("LEADING", "TRAILING", "BOTH");
    if (sided && in.accept("FROM")) {
      return call(name, expressions.expression());
    }
    Expression first = expressions.expression();
    if (!sided && !in.at("FROM")) {
      return call(name, first);
    }
    in.expect("FROM");
    return call(name, expressions.expression(), first);
  }

  private Expression addDate(String name) {
    Expression date = argumentThen(",");
    return atInterval(in)
        ? shifted(name, date)
        : call(name, date, expressions.expression(), Literals.word("DAY"));
  }

  /** Whether a span of time comes next, and not the function {@code INTERVAL(n, a, b)}. */
  static boolean atInterval(Tokens in) {
    return in.at("INTERVAL") && !(in.at("INTERVAL", "(") && in.bracketHolds(1, ","));
  }

  /** Reads {@code INTERVAL amount unit}, and moves the date by it. */
  Expression shifted(String name, Expression date) {
    in.expect("INTERVAL");
    return call(name, date, expressions.expression(), unit());
  }

  /** {@code INTERVAL amount unit + date}. */
  Expression intervalFirst() {
    in.expect("INTERVAL");
    Expression amount = expressions.expression();
    Expression unit = unitThen("+");
    return call("date_add", expressions.child(Precedence.PRODUCT), amount, unit);
  }

  private Expression unit() {
    return Literals.word(unitName());
  }

  String unitName() {
    Token token = in.peek();
    String unit =
        token.kind() == Token.Kind.STRING && in.thin()
            ? token.text().toUpperCase(Locale.ROOT)
            : token.key();
    unit = unit.replace("SQL_TSI_", "");
    if (!INTERVAL_UNITS.contains(unit)) {
      throw in.unexpected();
    }
    in.next();
    return unit;
  }

  private Expression unitThen(String key) {
    Expression unit = unit();
    in.expect(key);
    return unit;
  }

  private Expression argumentThen(String key) {
    Expression argument = expressions.expression();
    in.expect(key);
    return argument;
  }
}
