package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.sql.error.QueryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The limits that the manual's pages on SQL, functions and accounts state, each from both sides.
 * The numbers are written out, so that a changed constant fails here until the page is changed too.
 */
class StatedLimitsTest {
  private static final int MIB = 1 << 20;

  @TempDir static Path folder;
  private static TestDatabase database;
  private static int schemas;

  /**
   * @param script statements, a line each, of which the last has the given size
   */
  record Limit(String what, int largest, int error, IntFunction<String> script) {
    @Override
    public String toString() {
      return what;
    }
  }

  @BeforeAll
  static void open() {
    database = new TestDatabase(folder);
  }

  @AfterAll
  static void close() {
    database.close();
  }

  static Stream<Limit> ofStatements() {
    return Stream.of(
        new Limit("brackets", 100, 1473, n -> "DO " + nest(n, "(", "1", ")")),
        new Limit("levels of operators", 100, 1473, n -> "DO " + join(n, i -> "1", "+")),
        new Limit("levels in a query", 100, 1473, n -> "SELECT " + join(n - 3, i -> "1", "+")),
        new Limit("nested queries", 64, 1436, n -> layered(Collections.nCopies(n - 1, "a"))),
        new Limit("depth of an expression", 1000, 1436, StatedLimitsTest::deepExpression),
        new Limit("parts of an expression", 10_000_000, 1436, n -> layered(doublings(n))),
        new Limit("parts of a statement", 1_000_000, 1436, StatedLimitsTest::manyParts),
        new Limit("tables in a join", 61, 1116, n -> table("a INT") + joinOf(n)),
        new Limit(
            "tables in a statement",
            2000,
            1116,
            n -> table("a INT") + join(n, i -> "SELECT 1 FROM t", " UNION ALL ")),
        new Limit("a select list", 4096, 1117, n -> "SELECT " + list(n, i -> "1")),
        new Limit("columns of a statement", 200_000, 1117, StatedLimitsTest::manyColumns),
        new Limit("an alias", 256, 1059, n -> "SELECT 1 AS " + "a".repeat(n)),
        new Limit(
            "bytes held for a row",
            192 * MIB,
            1301,
            n -> "DO " + list(4, i -> "CAST('' AS BINARY(" + (n + i) / 4 + "))")));
  }

  static Stream<Limit> ofTables() {
    return Stream.of(
        new Limit("columns", 1017, 1117, n -> table(columns(n))),
        new Limit("columns, with a key", 1017, 1117, n -> table(columns(n) + ", PRIMARY KEY (c0)")),
        new Limit(
            "added columns", 1017, 1117, n -> table(columns(n - 1)) + "ALTER TABLE t ADD last INT"),
        new Limit("indexes", 64, 1069, n -> table("a INT" + ", KEY (a)".repeat(n))),
        new Limit(
            "indexes, with a primary key",
            64,
            1069,
            n -> table("a INT" + ", KEY (a)".repeat(n - 1)) + "ALTER TABLE t ADD PRIMARY KEY (a)"),
        new Limit(
            "parts of an index",
            16,
            1070,
            n -> table(columns(n) + ", KEY (" + list(n, i -> "c" + i) + ")")),
        new Limit("bytes of an index", 3072, 1071, n -> table("a VARBINARY(" + n + "), KEY (a)")),
        new Limit(
            "checks and foreign keys",
            4096,
            1069,
            n ->
                table(
                    "a INT PRIMARY KEY REFERENCES t (a), "
                        + list(n - 1, i -> "CONSTRAINT c" + i + " CHECK (1)"))),
        new Limit(
            "elements of an indexed array",
            10_000,
            3905,
            n ->
                table("j JSON, KEY ((CAST(j AS SIGNED ARRAY)))")
                    + ("INSERT INTO t VALUES ('[" + list(n, i -> "1") + "]')")),
        new Limit("a name", 64, 1059, n -> table("`" + "😀".repeat(n) + "` INT")),
        new Limit("labels of an ENUM", 65_535, 3504, n -> table("a ENUM(" + labels(n) + ")")),
        new Limit("labels of a SET", 64, 1097, n -> table("a SET(" + labels(n) + ")")),
        new Limit("a label", 255, 3505, n -> table("a ENUM('" + "x".repeat(n) + "')")),
        new Limit("cascades", 15, 3008, StatedLimitsTest::cascades));
  }

  static Stream<Limit> ofSessions() {
    return Stream.of(
        new Limit("calls inside a call", 16, 1456, StatedLimitsTest::nestedCalls),
        new Limit(
            "result sets",
            256,
            1226,
            n -> "CREATE PROCEDURE p() BEGIN " + "SELECT 1; ".repeat(n) + "END\nCALL p"),
        new Limit("named locks", 1000, 1226, n -> "DO " + list(n, i -> "GET_LOCK(" + i + ", 0)")),
        new Limit("a lock's name", 64, 3057, n -> "DO IS_FREE_LOCK(SPACE(" + n + "))"),
        new Limit(
            "user variables",
            10_000,
            1226,
            n ->
                join(
                    4,
                    part -> "SET " + list((n + part) / 4, i -> "@v" + part + "_" + i + " = 1"),
                    "\n")),
        // A variable counts 192 bytes, its name and its value.
        new Limit(
            "user variables' bytes",
            16 * MIB,
            1226,
            n -> "SET @" + "v".repeat(1000) + " = CAST('' AS BINARY(" + (n - 1192) + "))"),
        new Limit("a user's name", 32, 1470, n -> "CREATE USER " + "u".repeat(n)),
        new Limit("a host", 255, 1470, n -> "CREATE USER u@" + "h".repeat(n)),
        new Limit(
            "a password", 256, 1470, n -> "CREATE USER p IDENTIFIED BY '" + "x".repeat(n) + "'"));
  }

  static Stream<Limit> ofValues() {
    return Stream.of(
        new Limit("a string", 64 * MIB, 1301, n -> "DO SPACE(" + n + ")"),
        new Limit("a padded cast", 64 * MIB, 1439, n -> "DO CAST('' AS BINARY(" + n + "))"),
        // Two brackets, two quotes and a comma.
        new Limit("a document", 64 * MIB, 1301, n -> "DO JSON_ARRAY(SPACE(" + (n - 5) + "))"),
        new Limit("nested arrays", 100, 3157, n -> storing(nest(n, "[", "", "]"))),
        new Limit("nested objects", 100, 3157, n -> storing(nest(n, "{\"a\":", "1", "}"))),
        new Limit("a path", 200, 3157, n -> "DO JSON_EXTRACT('1', '$" + ".a".repeat(n) + "')"),
        new Limit("a member's name", 50_000, 3140, n -> storing("{\"" + "a".repeat(n) + "\":1}")),
        new Limit("digits of a number", 1000, 3140, n -> storing("[1." + "1".repeat(n - 1) + "]")),
        new Limit("a pattern's length", 4000, 3700, n -> matching("[" + "a".repeat(n - 2) + "]")),
        new Limit("a pattern's steps", 16_000, 3700, n -> matching("a{" + (n - 1) + "}")),
        new Limit("a pattern's groups", 100, 3700, n -> matching(nest(n, "(", "a", ")"))),
        new Limit("nested schemas", 400, 5182, StatedLimitsTest::nestedSchemas),
        // The document counts four bytes.
        new Limit("keywords of a validation", 100_400, 5182, StatedLimitsTest::manyKeywords),
        new Limit(
            "failures in a validation",
            100_000,
            5182,
            n ->
                validating(
                    "{'not': {'items': {'type': 'string'}}}",
                    "[" + list(n, i -> "1") + ", \"last\"]")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"ofStatements", "ofTables", "ofSessions", "ofValues"})
  void theLargestPassesAndOneMoreFails(Limit limit) {
    assertThat(errorOf(limit.script.apply(limit.largest + 1)))
        .as("past " + limit)
        .isEqualTo(limit.error);
    assertThat(errorOf(limit.script.apply(limit.largest))).as("at " + limit).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "SELECT, 1 / 0",
    "DROP TABLE IF EXISTS, absent",
    "DROP USER IF EXISTS, absent",
    "SET, innodb_lock_wait_timeout = 0"
  })
  void onlyTheFirstWarningsAreKept(String start, String item) {
    try (TestDatabase.Client client = database.connect()) {
      for (int count : new int[] {1024, 1025}) {
        assertThat(client.run(start + " " + list(count, i -> item)).warnings().size())
            .isEqualTo(1024);
      }
    }
  }

  /** The error of the last statement, or 0, in a new session and schema. */
  private static int errorOf(String script) {
    List<String> statements = script.lines().toList();
    try (TestDatabase.Client client = database.connect("root", "")) {
      client.run("CREATE DATABASE s" + ++schemas);
      client.run("USE s" + schemas);
      statements.subList(0, statements.size() - 1).forEach(client::run);
      try {
        client.run(statements.get(statements.size() - 1));
        return 0;
      } catch (QueryException refusal) {
        return refusal.code().number();
      }
    }
  }

  /** A query through a common table for each expression, in which {@code a} is the one before. */
  private static String layered(List<String> expressions) {
    return table("a INT")
        + "WITH c0 AS (SELECT a FROM t)"
        + join(
            expressions.size(),
            i -> ", c" + (i + 1) + " AS (SELECT " + expressions.get(i) + " a FROM c" + i + ")",
            "")
        + (" SELECT a FROM c" + expressions.size());
  }

  private static String deepExpression(int depth) {
    int operators = depth - 1;
    List<String> layers =
        new ArrayList<>(Collections.nCopies(operators / 50, "a" + "+1".repeat(50)));
    layers.add("a" + "+1".repeat(operators % 50));
    return layered(layers);
  }

  /** Layers that come to so many parts. Each has the one before twice. */
  private static List<String> doublings(int parts) {
    if (parts <= 2) {
      return List.of(parts == 1 ? "a" : "ABS(a)");
    }
    List<String> layers = new ArrayList<>(doublings((parts - 1) / 2));
    layers.add(parts % 2 == 1 ? "COALESCE(a, a)" : "COALESCE(a, a, 1)");
    return layers;
  }

  /** Each mention has the common table's call and 9,998 arguments, and its own select list. */
  private static String manyParts(int parts) {
    return table("a INT")
        + ("WITH c AS (SELECT COALESCE(" + list(9998, i -> "1") + ") a FROM t) ")
        + "SELECT 1 FROM c UNION ALL ".repeat(99)
        + ("SELECT COALESCE(" + list(parts - 990_001, i -> "1") + ")");
  }

  /** A table takes two more than its columns, and the union one. */
  private static String manyColumns(int columns) {
    return table(columns(998) + ", PRIMARY KEY (c0)")
        + ("CREATE TABLE rest (" + columns(columns - 199_003) + ", PRIMARY KEY (c0))\n")
        + "SELECT 1 FROM t UNION ALL ".repeat(199)
        + "SELECT 1 FROM rest";
  }

  private static String cascades(int depth) {
    return table("id INT PRIMARY KEY, up INT REFERENCES t (id) ON DELETE CASCADE")
        + ("INSERT INTO t VALUES (0, NULL), " + list(depth, i -> "(" + (i + 1) + ", " + i + ")"))
        + "\nDELETE FROM t WHERE id = 0";
  }

  private static String nestedCalls(int depth) {
    return "CREATE PROCEDURE p0() DO 1\n"
        + join(depth, i -> "CREATE PROCEDURE p" + (i + 1) + "() CALL p" + i + "\n", "")
        + ("CALL p" + depth);
  }

  /** The root refers to the first of a chain of definitions. */
  private static String nestedSchemas(int depth) {
    return validating(
        "{'$ref': '#/definitions/d0', 'definitions': {"
            + list(depth - 2, i -> "'d" + i + "': {'$ref': '#/definitions/d" + (i + 1) + "'}")
            + (", 'd" + (depth - 2) + "': {'minimum': 0}}}"),
        "1");
  }

  /** The root has two. Each reference comes to 300 keywords: itself, an allOf and 298 minimums. */
  private static String manyKeywords(int keywords) {
    String minimum = "{'minimum': 0}";
    return validating(
        ("{'definitions': {'d': {'allOf': [" + list(298, i -> minimum) + "]}}, 'allOf': [")
            + list((keywords - 2) / 300, i -> "{'$ref': '#/definitions/d'}")
            + (", " + minimum).repeat((keywords - 2) % 300)
            + "]}",
        "1");
  }

  private static String validating(String schema, String document) {
    return "DO JSON_SCHEMA_VALID('" + schema.replace('\'', '"') + "', '" + document + "')";
  }

  private static String storing(String json) {
    return table("j JSON") + "INSERT INTO t VALUES ('" + json + "')";
  }

  private static String matching(String pattern) {
    return "DO 'a' REGEXP '" + pattern + "'";
  }

  private static String joinOf(int tables) {
    return "SELECT 1 FROM " + list(tables, i -> "t t" + i);
  }

  private static String table(String elements) {
    return "CREATE TABLE t (" + elements + ")\n";
  }

  private static String columns(int count) {
    return list(count, i -> "c" + i + " INT");
  }

  private static String labels(int count) {
    return list(count, i -> "'" + i + "'");
  }

  private static String nest(int depth, String open, String core, String close) {
    return open.repeat(depth) + core + close.repeat(depth);
  }

  private static String list(int count, IntFunction<String> item) {
    return join(count, item, ", ");
  }

  private static String join(int count, IntFunction<String> item, String separator) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }
}
