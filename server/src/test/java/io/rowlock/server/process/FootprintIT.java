package io.rowlock.server.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.JsonNumber;
import com.mysql.cj.xdevapi.JsonParser;
import com.mysql.cj.xdevapi.Session;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.IgniteClient;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What the server's process uses, as Linux reports it. */
@EnabledOnOs(OS.LINUX)
@Timeout(180)
class FootprintIT {
  private static final int WAITERS = 500;

  @TempDir Path folder;

  @Test
  void fiveHundredConnectionsWaitOnOneRowWithAtMostSixtyFourThreads() throws Exception {
    ExecutorService clients = Executors.newCachedThreadPool();
    try (ServerProcess server = new ServerProcess(folder);
        Session holder = server.x("")) {
      var counters = holder.createSchema("s").createCollection("counters");
      counters.add("{\"_id\": \"n\", \"value\": 0}").execute();
      holder.sql("SET GLOBAL innodb_lock_wait_timeout = 600").execute();
      holder.startTransaction();
      counters.find().lockExclusive().execute().fetchAll();
      List<Future<?>> waiters = new ArrayList<>();
      for (int i = 0; i < WAITERS; i++) {
        waiters.add(
            clients.submit(
                i % 10 == 0
                    ? thinIncrement(server.thin())
                    : xIncrement(server.x("?sslMode=DISABLED"))));
      }
      Awaitility.await()
          .atMost(Duration.ofSeconds(90))
          .until(
              () ->
                  number(holder, "SELECT COUNT(*) FROM performance_schema.data_lock_waits")
                      == WAITERS);

      try (Stream<Path> threads = Files.list(server.proc("task"))) {
        assertThat(threads.count()).isLessThanOrEqualTo(64);
      }
      holder.commit();
      for (Future<?> waiter : waiters) {
        waiter.get();
      }
      assertThat(number(holder, "SELECT doc->'$.value' + 0 FROM s.counters")).isEqualTo(WAITERS);
    } finally {
      clients.shutdown();
    }
  }

  /** With TLS, compression and the row tier at work, whose libraries all have native parts. */
  @Test
  void noNativeLibraryComesFromOutsideTheJdk() throws Exception {
    try (ServerProcess server = new ServerProcess(folder, "--node-cache", "64k");
        Session session = server.x("?xdevapi.compression=REQUIRED");
        var thin = server.thin()) {
      thin.getOrCreateCache("cache").put(1, "a");
      session.createSchema("s");
      session
          .sql("CREATE TABLE s.t (id INT AUTO_INCREMENT PRIMARY KEY, body VARCHAR(200))")
          .execute();
      session.sql("INSERT INTO s.t (body) VALUES (REPEAT('x', 200))").execute();
      IntStream.range(0, 13)
          .forEach(i -> session.sql("INSERT INTO s.t (body) SELECT body FROM s.t").execute());
      Awaitility.await()
          .atMost(Duration.ofSeconds(90))
          .until(
              () -> {
                // Only look-ups by key fill the tier, and a join could be hashed instead.
                number(
                    session,
                    "SELECT COUNT((SELECT body FROM s.t b WHERE b.id = a.id * 977 % 8191 LIMIT 1)) FROM s.t a");
                return number(
                        session,
                        "SELECT variable_value + 0 FROM performance_schema.global_status WHERE variable_name = 'Rowlock_row_tier_hits'")
                    > 0;
              });

      Set<String> libraries =
          Files.readAllLines(server.proc("maps")).stream()
              .filter(line -> line.contains(" r-xp ") && line.contains("/"))
              .map(line -> line.substring(line.indexOf('/')))
              .collect(Collectors.toSet());
      String jdk = Path.of(System.getProperty("java.home")).toRealPath().toString();
      assertThat(libraries)
          .anyMatch(library -> library.endsWith("libjvm.so"))
          .filteredOn(library -> !library.startsWith(jdk))
          .as("but for the system's libraries that the JDK links to")
          .allMatch(
              library ->
                  library.matches(
                      "(/usr)?/lib.*/(ld-.*|lib(c|m|z|dl|rt|pthread|stdc\\+\\+|gcc_s|resolv|nss_\\w+)[-.].*)"));
    }
  }

  private static Runnable xIncrement(Session session) {
    return () -> {
      try (session) {
        session
            .sql(
                "UPDATE s.counters SET doc = JSON_SET(doc, '$.value', CAST(doc->'$.value' AS SIGNED) + 1) WHERE _id = 'n'")
            .execute();
      }
    };
  }

  private static Runnable thinIncrement(IgniteClient client) {
    return () -> {
      try (client;
          var transaction = client.transactions().txStart()) {
        ClientCache<String, String> counters = client.cache("s.counters");
        int value = ((JsonNumber) JsonParser.parseDoc(counters.get("n")).get("value")).getInteger();
        counters.put("n", "{\"value\": " + (value + 1) + "}");
        transaction.commit();
      }
    };
  }

  private static long number(Session session, String query) {
    return session.sql(query).execute().fetchOne().getLong(0);
  }
}
