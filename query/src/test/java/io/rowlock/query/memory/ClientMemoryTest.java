package io.rowlock.query.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of the budget, with no sockets. Its limit is 1 MiB, of a heap of 4. */
class ClientMemoryTest {
  private static final int KIB = 1024;

  private final ScheduledExecutorService home = Executors.newSingleThreadScheduledExecutor();
  private final List<Long> evicted = new CopyOnWriteArrayList<>();
  private final AtomicLong clock = new AtomicLong();
  private volatile LockWaits waits = new LockWaits(Set.of(), Set.of());
  private final Turnstile turnstile = new Turnstile(100, 300, () -> waits, clock::get);
  private ClientMemory memory;

  @BeforeEach
  void open(@TempDir Path folder) {
    memory = new ClientMemory(1024 * KIB, 4096 * KIB, folder, () -> waits);
  }

  @AfterEach
  void stop() {
    home.shutdownNow();
  }

  @Test
  void turnsGoInOrderAndOneOverTheLimitRunsAlone() {
    Turn first = ask(1, 60, 0);
    Turn second = ask(2, 40, 0);
    Turn huge = ask(3, 5000, 0);
    first.close();
    Turn later = ask(4, 1, 0);
    assertThat(second.granted()).isCompleted();
    assertThat(turnstile.waitingCount()).isEqualTo(2);
    second.close();
    huge.granted().join();
    assertThat(turnstile.waitingCount()).isOne();
    huge.close();
    later.granted().join().close();
    assertThat(turnstile.usedBytes()).isZero();
  }

  @Test
  void whoeverBlocksARunningRequestGoesOverTheLimitOrIsRefused() {
    ask(1, 100, 100);
    Turn innocent = ask(2, 100, 100);
    Turn blocker = ask(3, 100, 200);
    waits = new LockWaits(Set.of(1L), Set.of(3L));
    clock.addAndGet(Duration.ofSeconds(1).toNanos());
    blocker.granted().join();

    Turn secondBlocker = ask(4, 100, 1);
    waits = new LockWaits(Set.of(1L, 3L), Set.of(3L, 4L));
    clock.addAndGet(Duration.ofSeconds(1).toNanos());
    assertThatThrownBy(secondBlocker.granted()::join).hasMessageContaining("wait for locks");
    assertThat(turnstile.review(innocent)).isTrue();
  }

  @Test
  void twoRequestsMayBeOverTheLimitAtOnce() {
    ask(1, 100, 0);
    List<Turn> blockers = List.of(ask(2, 100, 0), ask(3, 100, 0), ask(4, 100, 0));
    waits = new LockWaits(Set.of(1L, 2L, 3L), Set.of(2L, 3L, 4L));
    clock.addAndGet(Duration.ofSeconds(1).toNanos());

    blockers.get(0).granted().join();
    blockers.get(1).granted().join();
    assertThatThrownBy(blockers.get(2).granted()::join).hasMessageContaining("wait for locks");
  }

  @Test
  void nobodyWaitsForEver() {
    ask(1, 100, 0);
    Turn waiter = ask(2, 1, 0);
    clock.set(Turnstile.PATIENCE.toNanos() - 1);
    assertThat(turnstile.review(waiter)).isTrue();
    clock.incrementAndGet();
    assertThatThrownBy(waiter.granted()::join).hasMessageContaining("has not run");
  }

  @Test
  void aLightRequestDoesNotWaitBehindHeavyOnesAndAnImpossibleOneIsRefused() {
    ClientAccount account = account(1);
    assertThat(account.askTurn(9000 * KIB, 3072 * KIB).granted()).isCompleted();
    assertThat(account.askTurn(64 * KIB + 1, 0).granted()).isNotDone();
    assertThat(account.askTurn(64 * KIB, 0).granted()).isCompleted();
    assertThatThrownBy(() -> account.askTurn(0, 3072 * KIB + 1)).hasMessageContaining("too large");
  }

  @ParameterizedTest
  @ValueSource(ints = {5000, 250 * KIB, 900 * KIB})
  void aParcelGivesBackItsBytesFromMemoryOrFromDisk(int size) {
    byte[] content = new byte[size];
    new Random(size).nextBytes(content);
    Parcel parcel = account(1).newParcel(size);
    for (int at = 0; at < size; at += 4999) {
      parcel.add(Arrays.copyOfRange(content, at, Math.min(size, at + 4999)));
    }
    assertThat(memory.disk.usedBytes()).isEqualTo(size > 256 * KIB ? size : 0);
    assertThat(content).startsWith(parcel.head());
    assertThat(parcel.take()).isEqualTo(content);
    assertThat(memory.disk.usedBytes() + memory.spare.usedBytes()).isZero();
  }

  @Test
  void aParcelThatFindsNoRoomOnDiskIsReadToItsEndAndRefused() {
    assertThat(memory.disk.tryTake((4L << 30) - 600 * KIB)).isTrue();
    Parcel largest = account(1).newParcel(600 * KIB);
    largest.add(new byte[600 * KIB]);
    assertThat(largest.take()).hasSize(600 * KIB);

    Parcel parcel = account(1).newParcel(600 * KIB + 1);
    parcel.add(new byte[300 * KIB]);
    parcel.add(new byte[300 * KIB + 1]);
    assertThat(parcel.missing()).isZero();
    assertThatThrownBy(parcel::take).hasMessageContaining("cannot wait on disk");
  }

  @Test
  void aQuarterIsLentForReadingAheadUntilBacklogsPassAThirdOfTheirLimit() {
    ClientAccount reader = account(1);
    assertThat(reader.tryBorrow(256 * KIB)).isTrue();
    assertThat(reader.tryBorrow(1)).isFalse();
    reader.giveBack(256 * KIB);

    assertThat(account(2).hold(512 * KIB)).isTrue();
    assertThat(reader.tryBorrow(1)).isTrue();
    assertThat(account(3).hold(1)).isTrue();
    assertThat(reader.tryBorrow(1)).isFalse();
  }

  @Test
  void resultsAreRefusedWhileClosedConnectionsStillHoldMuch() {
    CompletableFuture<Boolean> loopGoesOn = new CompletableFuture<>();
    home.execute(loopGoesOn::join);
    account(1).holdResult(1536 * KIB);
    account(2).holdResult(1536 * KIB);
    account(3).holdResult(1);
    assertThat(evicted).containsExactly(1L);

    assertThatThrownBy(() -> account(4).holdResult(1)).hasMessageContaining("yet to be read");

    loopGoesOn.complete(true);
    Awaitility.await()
        .pollDelay(Duration.ZERO)
        .untilAsserted(() -> assertThatNoException().isThrownBy(() -> account(4).holdResult(1)));
  }

  @Test
  void oneConnectionCannotKeepWhatModestOnesNeed() {
    ClientAccount greedy = account(1);
    ClientAccount modest = account(2);
    greedy.keep((384 + 8) * KIB);
    assertThatThrownBy(() -> greedy.keep(1)).hasMessageContaining("--request-memory");
    modest.keep((128 + 8) * KIB);
    assertThatThrownBy(() -> modest.keep(1)).hasMessageContaining("--request-memory");
    account(3).keep(8 * KIB);
    greedy.close();
    modest.forget((128 + 8) * KIB);
    assertThat(memory.kept.usedBytes()).isZero();
  }

  @Test
  void theBacklogThatHasLainLongestIsClosedButNotASmallOneNorTheOnlyLargeOne() {
    List<ClientAccount> accounts = LongStream.range(0, 5).mapToObj(this::account).toList();
    assertThat(accounts.get(0).hold(KIB)).isTrue();
    assertThat(accounts.get(1).hold(768 * KIB)).isTrue();
    assertThat(accounts.get(2).hold(768 * KIB)).isTrue();
    accounts.get(1).release(KIB);
    assertThat(accounts.get(3).hold(1536 * KIB)).isTrue();
    assertThat(evicted).isEmpty();
    assertThat(accounts.get(4).hold(1)).isTrue();
    assertThat(evicted).containsExactly(2L);
    assertThat(accounts.get(3).hold(1024 * KIB)).isFalse();
    Awaitility.await().until(() -> evicted.equals(List.of(2L, 3L)));
  }

  private ClientAccount account(long id) {
    ClientAccount account = memory.open(id, home);
    account.onEviction(() -> evicted.add(id));
    return account;
  }

  private Turn ask(long connectionId, long bytes, long leastBytes) {
    Turn turn = new Turn(turnstile, connectionId, home, bytes, leastBytes);
    turn.ask();
    return turn;
  }
}
