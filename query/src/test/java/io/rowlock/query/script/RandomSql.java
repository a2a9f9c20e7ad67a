package io.rowlock.query.script;

import io.rowlock.query.script.RandomExpressions.Column;
import io.rowlock.query.script.RandomExpressions.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes tables with random indexes, and statements whose answers do not depend on the plan. The
 * seed decides everything.
 */
final class RandomSql {
  static final int TABLES = 3;

  private static final List<Column> COLUMNS = RandomExpressions.COLUMNS;

  private static final String INDEX_OPTION = " VISIBLE";

  /**
   * A statement.
   *
   * @param ordered whether the order of its rows is defined
   */
  record Case(String sql, boolean ordered) {}

  private final Random random;
  private final RandomExpressions make;

  /** In a table. With more, the planner finds it worth while to leap over some. */
  private final int rows;

  RandomSql(long seed) {
    random = new Random(seed);
    make = new RandomExpressions(random);
    rows = seed % 3 == 2 ? 60 : 16;
  }

  /** The statement with its secondary indexes hidden from the planner. They still enforce. */
  static String withoutIndexes(String sql) {
    return sql.replace(INDEX_OPTION, " INVISIBLE");
  }

  /** The tables and their rows, then so many queries and writes, each write with a look at all. */
  List<Case> workload(int statements) {
    List<Case> cases = new ArrayList<>();
    for (int i = 0; i < TABLES; i++) {
      cases.add(new Case("DROP TABLE IF EXISTS t" + i, true));
      cases.add(new Case(createTable("t" + i), true));
      cases.add(
          new Case(
              "INSERT IGNORE INTO t"
                  + i
                  + " VALUES "
                  + Stream.generate(this::row).limit(rows).collect(Collectors.joining(", ")),
              true));
    }
    for (int i = 0; i < statements; i++) {
      if (make.oneIn(5)) {
        int table = random.nextInt(TABLES);
        cases.add(new Case("BEGIN", true));
        cases.add(new Case(write("t" + table, "t" + (table + 1) % TABLES), true));
        cases.add(new Case("SELECT * FROM t" + table, false));
        cases.add(new Case(make.oneIn(4) ? "COMMIT" : "ROLLBACK", true));
      } else {
        cases.add(query());
      }
    }
    return cases;
  }

  private String createTable(String name) {
    List<String> parts =
        new ArrayList<>(
            COLUMNS.stream().map(column -> column.name() + " " + column.type()).toList());
    parts.add(
        make.pick(
            "PRIMARY KEY (id)",
            "PRIMARY KEY (id)",
            "PRIMARY KEY (id DESC)",
            "PRIMARY KEY (b, id), UNIQUE (id)" + INDEX_OPTION));
    if (make.oneIn(2) && rows < 20) {
      parts.add("UNIQUE (u)" + INDEX_OPTION);
    }
    for (int i = random.nextInt(7); i > 0; i--) {
      List<Column> shuffled = new ArrayList<>(COLUMNS);
      Collections.shuffle(shuffled, random);
      parts.add(
          shuffled.stream()
              .limit(1 + random.nextInt(3))
              .map(this::keyPart)
              .collect(Collectors.joining(", ", "KEY (", ")" + INDEX_OPTION)));
    }
    return "CREATE TABLE " + name + " (" + String.join(", ", parts) + ")";
  }

  private String keyPart(Column column) {
    return column.name()
        + (column.type().startsWith("VARCHAR") && make.oneIn(4) ? "(2)" : "")
        + (make.oneIn(4) ? " DESC" : "");
  }

  private String row() {
    return COLUMNS.stream()
        .skip(1)
        .map(make::storedValue)
        .collect(Collectors.joining(", ", "(" + random.nextInt(rows * 5 / 2) + ", ", ")"));
  }

  private Case query() {
    List<String> tables = new ArrayList<>();
    String from =
        " FROM "
            + from(tables, make.oneIn(2) ? 0 : 1 + random.nextInt(2))
            + (make.oneIn(6) ? "" : " WHERE " + make.condition(tables, 2));
    Supplier<String> value = () -> make.value(tables, make.pick(COLUMNS).kind(), 2);
    Supplier<String> column = () -> make.pick(tables) + "." + make.pick(COLUMNS).name();
    return switch (random.nextInt(9)) {
      case 0 ->
          new Case(
              "SELECT "
                  + (make.oneIn(4) ? "COUNT(*)" : make.some(2, () -> aggregate(tables)))
                  + from,
              false);
      case 1 -> {
        String keys = make.some(2, column);
        yield new Case(
            "SELECT "
                + keys
                + ", "
                + make.some(3, () -> aggregate(tables))
                + from
                + " GROUP BY "
                + keys
                + (make.oneIn(3) ? " HAVING COUNT(*) > 1" : ""),
            false);
      }
      case 2 -> new Case("SELECT DISTINCT " + make.some(2, column) + from, false);
      case 3 -> {
        Kind kind = make.oneIn(2) ? Kind.NUMBER : Kind.TEXT;
        yield new Case(
            "SELECT "
                + make.value(tables, kind, 0)
                + from
                + make.pick(" UNION", " UNION ALL")
                + " SELECT "
                + make.column(kind).name()
                + " FROM "
                + make.table(),
            false);
      }
      case 4 -> new Case("SELECT " + make.some(3, value) + from, false);
      case 5 -> new Case(grouped(), false);
      default -> {
        String ids = tables.stream().map(table -> table + ".id").collect(Collectors.joining(", "));
        String direction = make.pick("", " DESC");
        yield new Case(
            "SELECT "
                + ids
                + from
                + " ORDER BY "
                + (make.oneIn(4)
                    ? ""
                    : make.some(2, () -> column.get() + make.pick(direction, direction, "")) + ", ")
                + ids
                + direction
                + make.pick("", " LIMIT 1", " LIMIT 3", " LIMIT 2, 4")
                + make.pick("", "", " FOR UPDATE", " FOR SHARE SKIP LOCKED"),
            true);
      }
    };
  }

  /** Groups of one table, as an index could give them, and often tested or joined from outside. */
  private String grouped() {
    String key = make.column(make.pick(Kind.NUMBER, Kind.TIME, Kind.EXACT_TEXT)).name();
    String groups =
        "SELECT %s k, %s(%s) m FROM %s g%s GROUP BY %s"
            .formatted(
                key,
                make.pick("MIN", "MAX", "COUNT"),
                make.column(Kind.NUMBER).name(),
                make.table(),
                make.oneIn(2) ? "" : " WHERE " + make.condition(List.of("g"), 1),
                key);
    return switch (random.nextInt(3)) {
      case 0 -> groups;
      case 1 ->
          "SELECT * FROM (%s) s WHERE %s"
              .formatted(groups, make.pick("k IS NULL", "m > 1", "k = k AND m IN (1, 2)"));
      default ->
          "SELECT o.id, s.m FROM %s o %s (%s) s ON s.k = o.%s WHERE %s"
              .formatted(
                  make.table(),
                  make.pick("JOIN", "LEFT JOIN"),
                  groups,
                  key,
                  make.condition(List.of("o"), 1));
    };
  }

  private String aggregate(List<String> tables) {
    return switch (random.nextInt(4)) {
      // Beside a count of all rows, some MySQL releases count NULLs too, so these are sums.
      case 0 -> "SUM(1)";
      case 1 ->
          make.pick("SUM(%s IS NOT NULL)", "COUNT(DISTINCT %s)")
              .formatted(make.value(tables, make.pick(COLUMNS).kind(), 0));
      case 2 ->
          make.pick("MIN(", "MAX(")
              + make.value(tables, make.pick(Kind.NUMBER, Kind.TEXT, Kind.TIME), 0)
              + ")";
      default ->
          make.pick("SUM(", "AVG(", "SUM(DISTINCT ") + make.value(tables, Kind.NUMBER, 0) + ")";
    };
  }

  /** Adds the aliases that it makes to the list. */
  private String from(List<String> aliases, int joins) {
    if (joins == 0) {
      String alias = make.newAlias();
      aliases.add(alias);
      return (make.oneIn(6) ? derivedTable() : make.table()) + " " + alias;
    }
    List<String> left = new ArrayList<>();
    List<String> right = new ArrayList<>();
    int onRight = make.oneIn(3) ? joins - 1 : 0;
    String join =
        from(left, joins - 1 - onRight)
            + make.pick(" JOIN ", " JOIN ", " LEFT JOIN ", " RIGHT JOIN ")
            + from(right, onRight);
    String on = make.equality(make.pick(left), make.pick(right));
    left.addAll(right);
    aliases.addAll(left);
    return "("
        + join
        + " ON "
        + on
        + (make.oneIn(3) ? " AND " + make.condition(left, 1) : "")
        + ")";
  }

  private String derivedTable() {
    if (make.oneIn(4)) {
      return "(SELECT * FROM "
          + make.table()
          + " WHERE id % 2 = 0 UNION ALL SELECT * FROM "
          + make.table()
          + " WHERE id % 2 = 1)";
    }

    return "(SELECT "
        + make.pick("", "", "DISTINCT ")
        + "* FROM "
        + make.table()
        + " v WHERE "
        + make.condition(List.of("v"), 1)
        + make.pick("", "", " ORDER BY id", " ORDER BY id LIMIT 5")
        + ")";
  }

  private String write(String table, String other) {
    // MySQL refuses a write that reads its own table in a subquery.
    String where = make.condition(List.of(table), 2).replace("FROM " + table, "FROM " + other);
    String order =
        " ORDER BY "
            + make.pick("", make.pick(COLUMNS).name() + ", ")
            + "id"
            + make.pick("", " DESC")
            + make.pick("", " LIMIT 2");
    Column column = make.pick(COLUMNS);
    String set =
        make.pick(
            column.name() + " = " + make.storedValue(column), "u = u + 1", "id = id + 1, a = id");
    String join =
        table + make.pick(" JOIN ", " LEFT JOIN ") + other + " ON " + make.equality(table, other);
    return switch (random.nextInt(8)) {
      case 0 ->
          make.pick("INSERT", "INSERT IGNORE", "REPLACE")
              + " INTO "
              + table
              + " VALUES "
              + make.some(3, this::row);
      case 1 ->
          "INSERT INTO "
              + table
              + " VALUES "
              + make.some(3, this::row)
              + " ON DUPLICATE KEY UPDATE a = VALUES(a)";
      case 2 ->
          "INSERT IGNORE INTO "
              + table
              + " SELECT * FROM "
              + other
              + " WHERE "
              + make.condition(List.of(other), 1)
              + " ORDER BY id";
      case 3 -> "DELETE FROM " + table + " WHERE " + where + order;
      case 4 -> "DELETE " + table + " FROM " + join + " WHERE " + where;
      case 5 -> "UPDATE " + join + " SET " + table + ".a = " + table + ".a + 1 WHERE " + where;
      default ->
          make.pick("UPDATE ", "UPDATE IGNORE ")
              + table
              + " SET "
              + set
              + " WHERE "
              + where
              + order;
    };
  }
}
