package io.rowlock.thinclient;

import static io.rowlock.thinclient.RawClient.header;
import static org.apache.ignite.transactions.TransactionConcurrency.OPTIMISTIC;
import static org.apache.ignite.transactions.TransactionConcurrency.PESSIMISTIC;
import static org.apache.ignite.transactions.TransactionIsolation.READ_COMMITTED;
import static org.apache.ignite.transactions.TransactionIsolation.SERIALIZABLE;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.DataObject;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.ignite.cache.CacheAtomicityMode;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientTransaction;
import org.apache.ignite.transactions.TransactionConcurrency;
import org.apache.ignite.transactions.TransactionIsolation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** IEP-34: the six modes, time-outs, and several transactions on one connection. */
class TransactionTest extends ThinFixture {
  private static final DataObject ONE = DataObject.ofInt(1);

  record Mode(TransactionConcurrency concurrency, TransactionIsolation isolation) {
    boolean locksWrites() {
      return concurrency == PESSIMISTIC;
    }

    boolean locksReads() {
      return locksWrites() && isolation != READ_COMMITTED;
    }

    boolean validatesReads() {
      return concurrency == OPTIMISTIC && isolation == SERIALIZABLE;
    }
  }

  Stream<Mode> modes() {
    return Stream.of(TransactionConcurrency.values())
        .flatMap(
            concurrency ->
                Stream.of(TransactionIsolation.values())
                    .map(isolation -> new Mode(concurrency, isolation)));
  }

  private ClientTransaction begin(Mode mode) {
    return client.transactions().txStart(mode.concurrency, mode.isolation);
  }

  @ParameterizedTest
  @MethodSource("modes")
  void aTransactionSeesItsOwnWritesAndOthersSeeThemOnceCommitted(Mode mode) {
    ClientCache<Integer, Integer> cache = newCache();
    Actor outsider = actor();
    Random random = new Random(2);
    Map<Integer, Integer> committed = Map.of();
    for (int round = 0; round < 8; round++) {
      Map<Integer, Integer> own = new HashMap<>(committed);
      try (ClientTransaction tx = begin(mode)) {
        RandomOperations.compare(cache, own, random, 12);
        assertThat(outsider.call(() -> scan(cache, new ScanQuery<>()))).isEqualTo(committed);
        if (round % 3 != 0) {
          tx.commit();
          committed = own;
        }
      }
    }
    assertThat(scan(cache, new ScanQuery<>())).isEqualTo(committed);
  }

  @ParameterizedTest
  @MethodSource("modes")
  void aReadIsLockedRememberedOrCheckedAsTheModeSays(Mode mode) throws Exception {
    ClientCache<Integer, String> cache = newCache();
    cache.put(1, "old");
    ClientTransaction tx = begin(mode);
    cache.get(1);
    CompletableFuture<Void> write = actor().begin(() -> cache.put(1, "outside"));
    awaitBlockedOrDone(mode.locksReads(), write);
    assertThat(cache.get(1)).isEqualTo(mode.isolation == READ_COMMITTED ? "outside" : "old");
    cache.put(2, "inside");
    if (mode.validatesReads()) {
      assertRefused("Failed to prepare transaction, read/write conflict", tx::commit);
    } else {
      tx.commit();
    }
    write.join();
    assertThat(cache.containsKey(2)).isEqualTo(!mode.validatesReads());
  }

  @ParameterizedTest
  @MethodSource("modes")
  void onlyAPessimisticWriteLocksAndABlindWriteNeverConflicts(Mode mode) {
    ClientCache<Integer, String> cache = newCache();
    ClientTransaction tx = begin(mode);
    cache.put(1, "inside");
    assertThat(rows("SELECT _val FROM caches." + cache.getName())).isEqualTo("\"inside\"");
    CompletableFuture<Void> write = actor().begin(() -> cache.put(1, "outside"));
    awaitBlockedOrDone(mode.locksWrites(), write);
    tx.commit();
    write.join();
    assertThat(cache.get(1)).isEqualTo(mode.locksWrites() ? "outside" : "inside");
  }

  @ParameterizedTest
  @MethodSource("modes")
  void sqlAndPutsBuildOnEachOther(Mode mode) {
    String table = newName();
    sql(
        "CREATE TABLE "
            + table
            + " (id INT PRIMARY KEY, n INT) WITH \"atomicity=transactional,wrap_value=false\"");
    sql("CREATE INDEX ON " + table + " (n)");
    ClientCache<Integer, Integer> cache = client.cache("SQL_PUBLIC_" + table);
    cache.putAll(Map.of(1, 10, 2, 20, 3, 30));
    try (ClientTransaction tx = begin(mode)) {
      assertThat(cache.getAll(Set.of(1, 2, 3))).hasSize(3);
      cache.put(1, 40);
      assertThat(rows("SELECT id FROM " + table + " WHERE n > 5 ORDER BY n")).isEqualTo("2, 3, 1");
      sql("UPDATE " + table + " SET n = n + 1 WHERE id < 3");
      sql("DELETE FROM " + table + " WHERE id = 3");
      assertThat(cache.getAll(Set.of(1, 2, 3))).isEqualTo(Map.of(1, 41, 2, 21));
      cache.put(2, 22);
      assertRefused("cannot be part of", () -> sql("DROP TABLE " + table));
      tx.commit();
    }
    assertThat(rows("SELECT id, n FROM " + table + " WHERE n > 5 ORDER BY n"))
        .isEqualTo("2 22, 1 41");
  }

  @ParameterizedTest
  @MethodSource("modes")
  void aTimeOutRollsBackWhileTheClientIsSilent(Mode mode) {
    ClientCache<Integer, String> cache = newCache();
    ClientTransaction tx =
        client.transactions().withLabel("slow").txStart(mode.concurrency, mode.isolation, 100);
    eventually(() -> assertRefused("Cache transaction timed out", () -> cache.put(1, "late")));
    server.awaitNoLocks();
    assertRefused("label=slow", tx::commit);
    assertThat(cache.get(1)).isNull();
  }

  @Test
  void anOptimisticQueryMeetsItsPutOnceWhileOthersRewriteTheRow() {
    String table = newName();
    sql(
        "CREATE TABLE "
            + table
            + " (id INT PRIMARY KEY, n INT) WITH \"atomicity=transactional,wrap_value=false\"");
    sql("CREATE INDEX ON " + table + " (n)");
    ClientCache<Integer, Integer> cache = client.cache("SQL_PUBLIC_" + table);
    CompletableFuture<Void> rival =
        actor().begin(() -> IntStream.range(1, 300).forEach(n -> cache.put(1, n)));
    try (ClientTransaction tx = client.transactions().txStart(OPTIMISTIC, READ_COMMITTED)) {
      cache.put(1, 1000);
      do {
        assertThat(rows("SELECT id, n FROM " + table + " WHERE n > 0 ORDER BY n"))
            .isEqualTo("1 1000");
      } while (!rival.isDone());
      tx.commit();
    }
    rival.join();
  }

  @Test
  void aGuardPassesTheBufferedPutsOfAnOptimisticQueryThatWaits() {
    String table = newName();
    sql(
        "CREATE TABLE "
            + table
            + " (id INT PRIMARY KEY, n INT) WITH \"atomicity=transactional,wrap_value=false\"");
    ClientCache<Integer, Integer> cache = client.cache("SQL_PUBLIC_" + table);
    cache.put(1, 1);
    Actor optimist = actor();
    ClientTransaction buffering =
        optimist.call(() -> client.transactions().txStart(OPTIMISTIC, READ_COMMITTED));
    optimist.run(() -> cache.put(2, 2));
    try (ClientTransaction tx = begin(new Mode(PESSIMISTIC, SERIALIZABLE))) {
      cache.get(1);
      CompletableFuture<String> waiting =
          optimist.start(() -> rows("SELECT n FROM " + table + " WHERE id = 1 FOR UPDATE"));
      server.awaitWaiters(1);
      assertThat(actor().start(() -> rows("SELECT id FROM " + table + " WHERE n = 2 FOR UPDATE")))
          .succeedsWithin(Duration.ofSeconds(20))
          .isEqualTo("");
      tx.commit();
      assertThat(waiting.join()).isEqualTo("1");
    }
    optimist.run(buffering::commit);
    assertThat(cache.get(2)).isEqualTo(2);
  }

  @Test
  void aTimeOutEndsALockWait() {
    ClientCache<Integer, String> cache = newCache();
    RawClient raw = raw();
    raw.ok(Op.GET, header(cache, raw.begin()), ONE);
    raw.send(Op.START_TRANSACTION, (byte) 1, (byte) 1, 500L, DataObject.NULL);
    raw.send(Op.PUT, header(cache, 2), ONE, "a");
    raw.receive();
    assertThat(raw.receive().failure())
        .startsWith(
            "Failed to acquire lock within provided timeout for transaction [timeout=500, ");
  }

  @Test
  void anOptimisticCommitWaitsForALockUnlessItIsSerializable() {
    ClientCache<Integer, String> cache = newCache();
    ClientTransaction holder = client.transactions().txStart();
    cache.put(1, "holder");
    Consumer<TransactionIsolation> write =
        isolation -> {
          try (ClientTransaction tx = client.transactions().txStart(OPTIMISTIC, isolation)) {
            cache.put(1, "optimist");
            tx.commit();
          }
        };
    assertRefused("(lock conflict)", () -> actor().run(() -> write.accept(SERIALIZABLE)));
    CompletableFuture<Void> waiter = actor().begin(() -> write.accept(READ_COMMITTED));
    server.awaitWaiters(1);
    holder.commit();
    waiter.join();
    assertThat(cache.get(1)).isEqualTo("optimist");
  }

  @Test
  void anOptimisticTransactionDoesNotWriteToACacheThatWasDestroyed() {
    ClientCache<Integer, String> cache = newCache();
    ClientTransaction tx = client.transactions().txStart(OPTIMISTIC, READ_COMMITTED);
    cache.put(1, "a");
    actor()
        .run(
            () -> {
              client.destroyCache(cache.getName());
              client.createCache(cache.getName());
            });
    assertRefused("destroyed", tx::commit);
    assertThat(cache.size()).isZero();
  }

  @Test
  void requestsOfOneTransactionRunInOrderWhileOthersOvertakeThem() {
    ClientCache<Integer, String> cache = newCache();
    RawClient raw = raw();
    int holder = raw.begin();
    int waiter = raw.begin();
    raw.ok(Op.PUT, header(cache, holder), ONE, "holder");
    List<Long> queued =
        List.of(
            raw.send(Op.PUT, header(cache, waiter), ONE, "first"),
            raw.send(Op.REMOVE_ALL, header(cache, waiter)),
            raw.send(Op.PUT, header(cache, waiter), DataObject.ofInt(2), "last"),
            raw.send(Op.END_TRANSACTION, waiter, true));
    assertThat(raw.ok(Op.GET, header(cache), ONE).readObject()).isEqualTo(DataObject.NULL);
    long freeing = raw.send(Op.END_TRANSACTION, holder, true);
    assertThat(
            Stream.generate(raw::receive)
                .limit(5)
                .map(response -> response.header().id())
                .filter(id -> id != freeing))
        .isEqualTo(queued);
    assertThat(scan(cache, new ScanQuery<>())).isEqualTo(Map.of(2, "last"));
  }

  @Test
  void aRollbackAnswersTheRequestsThatWait() {
    ClientCache<Integer, String> cache = newCache();
    RawClient raw = raw();
    raw.ok(Op.GET, header(cache, raw.begin()), ONE);
    int waiter = raw.begin();
    raw.send(Op.PUT, header(cache, waiter), ONE, "a");
    raw.send(Op.GET, header(cache, waiter), ONE);
    raw.send(Op.END_TRANSACTION, waiter, false);
    assertThat(Stream.generate(raw::receive).limit(3).map(RawClient.Response::status))
        .containsExactly(Status.FAILED, Status.FAILED, Status.SUCCESS);
  }

  @Test
  void aClosedConnectionLeavesEveryQueueAtOnce() throws IOException {
    ClientCache<Integer, String> cache = newCache();
    ClientTransaction holder = client.transactions().txStart();
    cache.get(1);
    RawClient raw = raw();
    raw.send(Op.PUT, header(cache, raw.begin()), ONE, "in a transaction");
    raw.send(Op.PUT, header(cache), ONE, "alone");
    server.awaitWaiters(2);
    raw.close();
    server.awaitWaiters(0);
    holder.commit();
    assertThat(cache.get(1)).isNull();
  }

  @Test
  void killEndsAWaitOrTheWholeConnection() throws IOException {
    ClientCache<Integer, String> cache = newCache();
    RawClient raw = raw();
    raw.ok(Op.GET, header(cache, raw.begin()), ONE);
    int waiter = raw.begin();
    raw.send(Op.GET, header(cache, waiter), ONE);
    server.awaitWaiters(1);
    long connection = server.database().connections().total();
    sql("KILL QUERY " + connection);
    assertThat(raw.receive().failure()).contains("interrupted");
    raw.ok(Op.GET, header(cache, waiter), DataObject.ofInt(2));
    sql("KILL " + connection);
    assertThat(raw.isDropped()).isTrue();
    server.awaitNoLocks();
  }

  @Test
  void aDeadlockIsFoundAtOnceEvenWithinOneConnection() {
    ClientCache<Integer, String> cache = newCache();
    Actor other = actor();
    ClientTransaction survivor = other.call(() -> client.transactions().txStart());
    other.run(() -> cache.put(1, "survivor"));
    ClientTransaction victim = client.transactions().txStart();
    cache.put(2, "victim");
    CompletableFuture<Void> waiting = other.begin(() -> cache.put(2, "survivor"));
    server.awaitWaiters(1);
    assertRefused("Deadlock detected", () -> cache.put(1, "victim"));
    assertRefused("Deadlock detected", victim::commit);
    waiting.join();
    other.run(survivor::commit);
    assertThat(cache.getAll(Set.of(1, 2)).values()).containsOnly("survivor");
  }

  @Test
  void aLoneWriteThatIsADeadlocksVictimStartsAgain() {
    ClientCache<Integer, String> cache = newCache();
    Actor first = actor();
    Actor second = actor();
    ClientTransaction holdsOne = first.call(() -> client.transactions().txStart());
    first.run(() -> cache.get(1));
    ClientTransaction holdsTwo = second.call(() -> client.transactions().txStart());
    second.run(() -> cache.get(2));
    CompletableFuture<Void> lone = actor().begin(() -> cache.putAll(Map.of(1, "lone", 2, "lone")));
    server.awaitWaiters(1);
    CompletableFuture<String> crossing = second.start(() -> cache.get(1));
    server.awaitWaiters(2);
    first.run(holdsOne::commit);
    assertThat(crossing.join()).isNull();
    second.run(holdsTwo::commit);
    lone.join();
    assertThat(cache.size()).isEqualTo(2);
  }

  @Test
  void whatATransactionCannotDoLeavesItUsable() {
    ClientCache<Integer, String> atomic = newCache(CacheAtomicityMode.ATOMIC);
    ClientCache<Integer, String> cache = newCache();
    RawClient raw = raw();
    int id = raw.begin();
    assertThat(raw.call(Op.GET, header(atomic, id), ONE).failure())
        .startsWith("Transaction spans operations on atomic cache");
    assertThat(raw.call(Op.CLEAR_KEY, header(cache, id), ONE).failure())
        .contains("clear operation within a transaction");
    IntStream.range(1, 100).forEach(i -> raw.begin());
    assertThat(raw.call(Op.START_TRANSACTION, (byte) 0, (byte) 0, 0L, DataObject.NULL).status())
        .isEqualTo(Status.TOO_MANY_TRANSACTIONS);
    raw.ok(Op.PUT, header(cache, id), ONE, "a");
    raw.ok(Op.END_TRANSACTION, id, true);
    raw.ok(Op.END_TRANSACTION, id, false);
    assertThat(raw.call(Op.END_TRANSACTION, id, true).status())
        .isEqualTo(Status.NO_SUCH_TRANSACTION);
    assertThat(cache.get(1)).isEqualTo("a");
  }

  private void awaitBlockedOrDone(boolean blocked, CompletableFuture<Void> request) {
    if (blocked) {
      server.awaitWaiters(1);
    } else {
      request.join();
    }
  }
}
