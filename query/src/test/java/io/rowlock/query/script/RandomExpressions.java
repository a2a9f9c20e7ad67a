package io.rowlock.query.script;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes well-typed expressions over the columns of {@link RandomSql}'s tables. */
final class RandomExpressions {
  /** A column, and the few values that it is given and compared with. */
  record Column(String name, String type, Kind kind, List<String> values) {
    Column(String name, String type, Kind kind, String values) {
      this(name, type, kind, List.of(values.split(",", -1)));
    }

    /** Some MySQL releases round a fraction that they look up in an index, so these get none. */
    boolean isInKey() {
      return type.contains("NOT NULL");
    }
  }

  /** Columns of one kind can be compared with each other. */
  enum Kind {
    NUMBER,
    TEXT,
    EXACT_TEXT,
    TIME,
    LABEL
  }

  static final List<Column> COLUMNS =
      List.of(
          new Column("id", "INT NOT NULL", Kind.NUMBER, "1,2,3,5,8,13,21,34"),
          new Column("a", "INT", Kind.NUMBER, "-2,0,1,2,3,5"),
          new Column("b", "TINYINT NOT NULL", Kind.NUMBER, "-128,0,1,2,3,127"),
          new Column(
              "u", "BIGINT", Kind.NUMBER, "1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20"),
          new Column("d", "DECIMAL(8,2)", Kind.NUMBER, "-1.00,0,1,1.25,2,99.99"),
          new Column("f", "DOUBLE", Kind.NUMBER, "-0.5,0,1,1.25,3"),
          new Column(
              "s",
              "VARCHAR(8)",
              Kind.TEXT,
              "'','a','A','a ','ab','Ab','abc','a_c','b','é','éb','z'"),
          new Column(
              "x",
              "VARCHAR(8) COLLATE utf8mb4_bin",
              Kind.EXACT_TEXT,
              "'','a','A','ab','a b','abc','b','é'"),
          new Column("day", "DATE", Kind.TIME, "'2019-12-31','2020-01-01','2020-02-29'"),
          new Column(
              "at",
              "DATETIME(1)",
              Kind.TIME,
              "'2020-01-01','2020-01-01 00:00:00.5','2020-02-29 12:00:00'"),
          new Column("e", "ENUM('n','k','p')", Kind.LABEL, "'n','k','p'"));

  private static final String[] COMPARISONS = {"=", "=", "=", "<>", "<", "<=", ">", ">=", "<=>"};

  private final Random random;
  private int aliases;

  RandomExpressions(Random random) {
    this.random = random;
  }

  boolean oneIn(int times) {
    return random.nextInt(times) == 0;
  }

  @SafeVarargs
  final <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** From one item up to so many, separated by commas. */
  String some(int most, Supplier<String> item) {
    return Stream.generate(item).limit(1 + random.nextInt(most)).collect(Collectors.joining(", "));
  }

  Column column(Kind kind) {
    return pick(COLUMNS.stream().filter(column -> column.kind == kind).toList());
  }

  String storedValue(Column column) {
    return !column.type.contains("NOT NULL") && oneIn(6) ? "NULL" : pick(column.values);
  }

  String newAlias() {
    return "r" + ++aliases;
  }

  String table() {
    return "t" + random.nextInt(RandomSql.TABLES);
  }

  String value(List<String> tables, Kind kind, int depth) {
    String column = pick(tables) + "." + column(kind).name;
    if (depth == 0 || kind == Kind.LABEL || !oneIn(3)) {
      return column;
    }
    Supplier<String> other = () -> value(tables, kind, depth - 1);
    if (oneIn(2)) {
      return switch (kind) {
        case NUMBER -> "(" + column + pick(" + ", " - ", " * ") + other.get() + ")";
        case TIME -> "(" + column + " + INTERVAL 1 DAY)";
        default -> "CONCAT(" + column + ", " + other.get() + ")";
      };
    }
    // MySQL gives a branch of a choice its own scale, so those with numbers have integers.
    String whole = pick(tables) + "." + pick("a", "b", "u");
    if (kind != Kind.NUMBER) {
      return kind == Kind.TIME ? column : "COALESCE(" + column + ", " + other.get() + ")";
    }
    String inner = newAlias();
    return oneIn(2)
        ? "CASE WHEN " + condition(tables, depth - 1) + " THEN " + whole + " ELSE 7 END"
        : "(SELECT "
            + pick("COUNT", "MAX", "MIN", "SUM")
            + "("
            + inner
            + ".a)"
            + subquery(tables, inner, depth);
  }

  String condition(List<String> tables, int depth) {
    return switch (depth == 0 ? 9 : random.nextInt(10)) {
      case 0, 1, 2 -> condition(tables, depth - 1) + " AND " + condition(tables, depth - 1);
      case 3 -> "(" + condition(tables, depth - 1) + " OR " + condition(tables, depth - 1) + ")";
      case 4 -> oneIn(2) ? "NOT (" + condition(tables, depth - 1) + ")" : comparison(tables, depth);
      case 5 ->
          oneIn(3)
              ? "(" + membership(tables, depth) + pick(") IS NULL", ") IS FALSE", " OR 0 = 1)")
              : membership(tables, depth);
      default -> comparison(tables, depth);
    };
  }

  /** Of a column of each of the two. */
  String equality(String one, String other) {
    Kind kind = oneIn(3) ? pick(COLUMNS).kind : Kind.NUMBER;
    return one + "." + column(kind).name + " = " + other + "." + column(kind).name;
  }

  private String comparison(List<String> tables, int depth) {
    Column column = pick(COLUMNS);
    String subject = pick(tables) + "." + column.name;
    Supplier<String> constant =
        () -> oneIn(25) ? "NULL" : pick((column.isInKey() ? column : column(column.kind)).values);
    String not = oneIn(4) ? " NOT" : "";
    return switch (random.nextInt(11)) {
      case 0 -> subject + " IS" + not + " NULL";
      case 1 -> subject + not + " IN (" + some(4, constant) + ")";
      case 2 -> subject + not + " BETWEEN " + pick(column.values) + " AND " + pick(column.values);
      case 3 ->
          pick(tables)
              + pick(".s", ".x")
              + not
              + " LIKE "
              + pick(
                  "'a%'",
                  "'A%'", "'ab%'", "'a_%'", "'a\\_%'", "'a %'", "'e%'", "'%b'", "'ab'", "'z%'");
      case 4 -> subject + " " + pick(COMPARISONS) + " " + value(tables, column.kind, depth);
      // Some MySQL releases take a row of two tables' columns to rule out an outer join's padding.
      case 5 ->
          "(T.a, T.b) ".replace("T", pick(tables))
              + pick(COMPARISONS)
              + " ("
              + random.nextInt(4)
              + ", "
              + random.nextInt(4)
              + ")";
      // A page after a given row.
      case 6 ->
          "(S %2$s %1$s OR (S = %1$s AND T.id %2$s 8))"
              .replace("S", subject)
              .replace("T", pick(tables))
              .formatted(pick(column.values), pick("<", ">"));
      default -> subject + " " + pick(COMPARISONS) + " " + constant.get();
    };
  }

  private String membership(List<String> tables, int depth) {
    String inner = newAlias();
    Kind kind = oneIn(3) ? Kind.TEXT : Kind.NUMBER;
    return oneIn(3)
        ? pick("", "NOT ") + "EXISTS (SELECT 1" + subquery(tables, inner, depth)
        : value(tables, kind, 0)
            + pick(" IN", " IN", " NOT IN", " > ANY", " <= ALL")
            + " (SELECT "
            + value(List.of(inner), kind, 0)
            + subquery(tables, inner, depth);
  }

  private String subquery(List<String> outer, String alias, int depth) {
    return " FROM "
        + table()
        + " "
        + alias
        + " WHERE "
        + (oneIn(2) ? equality(alias, pick(outer)) : condition(List.of(alias), depth - 1))
        + ")";
  }
}
