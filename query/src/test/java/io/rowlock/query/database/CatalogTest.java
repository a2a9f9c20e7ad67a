package io.rowlock.query.database;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.Validation;
import io.rowlock.query.ddl.Definitions;
import io.rowlock.query.ddl.DocumentCollections;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.StatementText;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the catalog keeps, beyond what a golden script can see. */
class CatalogTest {
  @TempDir Path folder;
  private TestDatabase database;
  private TestDatabase.Client client;

  @BeforeEach
  void open() {
    database = new TestDatabase(folder);
    client = database.connect();
  }

  @AfterEach
  void close() {
    database.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(a INT, `b``c` BIGINT UNSIGNED ZEROFILL NOT NULL DEFAULT 5 COMMENT 'it''s \\\\', f BOOLEAN DEFAULT TRUE)",
        "(id SERIAL, d DECIMAL(9,3) DEFAULT -1.5, f FLOAT(5,2), g DOUBLE DEFAULT 1e10, b BIT(3) DEFAULT b'101', y YEAR) AUTO_INCREMENT = 7 COMMENT 'x'",
        "(c CHAR(3) BINARY, v VARCHAR(9) CHARACTER SET latin1 DEFAULT 'é', t MEDIUMTEXT DEFAULT ('x'), w VARBINARY(3) DEFAULT x'00ff', e ENUM('a''b','c') DEFAULT 'c', s SET('x','y'), PRIMARY KEY (c, w DESC), KEY k (t(5)) COMMENT 'k' INVISIBLE) COLLATE utf8mb4_general_ci",
        "(a TIMESTAMP(3) NULL DEFAULT CURRENT_TIMESTAMP(3) ON UPDATE CURRENT_TIMESTAMP(3), b DATE DEFAULT (CURDATE()), c DATE DEFAULT (NOW()), t TIME(2) DEFAULT '1:02:03')",
        "(j JSON DEFAULT (JSON_ARRAY()), n INT AS (j->'$.n') STORED NOT NULL, m TEXT AS (j->>'$.m'), UNIQUE ((n + 1) DESC), KEY ((CAST(j->'$.t' AS CHAR(5) ARRAY))), KEY ((CAST(j->'$.u' AS UNSIGNED ARRAY))))",
        "(id INT PRIMARY KEY, up INT CHECK (up > 0) NOT ENFORCED, CONSTRAINT c CHECK (id <> 7), FOREIGN KEY (up) REFERENCES t (id) ON DELETE SET NULL ON UPDATE RESTRICT)"
      })
  void showCreateTableMakesTheSameTableAgain(String definition) {
    client.run("CREATE TABLE t " + definition);
    TableDefinition first = table();
    String shown = showCreateTable();
    client.run("DROP TABLE t");
    client.run(shown);
    database.restart();
    client = database.connect();

    assertThat(showCreateTable()).isEqualTo(shown);
    assertThat(table())
        .usingRecursiveComparison()
        .withEqualsForType(Object::equals, SqlType.class)
        .withEqualsForType(Object::equals, Collation.class)
        // A constant default comes back as a string, and the text above has compared it.
        .ignoringFields("id", "indexes.tree", "columns.defaultValue")
        .ignoringCollectionOrderInFields("checks")
        .isEqualTo(first);
  }

  @Test
  void forceRebuildsAnIndexOfAnotherCollationVersion() {
    client.run("CREATE TABLE t (s VARCHAR(9) PRIMARY KEY)");
    client.run("INSERT INTO t VALUES ('a'), ('b')");
    IndexDefinition key = table().primaryKey();
    TableDefinition aged =
        table()
            .withIndexes(
                List.of(
                    new IndexDefinition(
                        key.name(), key.tree(), true, key.parts(), true, "", "icu-1.0")));
    TestDatabase.join(
        client.call(
            session ->
                Definitions.run(
                    session.invocation(List.of()),
                    change -> {
                      change.find(aged.name());
                      database.opened().tables().catalogs().put(change.attempt(), aged);
                    })));

    assertThatThrownBy(() -> client.run("SELECT * FROM t WHERE s = 'B'"))
        .hasMessageContaining("ALTER TABLE ... FORCE");
    client.run("ALTER TABLE t FORCE");
    assertThat(client.query("SELECT * FROM t WHERE s = 'B'")).isEqualTo("b");
  }

  @Test
  void aDefinitionThatWouldNotReadBackIsNotStored() {
    // A schema is stored as JSON text, where a name cannot be as long as it can in a tree.
    Validation validation =
        new Validation(JsonObject.EMPTY.with("n".repeat(60_000), JsonValue.TRUE), false);
    ObjectName name = new ObjectName("test", "c");
    assertThatThrownBy(
            () ->
                TestDatabase.join(
                    client.call(
                        session ->
                            DocumentCollections.create(
                                session.invocation(List.of()), name, validation, false))))
        .hasMessageContaining("A name has more than");
    client.run("CREATE TABLE t (a INT)");
    assertThat(client.query("SHOW TABLES")).isEqualTo("t");
  }

  @Test
  void noFileHoldsAPasswordInClear() throws IOException {
    client.run(
        "CREATE USER findable IDENTIFIED BY 'hunter-one', b IDENTIFIED WITH mysql_native_password BY 'hunter-two'");
    client.run("SET PASSWORD FOR findable = 'hunter-three'");
    database.connect("findable", "hunter-three");
    StringBuilder stored = new StringBuilder();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        stored.append(Files.readString(file, ISO_8859_1));
      }
    }
    assertThat(stored.indexOf("findable")).isNotNegative();
    assertThat(stored.indexOf("hunter")).isNegative();
  }

  @Test
  void aGrantAppliesAtOnceToThoseWhoAreLoggedIn() {
    client.run("CREATE TABLE t (a INT)");
    client.run("CREATE USER ann");
    TestDatabase.Client ann = database.connect("ann", "");
    client.run("GRANT SELECT ON *.* TO ann");
    assertThat(ann.query("SELECT COUNT(*) FROM test.t")).isEqualTo("0");
    client.run("REVOKE SELECT ON *.* FROM ann");
    assertThatThrownBy(() -> ann.run("SELECT COUNT(*) FROM test.t"))
        .hasMessageStartingWith("SELECT command denied");
  }

  @Test
  void onlyPersistedVariablesSurviveARestart() {
    client.run(
        "SET PERSIST sql_select_limit = DEFAULT, group_concat_max_len = 99, GLOBAL max_connections = 7");
    database.restart();
    assertThat(
            database
                .connect()
                .query("SELECT @@sql_select_limit, @@group_concat_max_len, @@max_connections = 7"))
        .isEqualTo("18446744073709551615, 99, 0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "s = DATABASE() AND n = 'b'; test.b; test.b",
        "'a' = n; null.a; test.a, other.a",
        "s = 'test' AND n LIKE 'a%'; test.null; test.a",
        "(s = 'other' AND n = 'a') OR n = 'b'; null.null; test.b, other.a",
        "n COLLATE utf8mb3_general_ci = 'B'; null.null; test.b"
      })
  void aSystemTableComputesOnlyWhatTheConditionsOnNamesAllow(
      String condition, String lookedUp, String computed) {
    List<String> asked = new ArrayList<>();
    SqlType name = SqlType.varchar(64, Collation.named("utf8mb3_bin"));
    SystemTable table =
        new SystemTable(
            List.of(ColumnDefinition.of("s", name, false), ColumnDefinition.of("n", name, false)),
            0,
            1,
            filter -> {
              asked.add(filter.schema() + "." + filter.name());
              asked.add(
                  Stream.of(
                          new ObjectName("test", "a"),
                          new ObjectName("test", "b"),
                          new ObjectName("other", "a"))
                      .filter(filter::allows)
                      .map(ObjectName::toString)
                      .collect(Collectors.joining(", ")));
              return Stream.empty();
            });
    Query.Select query =
        (Query.Select) Parser.parse("SELECT 1 WHERE " + condition, Syntax.MYSQL).statement();

    TestDatabase.join(
        client.call(
            session ->
                session
                    .run(
                        new StatementText(query, List.of()),
                        false,
                        (invocation, statement) -> invocation.select(table, query.where(), null))
                    .thenCompose(result -> result.rowSets().get(0).fetchAll())));

    assertThat(asked).containsExactly(lookedUp, computed);
  }

  private TableDefinition table() {
    return (TableDefinition) database.opened().catalog().require(new ObjectName("test", "t"));
  }

  private String showCreateTable() {
    return client.run("SHOW CREATE TABLE t").rowSets().get(0).get(0)[1].text();
  }
}
