package io.rowlock.thinclient;

import static io.rowlock.thinclient.RawClient.header;
import static org.apache.ignite.cache.query.IndexQueryCriteriaBuilder.between;
import static org.apache.ignite.cache.query.IndexQueryCriteriaBuilder.eq;
import static org.apache.ignite.cache.query.IndexQueryCriteriaBuilder.gt;
import static org.apache.ignite.cache.query.IndexQueryCriteriaBuilder.in;
import static org.apache.ignite.cache.query.IndexQueryCriteriaBuilder.lt;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.DataObject;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.expiry.ModifiedExpiryPolicy;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.binary.BinaryObjectBuilder;
import org.apache.ignite.cache.CacheMode;
import org.apache.ignite.cache.QueryEntity;
import org.apache.ignite.cache.QueryIndex;
import org.apache.ignite.cache.query.FieldsQueryCursor;
import org.apache.ignite.cache.query.IndexQuery;
import org.apache.ignite.cache.query.Query;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.cache.query.SqlFieldsQuery;
import org.apache.ignite.cache.query.SqlQuery;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientCacheConfiguration;
import org.apache.ignite.client.ClientTransaction;
import org.junit.jupiter.api.Test;

/** Scans, SQL, index queries and continuous queries. */
class QueryTest extends ThinFixture {
  private static final Person ANN = new Person("Ann", 31);
  private static final Person BOB = new Person("Bob", 42);

  /** A cache whose entity is the table PERSON, in the schema that has the cache's name. */
  private ClientCache<Object, Object> people() {
    QueryEntity entity =
        new QueryEntity(Integer.class.getName(), Person.class.getName())
            .addQueryField("id", Integer.class.getName(), null)
            .setKeyFieldName("id")
            .addQueryField("name", String.class.getName(), null)
            .addQueryField("age", Integer.class.getName(), "years")
            .setNotNullFields(Set.of("name"))
            .setFieldsPrecision(Map.of("name", 5))
            .setDefaultFieldValues(Map.of("age", 18))
            .setIndexes(List.of(new QueryIndex("age", false, "by_age")));
    ClientCache<Object, Object> cache =
        client.createCache(
            new ClientCacheConfiguration().setName(newName()).setQueryEntities(entity));
    cache.putAll(Map.of(1, ANN, 2, BOB, 3, new Person("Cyd", null), 4, "of another type"));
    return cache;
  }

  private static List<Object> keys(
      ClientCache<Object, Object> cache, Query<javax.cache.Cache.Entry<Object, Object>> query) {
    return cache.query(query.setPageSize(1)).getAll().stream()
        .map(entry -> entry.getKey())
        .toList();
  }

  @Test
  void aScanGoesByPagesAndPartitionsOverOneSnapshot() {
    ClientCache<Integer, Integer> cache = newCache();
    Map<Integer, Integer> entries =
        IntStream.range(0, 2100).boxed().collect(Collectors.toMap(i -> i, i -> i));
    cache.putAll(entries);
    assertThat(scan(cache, new ScanQuery<Integer, Integer>().setPageSize(700))).isEqualTo(entries);
    assertThat(scan(cache, new ScanQuery<Integer, Integer>().setPartition(5)))
        .containsOnlyKeys(5, 1029, 2053);
    assertRefused(
        "partition", () -> scan(cache, new ScanQuery<Integer, Integer>().setPartition(1024)));

    var rows = cache.query(new ScanQuery<Integer, Integer>().setPageSize(100)).iterator();
    rows.next();
    client.destroyCache(cache.getName());
    assertThat(rows).toIterable().hasSize(2099);
  }

  @Test
  void cursorsHaveALimitAndTheLastPageFreesOne() {
    ClientCache<Integer, Integer> cache = newCache();
    cache.putAll(Map.of(1, 1, 2, 2));
    RawClient raw = raw();
    Supplier<RawClient.Response> open =
        () -> raw.call(Op.SCAN, header(cache), DataObject.NULL, 1, -1, false);
    assertThat(Stream.generate(open).limit(128))
        .allMatch(response -> response.status() == Status.SUCCESS);
    assertThat(open.get().status()).isEqualTo(Status.TOO_MANY_CURSORS);
    raw.ok(Op.SCAN_PAGE, 1L);
    assertThat(raw.call(Op.CLOSE_RESOURCE, 1L).status()).isEqualTo(Status.NO_SUCH_RESOURCE);
    assertThat(raw.call(Op.SCAN, header(cache), DataObject.NULL, 0, -1, false).status())
        .isEqualTo(Status.FAILED);
    assertThat(open.get().status()).isEqualTo(Status.SUCCESS);
  }

  @Test
  void argumentsAndResultsKeepTheirClasses() {
    String table = newName();
    sql(
        "CREATE TABLE "
            + table
            + " (a BIGINT PRIMARY KEY, b BOOLEAN, c TINYINT, d REAL, e DECIMAL, f DECIMAL(5, 2), g VARCHAR, h UUID, i VARBINARY, j TIMESTAMP, k TIME, l DATE, m OTHER)");
    List<?> row =
        List.of(
            1L << 40,
            true,
            (byte) 3,
            1.5f,
            new BigDecimal("0.125"),
            new BigDecimal("-1.50"),
            "世界",
            new UUID(1, 2),
            new byte[] {0, 1},
            Timestamp.valueOf("2020-02-29 12:34:56.789"),
            Time.valueOf("01:02:03"),
            Date.valueOf("2020-02-29"),
            client.binary().toBinary(ANN));
    sql("INSERT INTO " + table + " VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row.toArray());
    assertThat(
            connect().query(new SqlFieldsQuery("SELECT * FROM " + table)).getAll().get(0).toArray())
        .isEqualTo(row.toArray());
    assertThat(
            rows(
                "SELECT COUNT(*) FROM " + table + " WHERE l = ? AND j > ? AND k = ?",
                LocalDate.of(2020, 2, 29),
                LocalDateTime.of(2020, 2, 29, 12, 0),
                LocalTime.of(1, 2, 3)))
        .isEqualTo("1");
  }

  @Test
  void expressionsHaveIgnitesTypesAndNames() {
    String table = newName();
    sql("CREATE TABLE " + table + " (n INT PRIMARY KEY)");
    sql("INSERT INTO " + table + " VALUES (7), (8)");
    assertThat(
            sql(
                "SELECT 1, n / 2, n + 1, n / 2.0, LENGTH('ä'), 'a' = 'A' FROM "
                    + table
                    + " WHERE n = 3 + 4"))
        .containsExactly(List.of(1, 3, 8, new BigDecimal("3.5000"), 1, false));
    FieldsQueryCursor<List<?>> sums =
        client.query(new SqlFieldsQuery("SELECT sum(n), avg(n) AS \"Mean\" FROM " + table));
    assertThat(sums.getAll()).containsExactly(List.of(15L, 7));
    assertThat(List.of(sums.getFieldName(0), sums.getFieldName(1)))
        .containsExactly("SUM(N)", "Mean");
    assertThat(sql("SELECT DISTINCT RAND_UUID() FROM " + table)).hasSize(2);
    assertRefused("50000: Division by 0", () -> sql("SELECT n / 0 FROM " + table));
    assertRefused(
        "50000: INT value is out of range", () -> sql("SELECT n + 2147483647 FROM " + table));
    assertRefused("23000: ", () -> sql("INSERT INTO " + table + " VALUES (7)"));
    assertRefused("42000: ", () -> sql("SELECT nothing FROM " + table));
    assertRefused("0A000: ", () -> sql("SELECT 1; SELECT 2"));
    assertRefused("transaction control", () -> sql("BEGIN"));
    assertRefused("number of query parameters", () -> sql("SELECT ?"));
  }

  @Test
  void aLargeResultComesInPagesAndASlowQueryTimesOut() {
    ClientCache<Integer, String> cache = newCache();
    cache.putAll(
        IntStream.range(0, 3000).boxed().collect(Collectors.toMap(i -> i, i -> "x".repeat(2000))));
    assertThat(
            client
                .query(
                    new SqlFieldsQuery("SELECT _val FROM caches." + cache.getName())
                        .setPageSize(2500))
                .getAll())
        .hasSize(3000);
    assertRefused(
        "timed out",
        () ->
            client
                .query(new SqlFieldsQuery("SELECT SLEEP(60)").setTimeout(50, TimeUnit.MILLISECONDS))
                .getAll());
  }

  @Test
  void createTableShapesItsCache() {
    sql(
        "CREATE TABLE orders (shop INT, id INT, item VARCHAR, PRIMARY KEY (shop, id)) WITH \"cache_name=shop,key_type=OrderKey,value_type=Order,template=replicated,affinity_key=shop\"");
    sql("CREATE TABLE IF NOT EXISTS orders (a INT PRIMARY KEY)");
    ClientCache<BinaryObject, BinaryObject> cache = client.cache("shop").withKeepBinary();
    BinaryObject key =
        client.binary().builder("OrderKey").setField("shop", 1).setField("id", 2).build();
    sql(
        "INSERT INTO orders (_key, _val) VALUES (?, ?)",
        key,
        client.binary().builder("Order").setField("item", "tea").build());
    sql("MERGE INTO orders (shop, id, item) VALUES (1, 2, 'jam'), (1, 3, 'ham')");
    assertThat(cache.get(key).<String>field("item")).isEqualTo("jam");
    assertThat(cache.get(key).type().typeName()).isEqualTo("Order");
    List<?> whole =
        cache
            .query(new SqlFieldsQuery("SELECT _KEY, _VAL FROM orders WHERE id = 3"))
            .getAll()
            .get(0);
    assertThat(cache.get((BinaryObject) whole.get(0))).isEqualTo(whole.get(1));
    assertThat(rows("SELECT b._val FROM orders a LEFT JOIN orders b ON b.id = a.id + 5"))
        .isEqualTo("null, null");
    assertThat(cache.getConfiguration().getCacheMode()).isEqualTo(CacheMode.REPLICATED);
    assertThat(cache.getConfiguration().getQueryEntities()[0].getKeyFields())
        .containsExactlyInAnyOrder("SHOP", "ID");
    assertRefused(
        "already started",
        () -> sql("CREATE TABLE other (a INT PRIMARY KEY) WITH \"cache_name=shop\""));
    assertRefused(
        "ENCRYPTED", () -> sql("CREATE TABLE other (a INT PRIMARY KEY) WITH \"encrypted\""));
    client.destroyCache("shop");
    sql("DROP TABLE orders IF EXISTS");
    assertRefused("42000", () -> sql("SELECT * FROM orders"));
  }

  @Test
  void anObjectIsSpreadOverATablesColumnsOnlyIfNothingOfItIsLost() {
    String table = newName();
    sql("CREATE TABLE " + table + " (a INT, b INT, name VARCHAR, age INT, PRIMARY KEY (a, b))");
    Supplier<BinaryObjectBuilder> key =
        () -> client.binary().builder("AB").setField("a", 1).setField("b", 2);
    String merge = "MERGE INTO " + table + " (_key, _val) VALUES (?, ?)";
    sql(merge, key.get().build(), ANN);
    Object pet = client.binary().builder("Pet").setField("name", "Rex").setField("legs", 4).build();
    for (Object foreign : List.of("text", 5, pet)) {
      String reason =
          foreign.equals(pet) ? "no column for the field 'legs'" : "takes binary objects";
      assertRefused(reason, () -> sql(merge, key.get().build(), foreign));
      assertRefused(reason, () -> sql("UPDATE " + table + " SET name = 'Bob', _val = ?", foreign));
      assertRefused(
          reason, () -> sql("INSERT INTO " + table + " (a, b, _val) SELECT 3, 4, ?", foreign));
    }
    assertRefused(
        "no column for the field 'c'", () -> sql(merge, key.get().setField("c", 3).build(), BOB));
    assertThat(rows("SELECT * FROM " + table)).isEqualTo("1 2 Ann 31");
  }

  /** Ignite, too, takes the insert for a put and refuses the update. */
  @Test
  void aValueOfAnotherTypeCanBeInsertedIntoAnEntitysCacheButCannotReplaceARow() {
    ClientCache<Object, Object> cache = people();
    String person = cache.getName() + ".person";
    sql("INSERT INTO " + person + " (_key, _val) VALUES (5, 'no person')");
    assertThat(cache.get(5)).isEqualTo("no person");
    for (Object foreign :
        List.of("text", client.binary().builder("Pet").setField("name", "Rex").build())) {
      assertRefused(
          "does not fit the type", () -> sql("UPDATE " + person + " SET _val = ?", foreign));
    }
    sql("UPDATE " + person + " SET _val = ? WHERE id = 3", ANN);
    assertThat(rows("SELECT name FROM " + person + " ORDER BY id")).isEqualTo("Ann, Bob, Ann");
  }

  @Test
  void aQueryEntityIsATableOverTheEntriesOfItsType() {
    ClientCache<Object, Object> cache = people();
    String person = cache.getName() + ".person";
    assertThat(rows("SELECT * FROM " + person + " ORDER BY id"))
        .isEqualTo("1 Ann 31, 2 Bob 42, 3 Cyd null");
    assertThat(
            cache
                .query(
                    new SqlFieldsQuery("SELECT _key, _val FROM Person WHERE years > ?").setArgs(40))
                .getAll())
        .containsExactly(List.of(2, BOB));
    assertThat(rows("EXPLAIN SELECT name FROM " + person + " WHERE years = 31")).contains("BY_AGE");
    assertThat(
            rows(
                "SELECT a.name, b.name FROM "
                    + person
                    + " a LEFT JOIN "
                    + person
                    + " b ON b.id = a.id + 2 ORDER BY 1"))
        .isEqualTo("Ann Cyd, Bob null, Cyd null");
    assertRefused("NOT NULL", () -> cache.put(5, new Person(null, 1)));
    assertRefused("too long", () -> cache.put(5, new Person("Eleanor", 1)));
    assertRefused("already exists", () -> sql("CREATE TABLE " + person + " (a INT PRIMARY KEY)"));
    assertRefused("configuration defines", () -> sql("DROP TABLE IF EXISTS " + person));
  }

  @Test
  void aTableWithTheExactNameComesBeforeAnEntityInAnotherCase() {
    QueryEntity entity =
        new QueryEntity(Integer.class.getName(), String.class.getName()).setTableName("t");
    client
        .createCache(new ClientCacheConfiguration().setName("alike").setQueryEntities(entity))
        .put(1, "entity");
    assertThat(rows("SELECT _val FROM alike.t")).isEqualTo("entity");
    sql("CREATE SCHEMA alike");
    sql("CREATE TABLE alike.t (a INT PRIMARY KEY)");
    assertThat(rows("SELECT COUNT(*) FROM alike.t")).isEqualTo("0");
    assertThat(rows("SELECT _val FROM \"alike\".t")).isEqualTo("entity");
  }

  @Test
  void sqlWritesTheObjectsOfAQueryEntity() {
    ClientCache<Object, Object> cache = people();
    String person = cache.getName() + ".person";
    sql("INSERT INTO " + person + " (id, name) VALUES (5, 'Eve')");
    sql("INSERT INTO " + person + " (_key, _val) VALUES (?, ?)", 6, ANN);
    sql(
        "INSERT INTO "
            + person
            + " SELECT id + 10, name, years + 1 FROM "
            + person
            + " WHERE id = 2");
    sql("UPDATE " + person + " p SET years = p.years + 1, name = 'Anne' WHERE id = 1");
    sql("MERGE INTO " + person + " (id, name, years) KEY (id) VALUES (2, 'Rob', 43)");
    sql(
        "MERGE INTO "
            + person
            + " t USING (SELECT 6 AS id UNION SELECT 7) s ON t.id = s.id WHEN MATCHED THEN UPDATE SET years = 6 WHEN NOT MATCHED THEN INSERT VALUES (s.id, 'Gus', 7)");
    assertThat(rows("DELETE FROM " + person + " WHERE years IS NULL")).isEqualTo("1");
    assertThat(new TreeMap<>(scan(cache, new ScanQuery<>())))
        .hasToString(
            "{1=Anne/32, 2=Rob/43, 4=of another type, 5=Eve/18, 6=Ann/6, 7=Gus/7, 12=Bob/43}");
    assertRefused("23000", () -> sql("INSERT INTO " + person + " VALUES (1, 'Ann', 1)"));
    assertRefused("23000", () -> sql("INSERT INTO " + person + " VALUES (NULL, 'Ann', 1)"));
    assertRefused("key", () -> sql("UPDATE " + person + " SET id = 9"));
  }

  @Test
  void theFieldsOfAnEntityAreWrittenInTheirOwnClasses() {
    Map<String, Object> samples =
        new TreeMap<>(
            Map.of(
                "a",
                LocalDate.of(2020, 2, 29),
                "b",
                LocalDateTime.of(2020, 2, 29, 1, 0),
                "c",
                LocalTime.of(1, 2, 3, 4000),
                "d",
                Date.valueOf("2020-02-29"),
                "e",
                'x',
                "f",
                new BigDecimal("1.50"),
                "g",
                (short) 1));
    QueryEntity entity = new QueryEntity(Long.class.getName(), newName());
    samples.forEach(
        (field, sample) -> entity.addQueryField(field, sample.getClass().getName(), null));
    ClientCache<Long, BinaryObject> cache =
        client
            .createCache(
                new ClientCacheConfiguration()
                    .setName(newName())
                    .setSqlSchema("public")
                    .setQueryEntities(entity)
                    .setExpiryPolicy(
                        new ModifiedExpiryPolicy(
                            new javax.cache.expiry.Duration(TimeUnit.SECONDS, 2))))
            .withKeepBinary();
    sql(
        "INSERT INTO "
            + entity.getValueType()
            + " (a, b, c, d, e, f, g, _key) VALUES (?, ?, ?, ?, ?, ?, ?, 1)",
        samples.values().toArray());
    BinaryObject stored = cache.get(1L);
    samples.forEach((field, sample) -> assertThat(stored.<Object>field(field)).isEqualTo(sample));
    eventually(() -> assertThat(cache.size()).isZero());
  }

  @Test
  @SuppressWarnings(
      "deprecation") // Ignite has deprecated type queries, and other clients still send them.
  void aTypeQueryGivesWholeEntries() {
    ClientCache<Object, Object> cache = people();
    assertThat(
            keys(cache, new SqlQuery<>(Person.class, "years > ? ORDER BY years DESC").setArgs(1)))
        .containsExactly(2, 1);
    assertThat(
            keys(
                cache,
                new SqlQuery<>(Person.class, "select p.* from Person p where p.name = 'Bob'")))
        .containsExactly(2);
    assertThat(keys(cache, new SqlQuery<>(Person.class, "order by name desc limit 1")))
        .containsExactly(3);
    assertRefused("Failed to find SQL table", () -> keys(cache, new SqlQuery<>("Nobody", "1 = 1")));
  }

  @Test
  void anIndexQueryGivesARangeInTheIndexsOrder() {
    ClientCache<Object, Object> cache = people();
    String type = Person.class.getName();
    assertThat(keys(cache, new IndexQuery<>(type, "by_age"))).containsExactly(3, 1, 2);
    assertThat(keys(cache, new IndexQuery<>(type).setCriteria(gt("age", 31)))).containsExactly(2);
    assertThat(keys(cache, new IndexQuery<>(type).setCriteria(lt("years", 42))))
        .containsExactly(3, 1);
    assertThat(keys(cache, new IndexQuery<>(type).setCriteria(eq("age", null)))).containsExactly(3);
    assertThat(
            keys(cache, new IndexQuery<>(type).setCriteria(in("age", List.of(42, 31))).setLimit(1)))
        .containsExactly(1);
    assertThat(keys(cache, new IndexQuery<>(type).setCriteria(between("_KEY", 2, 9))))
        .containsExactly(2, 3);
    IndexQuery<Object, Object> byName = new IndexQuery<>(type).setCriteria(eq("name", "Bob"));
    assertRefused("No index found", () -> keys(cache, byName));
    sql("CREATE INDEX by_name ON " + cache.getName() + ".person (name)");
    assertThat(keys(cache, byName)).containsExactly(2);
    sql("DROP INDEX " + cache.getName() + ".by_name");
    assertRefused("No index found", () -> keys(cache, byName));
  }

  @Test
  void aListenerHearsOneEventForEachKeyOfACommit() {
    ClientCache<Integer, String> cache = newCache();
    cache.putAll(Map.of(1, "a", 2, "b"));
    List<String> events = listen(connect().cache(cache.getName()), false);
    for (boolean commits : List.of(false, true)) {
      try (ClientTransaction tx = client.transactions().txStart()) {
        cache.put(1, "between");
        cache.put(1, "a");
        cache.remove(2);
        cache.put(3, "c" + commits);
        cache.put(4, "gone again");
        cache.remove(4);
        if (commits) {
          tx.commit();
        }
      }
    }
    eventually(
        () ->
            assertThat(events)
                .containsExactly("UPDATED 1 a a", "REMOVED 2 b b", "CREATED 3 null ctrue"));
  }

  @Test
  void aListenerIsToldWhenItsCacheIsDestroyed() {
    ClientCache<Integer, String> cache = newCache();
    RawClient raw = raw();
    long id = raw.ok(Op.CONTINUOUS_QUERY, header(cache), 1, 0L, false, DataObject.NULL).readLong();
    client.destroyCache(cache.getName());
    assertThat(raw.receive().status()).isEqualTo(Status.NO_SUCH_CACHE);
    raw.ok(Op.CLOSE_RESOURCE, id);
  }
}
