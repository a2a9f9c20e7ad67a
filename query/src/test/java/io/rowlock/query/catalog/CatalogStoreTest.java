package io.rowlock.query.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import io.rowlock.engine.store.Change;
import io.rowlock.query.database.TestDatabase;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.value.Collation;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The catalog follows the store's commits, at a cost that its size does not change. */
class CatalogStoreTest {
  @TempDir Path folder;

  @Test
  void afterAnyChangesItIsWhatAFreshReadGives() {
    try (TestDatabase database = new TestDatabase(folder)) {
      TestDatabase.Client client = database.connect();
      client.run("SET foreign_key_checks = 0");
      // It sees nothing of the statements but their commits, and skips most versions.
      CatalogStore follower = new CatalogStore(database.store(), 0);
      List<String> names = List.of("a", "A", "b", "c");
      List<String> statements =
          List.of(
              "CREATE TABLE %1$s (id INT PRIMARY KEY, up INT, FOREIGN KEY (up) REFERENCES %2$s (id))",
              "CREATE TABLE %1$s (id INT PRIMARY KEY)",
              "CREATE VIEW %1$s AS SELECT 1",
              "CREATE INDEX %2$s ON %1$s (id)",
              "RENAME TABLE %1$s TO %2$s",
              "RENAME TABLE %1$s TO spare, %2$s TO %1$s, spare TO %2$s",
              "TRUNCATE %1$s",
              "DROP TABLE %1$s",
              "DROP VIEW %1$s");
      Random random = new Random(1);
      int changes = 0;
      while (changes < 200) {
        String statement =
            statements
                .get(random.nextInt(statements.size()))
                .formatted(names.get(random.nextInt(4)), names.get(random.nextInt(4)));
        boolean ran = client.start(statement).handle((result, failure) -> failure == null).join();
        if (ran && ++changes % 3 == 0) {
          assertThat(describe(follower.current(), names))
              .as(statement)
              .isEqualTo(describe(new CatalogStore(database.store(), 0).current(), names));
        }
      }
    }
  }

  @Test
  void readingAChangeAllocatesLittleMoreAmongAHundredTimesTheEntries() {
    try (TestDatabase database = new TestDatabase(folder)) {
      CatalogStore catalogs = new CatalogStore(database.store(), 0);
      addSchemas(database, 0, 50);
      long amongFew = bytesToReadOneMore(database, catalogs, 50);
      addSchemas(database, 100, 5000);

      assertThat(bytesToReadOneMore(database, catalogs, 5000)).isLessThan(3 * amongFew);
    }
  }

  @Test
  void aFullCatalogOpensAndCanBeEmptiedButDoesNotGrow() {
    AtomicLong limit = new AtomicLong(20_000);
    try (TestDatabase database =
        new TestDatabase(folder, options -> options.withCatalogBytes(limit.get()))) {
      TestDatabase.Client first = database.connect();
      for (String table : List.of("a", "b", "c")) {
        first.run("CREATE TABLE " + table + " (id INT PRIMARY KEY, v INT, KEY k (v))");
      }
      assertThatThrownBy(() -> first.run("CREATE TABLE d LIKE a"))
          .hasMessageStartingWith("The catalog is full: definitions may take 20000 bytes");
      first.run("DROP TABLE c");
      first.run("CREATE TABLE d LIKE a");

      limit.set(1);
      database.restart();
      TestDatabase.Client client = database.connect();
      for (String growth :
          List.of(
              "CREATE SCHEMA s",
              "CREATE VIEW v AS SELECT 1",
              "CREATE PROCEDURE p() SELECT 1",
              "ALTER TABLE a ADD w INT")) {
        assertThatThrownBy(() -> client.run(growth)).hasMessageStartingWith("The catalog is full");
      }
      List.of(
              "INSERT INTO a VALUES (1, 1)",
              "TRUNCATE a",
              "DROP INDEX k ON a",
              "ALTER TABLE a DROP v",
              "DROP TABLE b")
          .forEach(client::run);
      assertThat(client.query("SHOW TABLES")).isEqualTo("a | d");
    }
  }

  private static List<Object> describe(Catalog catalog, List<String> names) {
    List<Object> facts =
        new ArrayList<>(List.of(catalog.version(), catalog.heapBytes(), catalog.relations()));
    catalog.tables().forEach(table -> facts.add(catalog.definedAt(table)));
    for (String name : names) {
      facts.add(catalog.referencesTo(new ObjectName("test", name)));
      facts.add(catalog.tablesWithIndex(name));
      facts.add(
          catalog.resolve(
              new QualifiedName(null, new Name(name.toUpperCase(Locale.ROOT), false)), "test"));
    }
    return facts;
  }

  private static void addSchemas(TestDatabase database, int from, int until) {
    List<Change> rows =
        IntStream.range(from, until)
            .mapToObj(i -> new SchemaDefinition("s" + i, Collation.UTF8MB4_0900_BIN))
            .<Change>map(
                schema ->
                    new Change.Put(
                        SystemTrees.CATALOG,
                        CatalogCodec.keyOf(schema),
                        CatalogCodec.encode(schema)))
            .toList();
    database.store().commitLog().submit(rows).join();
  }

  /** The least of several tries, which leaves out the first reading and the loading of classes. */
  private static long bytesToReadOneMore(TestDatabase database, CatalogStore catalogs, int next) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int i = next; i < next + 5; i++) {
      addSchemas(database, i, i + 1);
      long before = threads.getCurrentThreadAllocatedBytes();
      SchemaDefinition found = catalogs.current().schema(new Name("S" + i, false));
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
      assertThat(found).isNotNull();
    }
    return least;
  }
}
