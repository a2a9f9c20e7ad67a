package io.rowlock.server.history;

import static org.apache.ignite.transactions.TransactionConcurrency.OPTIMISTIC;
import static org.apache.ignite.transactions.TransactionConcurrency.PESSIMISTIC;
import static org.apache.ignite.transactions.TransactionIsolation.READ_COMMITTED;
import static org.apache.ignite.transactions.TransactionIsolation.REPEATABLE_READ;
import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import io.rowlock.server.TestServer;
import io.rowlock.server.history.History.Dependency;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.ignite.Ignition;
import org.apache.ignite.configuration.ClientConfiguration;
import org.apache.ignite.transactions.TransactionIsolation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Holds each isolation level of all three protocols to what the manual promises of it. */
@Timeout(180)
class HistoryTest {
  private static final int THREADS = 6;
  private static final int TRANSACTIONS = 200;
  private static final List<String> KEYS = IntStream.range(0, 8).mapToObj(i -> "k" + i).toList();
  private static final Set<Dependency> ALL = EnumSet.allOf(Dependency.class);

  private static final List<Level> SERIALIZABLE =
      List.of(
          new Level.Jdbc(Connection.TRANSACTION_SERIALIZABLE, false, false),
          new Level.Jdbc(Connection.TRANSACTION_READ_COMMITTED, true, false),
          new Level.Jdbc(Connection.TRANSACTION_REPEATABLE_READ, false, true),
          new Level.X("SERIALIZABLE", false, false),
          new Level.X("REPEATABLE READ", true, false),
          new Level.X("READ COMMITTED", true, false),
          new Level.X("REPEATABLE READ", false, true),
          new Level.Thin(PESSIMISTIC, REPEATABLE_READ),
          new Level.Thin(PESSIMISTIC, TransactionIsolation.SERIALIZABLE),
          new Level.Thin(OPTIMISTIC, TransactionIsolation.SERIALIZABLE));

  private static final List<Level> WEAKER =
      List.of(
          new Level.Jdbc(Connection.TRANSACTION_READ_COMMITTED, false, false),
          new Level.Jdbc(Connection.TRANSACTION_REPEATABLE_READ, false, false),
          new Level.X("READ COMMITTED", false, false),
          new Level.X("REPEATABLE READ", false, false),
          new Level.Thin(PESSIMISTIC, READ_COMMITTED),
          new Level.Thin(OPTIMISTIC, READ_COMMITTED),
          new Level.Thin(OPTIMISTIC, REPEATABLE_READ));

  private final AtomicInteger elements = new AtomicInteger();

  @Test
  void lockingValidatingAndSnapshotTransactionsAreSerializableTogether() throws Exception {
    assertThat(record(SERIALIZABLE).cyclesOf(ALL)).isEmpty();
  }

  @Test
  void weakerLevelsAllowNoDirtyWriteAndNoCircularFlowOfInformation() throws Exception {
    assertThat(record(WEAKER).cyclesOf(EnumSet.of(Dependency.WRITE_WRITE, Dependency.WRITE_READ)))
        .isEmpty();
  }

  @Test
  void theCheckerFindsWriteSkew() {
    History.Transaction one = new History.Transaction("one");
    History.Transaction other = new History.Transaction("other");
    one.read("a", List.of());
    one.appended("b", 1);
    other.read("b", List.of());
    other.appended("a", 2);
    one.committed = true;
    other.committed = true;

    assertThat(
            new History(List.of(one, other), Map.of("a", List.of(2), "b", List.of(1)))
                .cyclesOf(ALL))
        .containsOnly(one, other);
  }

  private History record(List<Level> levels) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try (TestServer server = TestServer.start();
        Session main = new SessionFactory().getSession(server.xUrl())) {
      var lists = main.createSchema("history").createCollection("lists");
      KEYS.forEach(
          key ->
              lists
                  .add("{\"_id\": \"%s\", \"name\": \"%s\", \"list\": []}".formatted(key, key))
                  .execute());
      List<History.Transaction> transactions = new ArrayList<>();
      for (Future<List<History.Transaction>> run :
          threads.invokeAll(
              IntStream.range(0, THREADS)
                  .<Callable<List<History.Transaction>>>mapToObj(
                      seed -> () -> work(server, levels, new Random(seed)))
                  .toList())) {
        transactions.addAll(run.get());
      }
      assertThat(
              transactions.stream()
                  .filter(transaction -> transaction.committed)
                  .map(transaction -> transaction.level)
                  .distinct())
          .hasSameSizeAs(levels);
      History history =
          new History(
              transactions,
              KEYS.stream()
                  .collect(Collectors.toMap(key -> key, key -> Level.listIn(lists.getOne(key)))));
      history.verifyReadsAndWrites();
      return history;
    } finally {
      threads.shutdown();
    }
  }

  private List<History.Transaction> work(TestServer server, List<Level> levels, Random random)
      throws SQLException {
    List<History.Transaction> transactions = new ArrayList<>();
    try (Connection jdbc =
            DriverManager.getConnection(
                server.jdbcUrl("history") + "&useServerPrepStmts=" + random.nextBoolean());
        Session x = new SessionFactory().getSession(server.xUrl());
        var thin =
            Ignition.startClient(new ClientConfiguration().setAddresses(server.thinAddress()))) {
      for (int i = 0; i < TRANSACTIONS; i++) {
        Level level = levels.get(random.nextInt(levels.size()));
        History.Transaction transaction = new History.Transaction(level.toString());
        transaction.committed =
            level.run(
                new Level.Clients(jdbc, x, thin),
                lists -> operate(level, lists, transaction, random));
        transactions.add(transaction);
        if (transaction.committed && level.repeatsReads()) {
          assertThat(
                  transaction.reads.stream()
                      .filter(read -> !transaction.appends.containsKey(read.key()))
                      .distinct()
                      .map(History.Read::key))
              .as("%s", transaction)
              .doesNotHaveDuplicates();
        }
      }
    }
    return transactions;
  }

  private void operate(
      Level level, Level.Lists lists, History.Transaction transaction, Random random) {
    for (int left = 2 + random.nextInt(3); left > 0; left--) {
      String key = KEYS.get(random.nextInt(KEYS.size()));
      if (level.readOnly() || random.nextBoolean()) {
        transaction.read(key, lists.read(key));
      } else {
        int element = elements.incrementAndGet();
        lists.append(key, element);
        transaction.appended(key, element);
      }
    }
  }
}
