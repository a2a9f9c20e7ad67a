package io.rowlock.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What the Java client does against any server of the thin protocol. */
@Timeout(120)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ClientContract {
  private static final AtomicInteger NAMES = new AtomicInteger();

  final ExecutorService other = Executors.newCachedThreadPool();

  RowlockClient client;
  ClientCache<Object, Object> cache;

  abstract String address();

  /** Returns once a request waits for a lock. */
  abstract void awaitWaiter();

  @BeforeEach
  void connect() {
    client = RowlockClient.connect(address());
    cache = client.createCache("cache" + NAMES.incrementAndGet());
  }

  @AfterEach
  void disconnect() {
    client.close();
  }

  @SuppressWarnings("JavaUtilDate")
  static Stream<Arguments> values() {
    return Stream.of(
            (byte) -1,
            (short) 2,
            3,
            4L,
            5.5f,
            -6.5,
            'é',
            true,
            "世界",
            new UUID(1, 2),
            new BigDecimal("-12.340"),
            new Date(7),
            new Time(8),
            Timestamp.valueOf("2020-02-29 12:34:56.789012345"),
            new byte[] {1},
            new short[] {2},
            new int[] {3, -3},
            new long[] {4},
            new float[] {5},
            new double[] {6},
            new char[] {'c'},
            new boolean[] {true, false},
            new String[] {"a", null},
            new UUID[] {new UUID(3, 4)},
            new BigDecimal[] {BigDecimal.TEN},
            new Object[] {1, "mixed"},
            List.of(1, List.of("nested")),
            Set.of(1L),
            Map.of("k", List.of(2.5)))
        .map(value -> Arguments.of(new Object[] {value}));
  }

  @ParameterizedTest
  @MethodSource("values")
  void aStandardValueComesBackAndMeansTheSameToIgnitesClient(Object value) {
    cache.put("ours", value);
    assertThat(cache.get("ours")).isEqualTo(value);
    try (var official = OfficialClient.connect(address())) {
      Object seen = official.cache(cache.getName()).get("ours");
      assertThat(seen).isEqualTo(value);
      official.cache(cache.getName()).put("theirs", seen);
    }
    assertThat(cache.get("theirs")).isEqualTo(value);
  }

  @Test
  void refusesWhatItCannotSend() {
    List<Object> endless = new ArrayList<>();
    endless.add(List.of(endless));

    assertThatThrownBy(() -> cache.put(1, Locale.ROOT))
        .hasMessageContaining("Locale is not one of the standard types");
    assertThatThrownBy(() -> cache.put(1, endless)).hasMessageContaining("contains itself");
    assertThatThrownBy(() -> cache.put(1, null)).hasMessageContaining("null");
    assertThat(cache.size()).isZero();
  }

  @Test
  void conditionalOperations() {
    assertThat(cache.replace(1, "a")).isFalse();
    assertThat(cache.getAndReplace(1, "a")).isNull();
    assertThat(cache.putIfAbsent(1, "a")).isTrue();
    assertThat(cache.getAndPutIfAbsent(1, "b")).isEqualTo("a");
    assertThat(cache.replace(1, "b", "c")).isFalse();
    assertThat(cache.replaceAsync(1, "a", "c").join()).isTrue();
    assertThat(cache.getAndPutAsync(1, "d").join()).isEqualTo("c");
    assertThat(cache.remove(1, "c")).isFalse();
    assertThat(cache.getAndRemove(1)).isEqualTo("d");
    assertThat(cache.removeAsync(1).join()).isFalse();
  }

  @Test
  void operationsOnManyKeys() {
    cache.putAll(Map.of(1, "a", 2, "b", 3, "c"));
    assertThat(cache.getAllAsync(List.of(1, 3, 9)).join()).isEqualTo(Map.of(1, "a", 3, "c"));
    assertThat(cache.containsKeys(List.of(1, 9))).isFalse();
    cache.removeAll(List.of(1));
    assertThat(cache.containsKey(1)).isFalse();
    assertThat(cache.size()).isEqualTo(2);
    cache.removeAll();
    cache.put(4, "d");
    assertThat(cache.sizeAsync().join()).isEqualTo(1);
    cache.clear();
    assertThat(cache.size()).isZero();
  }

  @Test
  void aCallbackMayUseTheClient() {
    assertThat(cache.putAsync(1, "a").thenApply(done -> cache.get(1)).join()).isEqualTo("a");
  }

  @Test
  void managesCaches() {
    assertThatThrownBy(() -> client.createCache(cache.getName()))
        .isInstanceOfSatisfying(
            ClientException.class, failure -> assertThat(failure.status()).isEqualTo(1001));
    assertThat(client.cacheNames()).contains(client.getOrCreateCache(cache.getName()).getName());
    client.destroyCache(cache.getName());
    assertThatThrownBy(() -> cache.get(1))
        .isInstanceOfSatisfying(
            ClientException.class, failure -> assertThat(failure.status()).isEqualTo(1000));
  }

  static Stream<Arguments> modes() {
    return Stream.of(TransactionConcurrency.values())
        .flatMap(
            concurrency ->
                Stream.of(TransactionIsolation.values())
                    .map(isolation -> Arguments.of(concurrency, isolation)));
  }

  @ParameterizedTest
  @MethodSource("modes")
  void aTransactionIsItsThreadsAlone(
      TransactionConcurrency concurrency, TransactionIsolation isolation) throws Exception {
    try (ClientTransaction transaction = client.transactions().txStart(concurrency, isolation)) {
      var unused = cache.putAsync(1, "kept");
      assertThat(other.submit(() -> cache.get(1)).get()).isNull();
      assertThatThrownBy(() -> other.submit(transaction::commit).get())
          .hasCauseInstanceOf(IllegalStateException.class);
      assertThatThrownBy(client.transactions()::txStart).isInstanceOf(IllegalStateException.class);
      transaction.commit();
    }
    try (ClientTransaction unused = client.transactions().txStart(concurrency, isolation)) {
      assertThat(cache.getAndPut(1, "undone")).isEqualTo("kept");
    }
    assertThat(cache.get(1)).isEqualTo("kept");
  }

  @Test
  void aWaitingTransactionHoldsUpNoOtherOnItsConnection() throws Exception {
    Future<?> waiter;
    try (ClientTransaction holder = client.transactions().txStart()) {
      cache.put(1, 1);
      waiter =
          other.submit(
              () -> {
                try (ClientTransaction transaction = client.transactions().txStart()) {
                  cache.put(1, (Integer) cache.get(1) + 1);
                  transaction.commit();
                }
              });
      awaitWaiter();
      cache.put(1, 10);
      holder.commit();
    }
    waiter.get();
    assertThat(cache.get(1)).isEqualTo(11);
  }

  @Test
  void theConfigurationGivesTheDefaults() throws Exception {
    ClientTransactionConfiguration defaults =
        new ClientTransactionConfiguration()
            .setDefaultTxConcurrency(TransactionConcurrency.OPTIMISTIC)
            .setDefaultTxIsolation(TransactionIsolation.SERIALIZABLE);
    try (RowlockClient optimist =
            RowlockClient.connect(
                new ClientConfiguration()
                    .setAddresses(address())
                    .setTransactionConfiguration(defaults));
        ClientTransaction transaction = optimist.transactions().txStart()) {
      optimist.cache(cache.getName()).getAndPut(1, "stale");
      cache.put(1, "newer");
      assertThatThrownBy(transaction::commit)
          .isExactlyInstanceOf(ClientException.class)
          .hasMessageContaining("Failed to prepare");
    }
    try (ClientTransaction unused = client.transactions().txStart()) {
      cache.get(1);
      assertThatThrownBy(
              () ->
                  other
                      .submit(
                          () -> {
                            try (ClientTransaction impatient =
                                client
                                    .transactions()
                                    .txStart(
                                        TransactionConcurrency.PESSIMISTIC,
                                        TransactionIsolation.READ_COMMITTED,
                                        200)) {
                              cache.put(1, "late");
                              impatient.commit();
                            }
                          })
                      .get())
          .hasCauseInstanceOf(ClientException.class)
          .hasMessageMatching("(?s).*time(out|d out).*");
    }
  }

  @Test
  void sqlTakesArgumentsAndPages() {
    client.query("CREATE TABLE paged (id INT PRIMARY KEY, name VARCHAR)");
    for (int id = 0; id < 10; id++) {
      assertThat(
              client
                  .query("INSERT INTO paged VALUES (?, ?)", id, id == 9 ? null : "n" + id)
                  .getAll())
          .containsExactly(List.of(1L));
    }
    SqlQuery query =
        SqlQuery.of("SELECT id, name AS who FROM paged WHERE id >= ? ORDER BY id", 3)
            .withSchema("PUBLIC")
            .withPageSize(2);
    try (SqlCursor rows = client.queryAsync(query).join()) {
      assertThat(rows.columnNames()).containsExactly("ID", "WHO");
      assertThat(rows.getAll())
          .hasSize(7)
          .startsWith(List.of(3, "n3"))
          .endsWith(Arrays.asList(9, null));
    }
    // More than a connection may have open, unless closing them frees them.
    for (int i = 0; i < 200; i++) {
      try (SqlCursor rows = client.query(query)) {
        assertThat(rows.iterator().next()).containsExactly(3, "n3");
      }
    }
  }
}
