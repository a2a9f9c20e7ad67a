package io.rowlock.server.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.DbDoc;
import com.mysql.cj.xdevapi.JsonNumber;
import com.mysql.cj.xdevapi.JsonParser;
import com.mysql.cj.xdevapi.Session;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.IgniteClient;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Each transfer changes two balances and leaves a receipt. */
@Timeout(180)
class KillIT {
  private static final int ACCOUNTS = 10;
  private static final int TELLERS = 6;
  private static final int TRANSFERS_PER_LIFE = 300;

  private record Transfer(String id, String from, String to, int amount) {
    String receipt() {
      return "{\"_id\": \"%s\", \"source\": \"%s\", \"target\": \"%s\", \"amount\": %d}"
          .formatted(id, from, to, amount);
    }

    /** In key order, so that tellers do not deadlock. */
    Map<String, Integer> changes() {
      return new TreeMap<>(Map.of(from, -amount, to, amount));
    }
  }

  private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
  private final AtomicInteger serial = new AtomicInteger();
  private volatile boolean killing;

  @Test
  void everyAcknowledgedTransferSurvivesAndNoneIsHalfThere(@TempDir Path folder) throws Exception {
    try (ServerProcess server = new ServerProcess(folder);
        Session session = server.x("")) {
      var schema = session.createSchema("bank");
      schema.createCollection("receipts");
      var accounts = schema.createCollection("accounts");
      IntStream.range(0, ACCOUNTS)
          .forEach(i -> accounts.add("{\"_id\": \"" + i + "\", \"balance\": 0}").execute());
    }
    for (int life = 0; life < 3; life++) {
      transferUntilKilled(folder);
    }
    try (ServerProcess server = new ServerProcess(folder)) {
      audit(server);
    }
    assertThat(acknowledged)
        .anyMatch(id -> id.startsWith("x"))
        .anyMatch(id -> id.startsWith("thin"));
  }

  private void transferUntilKilled(Path folder) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(TELLERS);
    List<Future<?>> tellers = new ArrayList<>();
    try (ServerProcess server = new ServerProcess(folder)) {
      audit(server);
      killing = false;
      int goal = acknowledged.size() + TRANSFERS_PER_LIFE;
      for (int i = 0; i < TELLERS; i++) {
        Random random = new Random(i);
        tellers.add(
            threads.submit(
                i % 2 == 0 ? xTeller(server.x(""), random) : thinTeller(server.thin(), random)));
      }
      Awaitility.await()
          .atMost(Duration.ofSeconds(90))
          .pollInterval(Duration.ofMillis(5))
          .until(() -> acknowledged.size() >= goal || tellers.stream().anyMatch(Future::isDone));
      killing = true;
    }
    threads.shutdown();
    for (Future<?> teller : tellers) {
      teller.get();
    }
  }

  private Runnable xTeller(Session session, Random random) {
    var accounts = session.getSchema("bank").getCollection("accounts");
    return teller(
        "x",
        session,
        random,
        transfer -> {
          session.startTransaction();
          transfer
              .changes()
              .forEach(
                  (id, change) -> {
                    int balance =
                        balanceIn(
                            accounts
                                .find("_id = :id")
                                .bind("id", id)
                                .lockExclusive()
                                .execute()
                                .fetchOne());
                    accounts
                        .modify("_id = :id")
                        .bind("id", id)
                        .set("$.balance", balance + change)
                        .execute();
                  });
          session.getSchema("bank").getCollection("receipts").add(transfer.receipt()).execute();
          session.commit();
        });
  }

  private Runnable thinTeller(IgniteClient client, Random random) {
    ClientCache<String, String> accounts = client.cache("bank.accounts");
    return teller(
        "thin",
        client,
        random,
        transfer -> {
          try (var transaction = client.transactions().txStart()) {
            transfer
                .changes()
                .forEach(
                    (id, change) ->
                        accounts.put(
                            id,
                            "{\"balance\": "
                                + (balanceIn(JsonParser.parseDoc(accounts.get(id))) + change)
                                + "}"));
            client.cache("bank.receipts").put(transfer.id, transfer.receipt());
            transaction.commit();
          }
        });
  }

  private Runnable teller(
      String protocol, AutoCloseable client, Random random, Consumer<Transfer> commit) {
    return () -> {
      try (client) {
        while (true) {
          int from = random.nextInt(ACCOUNTS);
          Transfer transfer =
              new Transfer(
                  protocol + serial.incrementAndGet(),
                  "" + from,
                  "" + (from + 1 + random.nextInt(ACCOUNTS - 1)) % ACCOUNTS,
                  1 + random.nextInt(100));
          commit.accept(transfer);
          acknowledged.add(transfer.id);
        }
      } catch (Exception failure) {
        if (!killing) {
          throw new AssertionError("A teller failed before the kill", failure);
        }
      }
    };
  }

  private void audit(ServerProcess server) {
    try (Session session = server.x("")) {
      Set<String> receipts =
          session.sql("SELECT doc->>'$._id' FROM bank.receipts").execute().fetchAll().stream()
              .map(row -> row.getString(0))
              .collect(Collectors.toSet());
      assertThat(receipts).containsAll(acknowledged);
      var balances =
          session
              .sql(
                  """
          SELECT a.doc->'$.balance' + 0, (SELECT COALESCE(SUM(r.doc->'$.amount' * ((r.doc->'$.target' = a.doc->'$._id') - (r.doc->'$.source' = a.doc->'$._id'))), 0) FROM bank.receipts r)
          FROM bank.accounts a""")
              .execute()
              .fetchAll();
      assertThat(balances)
          .hasSize(ACCOUNTS)
          .allSatisfy(row -> assertThat(row.getLong(0)).isEqualTo(row.getLong(1)));
    }
  }

  private static int balanceIn(DbDoc account) {
    return ((JsonNumber) account.get("balance")).getInteger();
  }
}
