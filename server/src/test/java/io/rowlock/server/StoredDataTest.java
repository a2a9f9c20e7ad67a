package io.rowlock.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.Duration;
import org.apache.ignite.Ignition;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.cache.CacheAtomicityMode;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.client.ClientCacheConfiguration;
import org.apache.ignite.client.ClientCollectionConfiguration;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.configuration.ClientConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Everything that a data folder can hold. {@code format-1.zip} is what {@link #fill} left in that
 * format. It is never made again: every later release must read it.
 */
class StoredDataTest {
  private static final UUID KEY = new UUID(1, 2);
  private static final String SCHEMA =
      """
      CREATE DATABASE shop
      USE shop
      CREATE TABLE kinds (id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, name VARCHAR(20) NOT NULL UNIQUE, \
        price DECIMAL(10,2) DEFAULT 1.50 CHECK (price >= 0), twice DECIMAL(11,2) AS (price * 2), \
        weight DOUBLE, bits BIT(5), size ENUM('s','m'), tags SET('a','b'), born DATE, \
        seen DATETIME(3), stamp TIMESTAMP NULL, took TIME, raw BLOB, extra JSON, KEY (price DESC, born))
      CREATE TABLE notes (kind INT UNSIGNED, body LONGTEXT, \
        FOREIGN KEY (kind) REFERENCES kinds (id) ON DELETE CASCADE)
      INSERT INTO kinds VALUES (NULL, 'Ébène', 2.25, DEFAULT, 0.5, 5, 'm', 'a,b', '2020-02-29', \
        '2021-01-02 03:04:05.678', FROM_UNIXTIME(1000000000), '-01:02:03', x'00ff', '{"a": [1, 2.5, null]}')
      INSERT INTO kinds (name) VALUES ('plain'), ('gone')
      DELETE FROM kinds WHERE name = 'gone'
      INSERT INTO notes VALUES (1, REPEAT('x', 100000)), (2, 'short')
      CREATE VIEW cheap AS SELECT name FROM kinds WHERE price < 2
      CREATE PROCEDURE priced (IN wanted INT) SELECT price FROM kinds WHERE id = wanted
      CREATE USER reader IDENTIFIED BY 'example'
      GRANT SELECT ON shop.cheap TO reader
      """;

  @Test
  void folderOfFormatOneOpensWhole() {
    try (TestServer server = TestServer.startOn(data -> unpack("/format-1.zip", data))) {
      check(server);
    }
  }

  /**
   * {@code format-1-keys.zip} has the schema {@code old}, in latin1, whose indexes hold dates and
   * text in the orders of that format. It is never made again.
   */
  @Test
  void keysOfFormatOneKeepTheirOrder() {
    try (TestServer server = TestServer.startOn(data -> unpack("/format-1-keys.zip", data))) {
      Session sql = new SessionFactory().getSession(server.xUrl() + "/old");
      checkFormerCollations(sql);
      checkFormerDates(sql);
      sql.close();
    }
  }

  /**
   * In {@code format-1-expressions.zip}, the key of crème is crme, as that format's expressions
   * made it.
   */
  @Test
  void anIndexOnAnExpressionThatWasCorrectedIsRebuiltAtTheStart() {
    try (TestServer server =
        TestServer.startOn(data -> unpack("/format-1-expressions.zip", data))) {
      Session sql = new SessionFactory().getSession(server.xUrl() + "/old");
      assertThat(text(sql, "SELECT name FROM dish FORCE INDEX (slug) WHERE slug = 'crème'"))
          .isEqualTo("crème!");
      assertThat(text(sql, "SELECT CONCAT(stock) FROM dish WHERE stock = 0")).isEqualTo("0");
      sql.sql("DELETE FROM dish").execute();
      sql.sql("INSERT INTO dish (id, name) VALUES (2, 'crme')").execute();
      sql.close();
    }
  }

  private static void checkFormerCollations(Session sql) {
    assertThat(text(sql, "SELECT w FROM words WHERE w = 'apfel'")).isEqualTo("Äpfel");
    assertThat(text(sql, "SELECT w FROM words WHERE r = 'мои'")).isEqualTo("Äpfel");
    assertThat(text(sql, "SELECT w FROM words WHERE u = 'soren'")).isEqualTo("Äpfel");

    sql.sql(
            "CREATE TABLE uses (w VARCHAR(9) CHARSET latin1, FOREIGN KEY (w) REFERENCES words (w) ON DELETE CASCADE)")
        .execute();
    sql.sql("INSERT INTO uses VALUES ('apfel'), ('y')").execute();
    sql.sql("ALTER TABLE words MODIFY w VARCHAR(20) CHARSET latin1 NOT NULL").execute();
    sql.sql("DELETE FROM words WHERE w = 'Äpfel'").execute();
    assertThat(text(sql, "SELECT GROUP_CONCAT(w) FROM uses")).isEqualTo("y");
    sql.sql("DROP TABLE uses").execute();

    String convert = "ALTER TABLE words CONVERT TO CHARACTER SET latin1";
    assertThatThrownBy(() -> sql.sql(convert).execute()).hasMessageContaining("1062");
    sql.sql("DELETE FROM words WHERE w = 'y'").execute();
    sql.sql(convert).execute();
    assertThat(text(sql, "SELECT w FROM words WHERE w = 'y'")).isEqualTo("ü");
  }

  private static void checkFormerDates(Session sql) {
    String days = "SELECT GROUP_CONCAT(d ORDER BY d) FROM days WHERE ";
    sql.sql("SET sql_mode = ''").execute();
    sql.sql("INSERT INTO days VALUES (0, 0, 0)").execute();
    assertThat(text(sql, days + "d < '2020-05-00'")).isEqualTo("0000-00-00,1969-12-31,2020-04-30");
    assertThat(text(sql, days + "at < '1970-01-01'")).isEqualTo("0000-00-00,1969-12-31");
    assertThat(text(sql, days + "at = '2020-04-30 12:00:00.5'")).isEqualTo("2020-04-30");
    assertThat(text(sql, days + "ts = FROM_UNIXTIME(1000000000)")).isEqualTo("2020-04-30");

    String insert = "INSERT INTO days (d) VALUES ('2020-05-00')";
    assertThatThrownBy(() -> sql.sql(insert).execute()).hasMessageContaining("1459");
    sql.sql("ALTER TABLE days FORCE").execute();
    sql.sql(insert).execute();
    assertThat(text(sql, days + "d > '2020-04-30'")).isEqualTo("2020-05-00,2020-05-01");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/format-1.zip", "/format-1-expressions.zip"})
  void checkingAFolderOfFormatOneLeavesItForItsRelease(String sample, @TempDir Path folder)
      throws IOException {
    unpack(sample, folder);
    byte[] before = Files.readAllBytes(folder.resolve("rowlock.data"));

    MainRun.of("check", folder).succeeds();

    assertThat(folder.resolve("rowlock.data")).hasBinaryContent(before);
  }

  /** {@code format-2.zip} and its backup {@code backup-2.gz} hold what that format added. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void formatTwoOpensWhole(boolean fromBackup, @TempDir Path scratch) throws IOException {
    Path backup = unzip("/backup-2.gz", scratch);
    try (TestServer server =
        TestServer.startOn(
            data -> {
              if (fromBackup) {
                MainRun.of("restore", backup, data).succeeds();
              } else {
                unpack("/format-2.zip", data);
              }
            })) {
      Session sql = new SessionFactory().getSession(server.xUrl() + "/two");
      assertThat(text(sql, "SELECT GROUP_CONCAT(d ORDER BY d) FROM t WHERE d < '2020-03-01'"))
          .isEqualTo("0000-00-00,2020-02-00,2020-02-31");
      assertThat(text(sql, "SELECT w FROM t WHERE w = 'y' AND r = 'МОЙ' AND secret = 7"))
          .isEqualTo("ü");
      assertThat(sql.sql("SELECT * FROM t").execute().getColumnNames())
          .containsExactly("d", "w", "r");
      assertThat(text(sql, "CALL joined()")).isEqualTo("ab");
      assertThat(text(sql, "SHOW GRANTS FOR reader"))
          .contains("RELOAD", "CREATE TEMPORARY TABLES", "LOCK TABLES");
      sql.close();
    }
  }

  /** {@code format-2-json.zip} has typed values in JSON, and definitions in the newer syntax. */
  @Test
  void typedJsonOfFormatTwoOpensWhole() {
    try (TestServer server = TestServer.startOn(data -> unpack("/format-2-json.zip", data))) {
      Session sql = new SessionFactory().getSession(server.xUrl() + "/two");
      assertThat(text(sql, "SELECT CONCAT(JSON_TYPE(j->'$.day'), ' ', j->>'$.day') FROM t"))
          .isEqualTo("DATE 2020-02-29");
      assertThat(text(sql, "SELECT CONCAT(n) FROM t FORCE INDEX (n) WHERE n = 7")).isEqualTo("7");
      assertThat(text(sql, "SELECT CONCAT(place) FROM ranked")).isEqualTo("1");
      sql.close();
    }
  }

  @Test
  void whatThisReleaseStoresOpensWhole() {
    try (TestServer server = TestServer.start()) {
      fill(server);
      server.restart();
      check(server);
    }
  }

  /** {@code backup-1.gz} is a backup of {@code format-1.zip}, and is never made again either. */
  @Test
  void backupOfFormatOneRestoresWhole(@TempDir Path scratch) throws IOException {
    checkRestored(unzip("/backup-1.gz", scratch));
  }

  @Test
  void whatThisReleaseBacksUpRestoresWhole(@TempDir Path scratch) {
    try (TestServer server = TestServer.start()) {
      fill(server);
      MainRun.on(server, "backup", scratch.resolve("backup")).succeeds();
    }
    checkRestored(scratch.resolve("backup"));
  }

  private static void checkRestored(Path backup) {
    try (TestServer server =
        TestServer.startOn(
            data -> {
              MainRun.of("restore", backup, data).succeeds();
              MainRun.of("check", data).succeeds();
            })) {
      check(server);
    }
  }

  private static void fill(TestServer server) {
    Session sql = new SessionFactory().getSession(server.xUrl());
    SCHEMA.lines().forEach(statement -> sql.sql(statement).execute());
    var orders = sql.getSchema("shop").createCollection("orders");
    orders.createIndex(
        "by_tag",
        "{\"fields\": [{\"field\": \"$.tags\", \"type\": \"CHAR(9)\", \"array\": true}]}");
    orders.add("{\"_id\": \"one\", \"tags\": [\"red\", \"big\"]}").execute();
    sql.close();

    try (IgniteClient thin = thin(server)) {
      var cache =
          thin.createCache(
              new ClientCacheConfiguration()
                  .setName("things")
                  .setAtomicityMode(CacheAtomicityMode.TRANSACTIONAL));
      cache.put(KEY, thin.binary().builder("Thing").setField("size", 7).build());
      cache.withExpirePolicy(lasting(TimeUnit.DAYS, 100 * 365)).put(1L, "lasts");
      cache.withExpirePolicy(lasting(TimeUnit.MILLISECONDS, 1)).put(2L, "expires");
      thin.atomicLong("count", 41, true).incrementAndGet();
      thin.set("members", new ClientCollectionConfiguration()).add("ann");
      query(
          thin, "CREATE TABLE city (id INT PRIMARY KEY, name VARCHAR) WITH \"cache_name=cities\"");
      query(thin, "INSERT INTO city VALUES (1, 'Oslo')");
    }
  }

  private static void check(TestServer server) {
    checkTables(server);
    checkAccounts(server);
    try (IgniteClient thin = thin(server)) {
      var cache = thin.cache("things").withKeepBinary();
      assertThat(cache.getConfiguration().getAtomicityMode())
          .isEqualTo(CacheAtomicityMode.TRANSACTIONAL);
      assertThat(((BinaryObject) cache.get(KEY)).<Integer>field("size")).isEqualTo(7);
      assertThat(cache.get(1L)).isEqualTo("lasts");
      assertThat(cache.get(2L)).isNull();
      assertThat(thin.atomicLong("count", 0, false).get()).isEqualTo(42);
      assertThat(thin.<String>set("members", null).contains("ann")).isTrue();
      assertThat(query(thin, "SELECT name FROM city")).containsExactly(List.of("Oslo"));
      assertThat(thin.cache("cities").containsKey(1)).isTrue();
    }
  }

  private static void checkTables(TestServer server) {
    Session sql = new SessionFactory().getSession(server.xUrl() + "/shop");
    assertThat(
            text(
                sql,
                "SELECT CONCAT_WS('|', id, name, price, twice, weight, bits + 0, size, tags, born, seen,"
                    + " UNIX_TIMESTAMP(stamp), took, HEX(raw), extra) FROM kinds WHERE name = 'ebene'"))
        .isEqualTo(
            "1|Ébène|2.25|4.50|0.5|5|m|a,b|2020-02-29|2021-01-02 03:04:05.678|1000000000|-01:02:03"
                + "|00FF|{\"a\": [1, 2.5, null]}");
    assertThat(text(sql, "SELECT name FROM kinds WHERE price = 1.5")).isEqualTo("plain");
    assertThat(text(sql, "SELECT body FROM notes WHERE kind = 1")).isEqualTo("x".repeat(100_000));
    assertThat(text(sql, "CALL priced(1)")).isEqualTo("2.25");
    assertThat(text(sql, "SELECT doc->>'$._id' FROM orders WHERE 'big' MEMBER OF (doc->'$.tags')"))
        .isEqualTo("one");
    assertThat(sql.sql("INSERT INTO kinds (name) VALUES ('new')").execute().getAutoIncrementValue())
        .isGreaterThan(3);
    assertThatThrownBy(() -> sql.sql("UPDATE kinds SET price = -1").execute())
        .hasMessageContaining("3819");
    sql.sql("DELETE FROM kinds WHERE id = 1").execute();
    assertThat(text(sql, "SELECT GROUP_CONCAT(body) FROM notes")).isEqualTo("short");
    sql.close();
  }

  private static void checkAccounts(TestServer server) {
    Session reader =
        new SessionFactory().getSession("mysqlx://reader:example@127.0.0.1:" + server.xPort());
    assertThat(text(reader, "SELECT MAX(name) FROM shop.cheap")).isEqualTo("plain");
    assertThatThrownBy(() -> text(reader, "SELECT name FROM shop.kinds"))
        .hasMessageContaining("1142");
    reader.close();
  }

  private static String text(Session session, String sql) {
    return session.sql(sql).execute().fetchOne().getString(0);
  }

  private static List<List<?>> query(IgniteClient thin, String sql) {
    return thin.query(new SqlFieldsQuery(sql)).getAll();
  }

  private static IgniteClient thin(TestServer server) {
    return Ignition.startClient(new ClientConfiguration().setAddresses(server.thinAddress()));
  }

  private static CreatedExpiryPolicy lasting(TimeUnit unit, long amount) {
    return new CreatedExpiryPolicy(new Duration(unit, amount));
  }

  private static Path unzip(String resource, Path folder) throws IOException {
    Path file = folder.resolve("backup");
    try (var in = new GZIPInputStream(StoredDataTest.class.getResourceAsStream(resource))) {
      Files.copy(in, file);
    }
    return file;
  }

  private static void unpack(String resource, Path folder) throws IOException {
    try (var zip = new ZipInputStream(StoredDataTest.class.getResourceAsStream(resource))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        Files.copy(zip, folder.resolve(entry.getName()));
      }
    }
  }
}
