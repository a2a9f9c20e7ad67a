package io.rowlock.engine.tx;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockTable;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.engine.memory.MemoryException;
import io.rowlock.engine.memory.MemoryLimits;
import io.rowlock.engine.memory.ServerMemory;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.RecordingFollower;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.engine.thread.Futures;
import io.rowlock.engine.thread.Workers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Every transaction here lives on one thread, so none of them can be holding it while it waits. */
@Timeout(60)
class TransactionTest {
  private static final TreeId TREE = new TreeId(1);
  private static final long MEMORY_BYTES = 2 << 20;

  private final SimulatedDisk disk = new SimulatedDisk(0);
  private final Store store = Store.open(disk, StoreOptions.defaults());
  private final ScheduledExecutorService home =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "home"));
  private final Workers worker = new Workers(2);
  private final TransactionManager manager = new TransactionManager(store, worker);
  private final ServerMemory memory =
      new ServerMemory(new MemoryLimits(MEMORY_BYTES, 0, 0, Long.MAX_VALUE));

  @AfterEach
  void stop() {
    home.shutdown();
    worker.close();
    store.close();
  }

  @Test
  void aThousandWaitersTakeTurnsOnOneThread() {
    Transaction holder = begin();
    run(holder, increment("n")).join();
    List<CompletableFuture<?>> waiters = new ArrayList<>();
    for (int i = 0; i < 1000; i++) {
      Transaction waiter = begin();
      waiters.add(run(waiter, increment("n")).thenCompose(done -> waiter.commit()));
    }
    awaitWaiters(1000);
    commit(holder).join();
    waiters.forEach(CompletableFuture::join);

    assertThat(committed("n")).isEqualTo(1001);
    assertThat(manager.locks().size()).isZero();
  }

  @Test
  void nobodySeesAWriteOrGetsItsLockBeforeItIsDurable() throws InterruptedException {
    CountDownLatch syncing = new CountDownLatch(1);
    CompletableFuture<Boolean> synced = new CompletableFuture<>();
    disk.script(
        call -> {
          if (call.onLog() && call.kind() == SimulatedDisk.Kind.SYNC) {
            syncing.countDown();
            synced.join();
          }
          return SimulatedDisk.Fate.PROCEED;
        });
    Transaction writer = begin();
    run(writer, increment("n")).join();
    CompletableFuture<?> commit = commit(writer);
    syncing.await();
    CompletableFuture<Integer> next = run(begin(), increment("n"));
    awaitWaiters(1);

    assertThat(commit).isNotDone();
    assertThat(committed("n")).isZero();
    synced.complete(true);
    assertThat(next.join()).isEqualTo(2);
  }

  @Test
  void aFailedCommitFreesItsLocksAndShowsNothing() {
    Transaction writer = begin();
    run(writer, increment("n")).join();
    disk.script(
        call ->
            call.kind() == SimulatedDisk.Kind.SYNC
                ? SimulatedDisk.Fate.FAIL
                : SimulatedDisk.Fate.PROCEED);

    assertThatThrownBy(commit(writer)::join).hasCauseInstanceOf(StorageException.class);
    assertThat(committed("n")).isZero();
    assertThat(manager.locks().size()).isZero();
  }

  @Test
  void aStatementThatWaitsHasItsEffectOnce() {
    Transaction holder = begin();
    run(holder, increment("b")).join();
    Transaction waiter = begin();
    CompletableFuture<Integer> both =
        run(waiter, attempt -> increment("a").run(attempt) + increment("b").run(attempt));
    awaitWaiters(1);
    commit(holder).join();

    assertThat(both.join()).isEqualTo(1 + 2);
  }

  @Test
  void aTimeOutUndoesOnlyTheStatement() {
    run(begin(), increment("held")).join();
    Transaction waiter = begin();
    run(waiter, increment("kept")).join();
    Step<Integer> step =
        attempt -> increment("undone").run(attempt) + increment("held").run(attempt);

    assertFails(
        atHome(() -> waiter.execute(Duration.ofMillis(1), step)),
        TransactionException.Reason.LOCK_TIMEOUT);
    assertThat(run(begin(), increment("undone")).join()).isEqualTo(1);
    commit(waiter).join();
    assertThat(committed("kept")).isEqualTo(1);
  }

  @Test
  void theRequestThatClosesACycleIsRolledBackWhole() {
    Transaction first = begin();
    Transaction second = begin();
    run(first, increment("a")).join();
    run(second, increment("b")).join();
    CompletableFuture<Integer> survivor = run(first, increment("b"));
    awaitWaiters(1);

    assertFails(run(second, increment("a")), TransactionException.Reason.DEADLOCK);
    assertThat(survivor.join()).isEqualTo(1);
    assertFails(commit(second), TransactionException.Reason.ENDED);
  }

  @Test
  void aRollbackEndsAWaitAndFreesEveryLock() {
    run(begin(), increment("held")).join();
    Transaction waiter = begin();
    run(waiter, increment("own")).join();
    CompletableFuture<Integer> waiting = run(waiter, increment("held"));
    awaitWaiters(1);
    home.execute(waiter::rollback);

    assertFails(waiting, TransactionException.Reason.ENDED);
    assertThat(manager.locks().size()).isEqualTo(1);
  }

  @Test
  void longWorkMovesToAWorkerWhereItCanBeCancelled() throws InterruptedException {
    Transaction transaction = begin();
    CountDownLatch onWorker = new CountDownLatch(1);
    CompletableFuture<Integer> endless =
        run(
            transaction,
            attempt -> {
              increment("a").run(attempt);
              while (true) {
                attempt.work(1);
                if (Thread.currentThread().getName().contains("worker")) {
                  onWorker.countDown();
                }
              }
            });
    onWorker.await();
    home.execute(transaction::cancelStatement);

    assertFails(endless, TransactionException.Reason.CANCELLED);
    assertThat(run(transaction, increment("a")).join()).isEqualTo(1);
  }

  @Test
  void anErrorInAStepCostsOnlyItsStatement() {
    Transaction transaction = begin();
    run(transaction, increment("kept")).join();
    for (boolean onWorker : List.of(false, true)) {
      CompletableFuture<Integer> failed =
          run(
              transaction,
              attempt -> {
                increment("undone").run(attempt);
                attempt.work(onWorker ? 1_000_000 : 1);
                throw new OutOfMemoryError("made up");
              });
      assertThatThrownBy(failed::join).hasCauseInstanceOf(OutOfMemoryError.class);
      assertThat(manager.locks().size()).isEqualTo(1);
    }
    commit(transaction).join();
    assertThat(committed("kept")).isEqualTo(1);
    assertThat(committed("undone")).isZero();
  }

  @Test
  void aWatcherThatFailsLeavesNoCommitUnansweredAndNoLockHeld() {
    manager.setWatcher(
        new TransactionWatcher() {
          @Override
          public void committed(long nanos) {
            throw new OutOfMemoryError("made up");
          }
        });
    Transaction transaction = begin();
    run(transaction, increment("n")).join();
    commit(transaction).join();
    assertThat(manager.locks().size()).isZero();
  }

  /** Each wait alone is short, and after each the step lets a rival have the lock again. */
  @Test
  void oneTimeLimitCoversAllTheWaitsForALock() {
    LockKey key = LockKey.table(1);
    LockOwner rival = new LockOwner(0, 0, "");
    LockTable locks = manager.locks();
    Step<Integer> overtaken =
        attempt -> {
          Claim claim = attempt.lock(key, LockMode.EXCLUSIVE, WaitPolicy.SKIP);
          if (claim != null) {
            claim.drop();
          }
          if (locks.tryLock(rival, key, LockMode.EXCLUSIVE)) {
            Futures.detach(
                CompletableFuture.runAsync(
                    () -> locks.release(rival, key),
                    CompletableFuture.delayedExecutor(1, TimeUnit.MILLISECONDS, home)));
          }
          attempt.lock(key, LockMode.EXCLUSIVE);
          return 0;
        };
    Transaction waiter = begin();
    assertFails(
        atHome(() -> waiter.execute(Duration.ofMillis(200), overtaken)),
        TransactionException.Reason.LOCK_TIMEOUT);
  }

  @Test
  void transactionsShareOneBudgetAndGetItBack() {
    Transaction first = begin();
    Transaction second = begin();
    run(first, put("a", 1_500_000)).join();

    assertThatThrownBy(run(second, put("b", 1_500_000))::join)
        .hasCauseInstanceOf(MemoryException.class);
    assertThat(run(second, increment("small")).join()).isEqualTo(1);
    commit(first).join();
    run(second, put("b", 1_500_000)).join();
    assertThatThrownBy(run(second, put("c", 1_500_000))::join)
        .hasCauseInstanceOf(MemoryException.class);
  }

  @Test
  void aFollowerHearsEachCommittedRowOnceUnlessTheCommitIsMuted() {
    RecordingFollower follower = new RecordingFollower(manager.store(), TREE);
    Transaction transaction = begin();
    run(transaction, increment("n")).join();
    run(transaction, increment("n")).join();
    commit(transaction).join();
    Transaction muted = begin();
    muted.mute();
    run(muted, increment("n")).join();
    commit(muted).join();

    assertThat(follower.rows())
        .singleElement()
        .satisfies(
            change -> {
              assertThat(change.before()).isNull();
              assertThat(ByteBuffer.wrap(change.after()).getInt()).isEqualTo(2);
            });
    assertThat(run(begin(), increment("n")).join()).isEqualTo(4);
  }

  @Test
  void whatAFrontendHoldsCountsAgainstTheSizeLimit() {
    Step<Integer> hold =
        attempt -> {
          attempt.holdOutside(Long.MAX_VALUE / 2);
          return 0;
        };
    assertThatThrownBy(() -> run(begin(), hold).join()).hasCauseInstanceOf(MemoryException.class);
  }

  private static Step<Integer> increment(String name) {
    byte[] key = name.getBytes(UTF_8);
    return attempt -> {
      attempt.lock(LockKey.row(TREE, key), LockMode.EXCLUSIVE);
      StoredRow row = attempt.current(TREE, key);
      int next = row == null ? 1 : ByteBuffer.wrap(row.value()).getInt() + 1;
      attempt.write(
          TREE, key, row == null ? null : row.value(), ByteBuffer.allocate(4).putInt(next).array());
      return next;
    };
  }

  private static Step<Integer> put(String name, int bytes) {
    return attempt -> {
      attempt.lock(LockKey.row(TREE, name.getBytes(UTF_8)), LockMode.EXCLUSIVE);
      attempt.write(TREE, name.getBytes(UTF_8), null, new byte[bytes]);
      return bytes;
    };
  }

  private Transaction begin() {
    return manager.begin(home, memory.open(), 0, "");
  }

  private CompletableFuture<Integer> run(Transaction transaction, Step<Integer> step) {
    return atHome(() -> transaction.execute(null, step));
  }

  private CompletableFuture<?> commit(Transaction transaction) {
    return atHome(transaction::commit);
  }

  private <T> CompletableFuture<T> atHome(Supplier<CompletableFuture<T>> call) {
    return CompletableFuture.completedFuture(call).thenComposeAsync(Supplier::get, home);
  }

  private int committed(String name) {
    try (Snapshot snapshot = store.snapshot()) {
      StoredRow row = snapshot.get(TREE, name.getBytes(UTF_8));
      return row == null ? 0 : ByteBuffer.wrap(row.value()).getInt();
    }
  }

  private void awaitWaiters(int count) {
    Awaitility.await()
        .pollInterval(Duration.ofMillis(1))
        .until(() -> manager.locks().waiters().size() == count);
  }

  private static void assertFails(
      CompletableFuture<?> outcome, TransactionException.Reason reason) {
    assertThatThrownBy(outcome::join)
        .cause()
        .isInstanceOfSatisfying(
            TransactionException.class, failure -> assertThat(failure.reason()).isEqualTo(reason));
  }
}
