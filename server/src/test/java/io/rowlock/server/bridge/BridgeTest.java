package io.rowlock.server.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.xdevapi.Collection;
import com.mysql.cj.xdevapi.Schema;
import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import com.mysql.cj.xdevapi.Statement.LockContention;
import io.rowlock.classic.ClassicFrontend;
import io.rowlock.frontend.LoopbackServer;
import io.rowlock.thinclient.Person;
import io.rowlock.thinclient.ThinFixture;
import io.rowlock.thinclient.ThinFrontend;
import io.rowlock.xplugin.XFrontend;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.cache.expiry.CreatedExpiryPolicy;
import org.apache.ignite.binary.BinaryObject;
import org.apache.ignite.binary.BinaryObjectBuilder;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientException;
import org.apache.ignite.client.ClientTransaction;
import org.apache.ignite.transactions.TransactionConcurrency;
import org.apache.ignite.transactions.TransactionIsolation;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The official clients on the same rows. Each test has a collection of the documents 1 and 2. */
class BridgeTest extends ThinFixture {
  private Session x;
  private String schema;
  private Collection docs;
  private ClientCache<String, String> cache;

  @Override
  protected LoopbackServer newServer() {
    return LoopbackServer.start(ThinFrontend::new, XFrontend::new, ClassicFrontend::new);
  }

  @BeforeEach
  void makeCollection() {
    x = new SessionFactory().getSession(server.xUrl());
    closeLater(x);
    schema = newName();
    docs = x.createSchema(schema).createCollection("docs");
    docs.add(doc("1", 1), doc("2", 1)).execute();
    cache = client.cache(schema + ".docs");
  }

  private static String doc(String id, int a) {
    return "{\"a\": " + a + ", \"_id\": \"" + id + "\"}";
  }

  private static int a(String json) {
    return Integer.parseInt(json.replaceAll("\\{\"a\": (\\d+).*", "$1"));
  }

  /** The first column of each row. */
  private List<String> overX(String statement) {
    return x.sql(statement.replace("$s", schema)).execute().fetchAll().stream()
        .map(row -> row.getString(0))
        .toList();
  }

  private void runOverX(String statement) {
    x.sql(statement.replace("$s", schema)).execute();
  }

  @Test
  void thePageShowsThisCode() throws IOException {
    assertRunsExamplesOf("bridge.md");
  }

  @Test
  void theExampleOfACollection() {
    Collection jobs = x.createSchema("app").createCollection("jobs");
    jobs.add("{\"_id\": \"1\", \"state\": \"new\"}", "{\"_id\": \"2\", \"state\": \"new\"}")
        .execute();

    ClientCache<String, String> sameJobs = client.cache("app.jobs");
    long free;
    try (ClientTransaction tx = client.transactions().txStart()) {
      sameJobs.put("1", "{\"state\": \"running\"}");
      free = jobs.find().lockExclusive(LockContention.SKIP_LOCKED).execute().count(); // 1
      tx.commit();
    }
    assertThat(free).isEqualTo(1);
    assertThat(jobs.getOne("1").toString()).contains("running");
  }

  @Test
  void theExampleOfATable() {
    x.sql("CREATE DATABASE hr").execute();
    x.sql("CREATE TABLE hr.people (id INT PRIMARY KEY, name VARCHAR(20), age INT)").execute();
    x.sql("INSERT INTO hr.people VALUES (1, 'Ada', 36)").execute();

    ClientCache<Integer, BinaryObject> people = client.cache("hr.people").withKeepBinary();
    people.put(1, people.get(1).toBuilder().setField("age", 37).build());
    assertThat(overX("SELECT CONCAT(name, age) FROM hr.people")).containsExactly("Ada37");
  }

  @Test
  void theExampleOfACache() {
    client.createCache("staff").put(1, new Person("Ann", 31));
    String name =
        x.sql("SELECT _val->>'$.name' FROM caches.staff WHERE _key = 1")
            .execute()
            .fetchOne()
            .getString(0); // Ann
    assertThat(name).isEqualTo("Ann");
  }

  @Test
  void aDocumentIsItsJsonTextUnderItsId() {
    assertThat(cache.get("1")).isEqualTo(doc("1", 1));
    assertThat(cache.replace("1", "{ \"a\":1 }", "{\"a\": 2}")).isTrue();
    assertThat(scan(cache, new ScanQuery<>()))
        .isEqualTo(Map.of("1", doc("1", 2), "2", doc("2", 1)));
    assertThat(rows("SELECT _val FROM " + schema + ".docs WHERE _key = '2'"))
        .isEqualTo(doc("2", 1));
    assertThat(cache.get("i".repeat(100_000))).isNull();
    assertThat(client.cache(cache.getName()).get(1)).isNull();
    assertThat(client.cacheNames()).contains(cache.getName());

    assertRefused("Invalid JSON", () -> cache.put("1", "no JSON"));
    assertRefused("JSON object", () -> cache.put("1", "[1]"));
    assertRefused("_id differs", () -> cache.put("1", doc("3", 1)));
    assertRefused("too long", () -> cache.put("i".repeat(33), "{}"));
    assertRefused("strings", () -> client.cache(cache.getName()).put(1, "{}"));
    assertRefused(
        "cannot expire",
        () ->
            cache
                .withExpirePolicy(new CreatedExpiryPolicy(javax.cache.expiry.Duration.ONE_DAY))
                .put("1", "{}"));
    assertThat(cache.get("1")).isEqualTo(doc("1", 2));
  }

  @Test
  void aCollectionsIndexesAndValidationHoldForPuts() {
    Collection checked =
        x.getSchema(schema)
            .createCollection(
                "checked",
                new Schema.CreateCollectionOptions()
                    .setValidation(
                        new Schema.Validation()
                            .setLevel(Schema.Validation.ValidationLevel.STRICT)
                            .setSchema("{\"required\": [\"a\"]}")));
    checked.createIndex("by_a", "{\"fields\": [{\"field\": \"$.a\", \"type\": \"INT\"}]}");
    ClientCache<String, String> same = client.cache(schema + ".checked");
    same.put("1", doc("1", 5));
    same.put("1", doc("1", 6));
    assertRefused("not valid according to the schema", () -> same.put("2", "{}"));
    assertThat(checked.find("a = 5").execute().count()).isZero();
    assertThat(checked.find("a = 6").execute().count()).isEqualTo(1);
  }

  @Test
  void aTablesConstraintsHoldForPutsAndRemoves() {
    runOverX(
        "CREATE TABLE $s.teams (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(5) NOT NULL UNIQUE, size INT DEFAULT 3 CHECK (size > 0), twice INT AS (2 * size))");
    runOverX(
        "CREATE TABLE $s.players (team INT, FOREIGN KEY (team) REFERENCES $s.teams (id) ON DELETE CASCADE)");
    ClientCache<Object, BinaryObject> teams = client.cache(schema + ".teams").withKeepBinary();
    Function<String, BinaryObjectBuilder> team =
        name -> client.binary().builder("Team").setField("name", name);
    teams.put(7, team.apply("red").build());
    assertThat(Stream.of("id", "size", "twice").map(teams.get(7L)::<Object>field))
        .containsExactly(7, 3, 6);
    assertThat(teams.get(7.4)).isNull();
    assertThat(teams.replace(7, team.apply("red").build(), team.apply("blue").build())).isTrue();

    assertRefused("Duplicate entry", () -> teams.put(8, team.apply("BLUE").build()));
    assertRefused("too long", () -> teams.put(8, team.apply("yellow").build()));
    assertRefused(
        "Check constraint", () -> teams.put(8, team.apply("a").setField("size", 0).build()));
    assertRefused(
        "no column for the field 'colour'",
        () -> teams.put(8, team.apply("a").setField("colour", 0).build()));
    assertRefused("does not fit the primary key", () -> teams.put("8", team.apply("a").build()));

    runOverX("INSERT INTO $s.teams (name) VALUES ('next')");
    runOverX("INSERT INTO $s.players SELECT id FROM $s.teams");
    assertThat(client.cache(schema + ".players").size()).isEqualTo(2);
    teams.remove(7);
    assertThat(overX("SELECT CONCAT(team > 7) FROM $s.players")).containsExactly("1");
  }

  @Test
  void sqlReadsLocksAndDeletesACachesEntriesButCannotForgeThem() {
    ClientCache<Integer, String> plain = newCache();
    String table = "caches." + plain.getName();
    plain.putAll(Map.of(1, "one", 2, "two"));
    x.startTransaction();
    assertThat(overX("SELECT JSON_UNQUOTE(_val) FROM " + table + " WHERE _key = 1 FOR UPDATE"))
        .containsExactly("one");
    plain.put(2, "free");
    CompletableFuture<String> write = actor().start(() -> plain.getAndPut(1, "after"));
    server.awaitWaiters(1);
    runOverX("DELETE FROM " + table + " WHERE _key = 1");
    x.commit();
    assertThat(write.join()).isNull();
    assertRefused("generated column", () -> runOverX("UPDATE " + table + " SET _val = '1'"));
    assertRefused(
        "not a data object", () -> runOverX("UPDATE " + table + " SET `$entry_value` = 'junk'"));
    assertRefused(
        "can be null",
        () ->
            runOverX(
                "INSERT INTO "
                    + table
                    + " (`$entry_key`, `$entry_value`) VALUES (x'65', x'0801')"));
    runOverX("DROP TABLE " + table);
    assertRefused("Cache does not exist", () -> plain.get(1));
  }

  @Test
  void eachLockingClauseOfThinSqlMeetsTheLocksOfX() {
    String ids = "SELECT _key FROM " + schema + ".docs ";
    x.startTransaction();
    docs.find("_id = '1'").lockShared().execute().fetchAll();
    try (ClientTransaction tx = client.transactions().txStart()) {
      assertRefused("NOWAIT", () -> sql(ids + "FOR UPDATE NOWAIT"));
      assertThat(rows(ids + "FOR UPDATE SKIP LOCKED")).isEqualTo("2");
      assertThat(rows(ids + "ORDER BY 1 FOR SHARE")).isEqualTo("1, 2");
      assertRefused(
          "3572",
          () -> docs.find("_id = '2'").lockShared(LockContention.NOWAIT).execute().fetchAll());
      tx.commit();
    }
  }

  @Test
  void aPutWaitsForAConditionThatXHasLocked() {
    x.startTransaction();
    docs.find("a > 5").lockExclusive().execute().fetchAll();
    cache.put("3", doc("3", 1));
    CompletableFuture<Void> phantom = actor().begin(() -> cache.put("4", doc("4", 9)));
    server.awaitWaiters(1);
    x.commit();
    phantom.join();
    assertThat(docs.count()).isEqualTo(4);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDeadlockAcrossProtocolsRollsBackWhoeverClosesIt(boolean thinClosesIt) {
    Actor thin = actor();
    ClientTransaction tx = thin.call(() -> client.transactions().txStart());
    thin.run(() -> cache.put("2", doc("2", 20)));
    x.startTransaction();
    docs.modify("_id = '1'").set("$.a", 10).execute();
    Supplier<CompletableFuture<Void>> thinCrosses =
        () -> thin.begin(() -> cache.put("1", doc("1", 20)));
    Supplier<CompletableFuture<Void>> xCrosses =
        () -> actor().begin(() -> docs.modify("_id = '2'").set("$.a", 10).execute());

    CompletableFuture<Void> survivor = (thinClosesIt ? xCrosses : thinCrosses).get();
    server.awaitWaiters(1);
    assertRefused("Deadlock", () -> (thinClosesIt ? thinCrosses : xCrosses).get().join());
    survivor.join();
    x.commit();
    thin.run(thinClosesIt ? tx::rollback : tx::commit);
    assertThat(cache.getAll(Set.of("1", "2")).values())
        .extracting(BridgeTest::a)
        .containsOnly(thinClosesIt ? 10 : 20);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aDeadlockThroughAllThreeProtocolsRollsBackOnlyWhoeverClosesIt(int loser)
      throws SQLException {
    docs.add(doc("0", 1)).execute();
    Connection jdbc = DriverManager.getConnection(server.jdbcUrl(schema));
    closeLater(jdbc);
    jdbc.setAutoCommit(false);
    x.startTransaction();
    List<Actor> actors = List.of(actor(), actor(), actor());
    ClientTransaction tx = actors.get(2).call(() -> client.transactions().txStart());
    // Each party writes its own number into a document.
    List<IntConsumer> writers =
        List.of(
            id ->
                overJdbc(
                    jdbc,
                    "UPDATE docs SET doc = JSON_SET(doc, '$.a', 10) WHERE _id = '" + id + "'"),
            id -> docs.modify("_id = '" + id + "'").set("$.a", 11).execute(),
            id -> cache.put("" + id, doc("" + id, 12)));
    List<Runnable> commits = List.of(() -> overJdbc(jdbc, "COMMIT"), x::commit, tx::commit);
    IntFunction<CompletableFuture<Void>> cross =
        party ->
            actors
                .get(party)
                .begin(
                    () -> {
                      writers.get(party).accept((party + 1) % 3);
                      commits.get(party).run();
                    });
    IntStream.range(0, 3)
        .forEach(party -> actors.get(party).run(() -> writers.get(party).accept(party)));
    int first = (loser + 1) % 3;
    int second = (loser + 2) % 3;

    List<CompletableFuture<Void>> survivors = List.of(cross.apply(first), cross.apply(second));
    server.awaitWaiters(2);
    assertThatThrownBy(() -> cross.apply(loser).join()).hasStackTraceContaining("Deadlock");
    survivors.forEach(CompletableFuture::join);

    assertThat(IntStream.of(loser, first, second).map(id -> a(cache.get("" + id))))
        .containsExactly(10 + second, 10 + first, 10 + first);
  }

  private static void overJdbc(Connection connection, String sql) {
    try (var statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException failure) {
      throw new CompletionException(failure);
    }
  }

  @Test
  void noIncrementIsLostBetweenXAndBothKindsOfThinTransaction() {
    int each = 40;
    List<CompletableFuture<Void>> thinSides =
        Stream.of(TransactionConcurrency.values())
            .map(
                concurrency ->
                    actor()
                        .begin(
                            () -> {
                              for (int done = 0; done < each; ) {
                                try (ClientTransaction tx =
                                    client
                                        .transactions()
                                        .txStart(concurrency, TransactionIsolation.SERIALIZABLE)) {
                                  cache.put("1", doc("1", a(cache.get("1")) + 1));
                                  tx.commit();
                                  done++;
                                } catch (ClientException conflict) {
                                  assertThat(conflict)
                                      .hasMessageContaining("Failed to prepare transaction");
                                }
                              }
                            }))
            .toList();
    for (int i = 0; i < each; i++) {
      runOverX(
          "UPDATE $s.docs SET doc = JSON_SET(doc, '$.a', CAST(doc->'$.a' AS SIGNED) + 1) WHERE _id = '1'");
    }
    thinSides.forEach(CompletableFuture::join);
    assertThat(a(cache.get("1"))).isEqualTo(1 + 3 * each);
  }

  @Test
  void aListenerHearsCommitsOfXAlsoAfterTheTableIsRebuilt() {
    List<String> events = listen(cache, false);
    docs.modify("_id = '1'").set("$.a", 2).execute();
    runOverX("TRUNCATE TABLE $s.docs");
    docs.add(doc("3", 3)).execute();
    eventually(
        () ->
            assertThat(events)
                .containsExactlyInAnyOrder(
                    "UPDATED 1 " + doc("1", 1) + " " + doc("1", 2),
                    "CREATED 3 null " + doc("3", 3)));
  }
}
