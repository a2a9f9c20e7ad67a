package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.ddl.DocumentCollections;
import io.rowlock.query.ddl.DocumentCollections.Field;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.value.SqlType;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The planner's choices, as EXPLAIN shows them. */
class PlanTest {
  @TempDir static Path folder;
  private static TestDatabase database;
  private static TestDatabase.Client client;

  @BeforeAll
  static void open() {
    database = new TestDatabase(folder);
    client = database.connect();
    client.run(
        "CREATE TABLE t (id INT PRIMARY KEY, a INT, b INT, c INT, u INT UNIQUE, s VARCHAR(20), j JSON, KEY ab (a, b DESC), KEY (s), KEY lower ((LOWER(s))))");
    client.run("CREATE TABLE o (id INT PRIMARY KEY, t INT, v INT, KEY (t))");
    client.run(
        "INSERT INTO t (id, a, b, c, u, s) VALUES "
            + rows(
                2000, i -> "%d, %d, %d, %d, %d, 's%d'".formatted(i, i % 100, i % 7, i % 5, i, i)));
    client.run("INSERT INTO o VALUES " + rows(200, i -> "%d, %d, %d".formatted(i, i * 7, i % 10)));
    client.run("CREATE VIEW v AS SELECT id, a, c FROM t ORDER BY id DESC");
    ObjectName docs = new ObjectName("test", "docs");
    TestDatabase.join(
        client.call(
            session ->
                DocumentCollections.create(session.invocation(List.of()), docs, null, false)));
    index(
        docs,
        "email",
        true,
        new Field(JsonPath.parse("$.email"), SqlType.LONGTEXT, 40, false, false));
    index(
        docs,
        "queue",
        false,
        new Field(JsonPath.parse("$.state"), SqlType.LONGTEXT, 10, false, false),
        new Field(JsonPath.parse("$.rank"), SqlType.BIGINT, 0, false, false));
    index(docs, "age", false, new Field(JsonPath.parse("$.age"), SqlType.BIGINT, 0, false, false));
    index(
        docs,
        "tags",
        false,
        new Field(JsonPath.parse("$.tags"), SqlType.varchar(10), 0, false, true));
    client.run(
        """
        INSERT INTO docs (doc) VALUES
          ('{"_id": "a", "age": 3, "email": "a@x", "state": "new", "rank": 2, "tags": ["p", "q"]}'),
          ('{"_id": "b", "age": "4", "state": "new", "rank": 1, "tags": ["q"]}'),
          ('{"_id": "c", "age": 9, "state": "old", "rank": 1}')""");
  }

  @AfterAll
  static void close() {
    database.close();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
      SELECT * FROM t WHERE id = 1 # t const PRIMARY
      SELECT * FROM t WHERE id IN (1, 2) OR id = 3 # t const PRIMARY
      SELECT * FROM t WHERE u = 1 AND a = 1 # t const u
      SELECT * FROM t WHERE a IN (1, 2) AND b > 3 # t range ab
      SELECT * FROM t WHERE (a, b) IN ((1, 2), (3, 4)) # t ref ab
      SELECT * FROM t WHERE a IS NULL # t ref ab
      SELECT * FROM t WHERE c = 1 # t ALL
      SELECT /*+ NO_INDEX(t) */ * FROM t WHERE a = 1 # t ALL
      SELECT /*+ INDEX(t ab) */ * FROM t WHERE u = 1 AND a = 1 # t ref ab
      SELECT /*+ JOIN_ORDER(t, o) */ * FROM o JOIN t ON t.id = o.t WHERE o.id = 1 # t ALL | o const PRIMARY hashed
      SELECT /*+ JOIN_SUFFIX(o) */ * FROM o JOIN t ON t.id = o.t WHERE o.id = 1 # t ALL | o const PRIMARY hashed
      SELECT STRAIGHT_JOIN * FROM t JOIN o ON t.id = o.t WHERE o.id = 1 # t ALL | o const PRIMARY hashed
      SELECT * FROM t STRAIGHT_JOIN o ON t.id = o.t WHERE o.id = 1 # t ALL | o const PRIMARY hashed
      SELECT /*+ JOIN_PREFIX(t) */ * FROM o LEFT JOIN t ON t.id = o.t WHERE o.id = 1 # o const PRIMARY | t const PRIMARY
      SELECT RANK() OVER (PARTITION BY a ORDER BY b DESC) FROM t # t index ab
      SELECT * FROM (SELECT a, RANK() OVER (PARTITION BY a ORDER BY b DESC) FROM t) r WHERE a = 1 # t ref ab
      SELECT id FROM t WHERE b = 1 # t range ab
      SELECT * FROM t IGNORE INDEX (ab) WHERE a = 1 # t ALL
      SELECT * FROM t WHERE s LIKE 'abc%' # t range s
      SELECT * FROM t WHERE s LIKE '%abc' # t ALL
      SELECT * FROM t WHERE s = 5 # t ALL
      SELECT * FROM t WHERE LOWER(s) = 'x' # t ref lower
      SELECT * FROM t WHERE a = 1 ORDER BY b DESC, id LIMIT 5 # t ref ab
      SELECT * FROM t ORDER BY a DESC, b LIMIT 5 # t index ab
      SELECT * FROM t ORDER BY a, b LIMIT 5 # t ALL sorted
      SELECT * FROM t WHERE c = 1 ORDER BY c, a LIMIT 5 # t index ab
      SELECT * FROM t WHERE b = 1 ORDER BY a, id LIMIT 5 # t range ab
      SELECT MAX(u) FROM t # t range u
      SELECT * FROM v WHERE id > 5 LIMIT 1 # t range PRIMARY
      SELECT * FROM o JOIN t ON t.id = o.t WHERE t.u = 1 # t const u | o ref t
      SELECT * FROM t LEFT JOIN o ON o.t = t.id WHERE o.id = 1 # o const PRIMARY | t const PRIMARY
      SELECT * FROM o LEFT JOIN v ON v.id = o.t # o ALL | t const PRIMARY
      SELECT * FROM t JOIN o ON o.v = t.c # t ALL | o ALL hashed
      SELECT * FROM t JOIN o ON o.t = t.id ORDER BY t.id, o.v # o ALL sorted | t const PRIMARY
      SELECT * FROM t WHERE c IN (SELECT id FROM o WHERE o.v = t.b) # t ALL | o ALL hashed
      SELECT * FROM o WHERE EXISTS (SELECT 1 FROM t WHERE t.id = o.t) # o ALL | t const PRIMARY
      UPDATE t SET c = 1 WHERE id IN (SELECT t FROM o WHERE id = 1) # o const PRIMARY | t const PRIMARY
      UPDATE t JOIN o ON o.t = t.id SET c = v WHERE o.id = 1 # o const PRIMARY | t const PRIMARY
      DELETE o FROM o JOIN t ON o.t = t.id WHERE t.a = 1 # t ref ab | o ref t
      INSERT INTO o SELECT id, a, b FROM t WHERE a = 1 # o ALL | t ref ab
      """)
  void readsTablesThrough(String sql, String plan) {
    assertThat(planOf(sql)).isEqualTo(plan);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
      doc->'$._id' = 'b' # docs const PRIMARY # b
      doc->'$.email' = 'a@x' # docs const email # a
      doc->>'$.email' LIKE 'a@%' # docs range email # a
      doc->'$.state' = 'new' ORDER BY doc->'$.rank' LIMIT 2 # docs ref queue # b | a
      doc->'$.age' = 9 # docs ref age # c
      doc->>'$.age' BETWEEN 2 AND 5 # docs range age # a | b
      doc->>'$.age' >= 4 # docs range age # c | b
      doc->>'$.age' IN (4, 9) # docs ref age # c | b
      JSON_CONTAINS(doc->'$.tags', '"q"') # docs ref tags # a | b
      JSON_OVERLAPS(doc->'$.tags', '["p", "q"]') # docs ref tags # a | b
      """)
  void readsACollectionThrough(String condition, String plan, String ids) {
    assertThat(planOf("SELECT doc FROM docs WHERE " + condition)).isEqualTo(plan);
    assertThat(client.query("SELECT _id FROM docs WHERE " + condition)).isEqualTo(ids);
  }

  private static String rows(int count, IntFunction<String> values) {
    return IntStream.range(0, count).mapToObj(values).collect(Collectors.joining("), (", "(", ")"));
  }

  private static String planOf(String sql) {
    return client.run("EXPLAIN " + sql).rowSets().get(0).stream()
        .map(
            row ->
                row[2].text()
                    + " "
                    + row[3].text()
                    + (row[4].isNull() ? "" : " " + row[4].text())
                    + (row[5].text().contains("filesort") ? " sorted" : "")
                    + (row[5].text().contains("hash join") ? " hashed" : ""))
        .collect(Collectors.joining(" | "));
  }

  private static void index(ObjectName collection, String name, boolean unique, Field... fields) {
    TestDatabase.join(
        client.call(
            session ->
                DocumentCollections.createIndex(
                    session.invocation(List.of()), collection, name, unique, List.of(fields))));
  }
}
