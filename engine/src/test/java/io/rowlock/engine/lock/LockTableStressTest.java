package io.rowlock.engine.lock;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class LockTableStressTest {
  private static final int KEYS = 5;

  private final LockTable table = new LockTable();

  /** Changed only under the key's exclusive lock, with no other synchronization. */
  private final int[] counters = new int[KEYS];

  private final AtomicInteger increments = new AtomicInteger();

  @Test
  @Timeout(60)
  void racingThreadsExcludeEachOtherAndAllFinish() throws Exception {
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<?>> runs = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      int seed = i;
      runs.add(threads.submit(() -> runTransactions(seed)));
    }
    for (Future<?> run : runs) {
      run.get();
    }
    threads.shutdown();

    assertThat(IntStream.of(counters).sum()).isEqualTo(increments.get()).isPositive();
    assertThat(table.size()).isZero();
  }

  private void runTransactions(int seed) {
    Random random = new Random(seed);
    LockOwner owner = new LockOwner(seed, seed, "");
    for (int round = 0; round < 5_000; round++) {
      Set<LockKey> held = new HashSet<>();
      for (int step = 0; step < 3; step++) {
        int index = random.nextInt(KEYS);
        LockMode mode = random.nextBoolean() ? LockMode.SHARED : LockMode.EXCLUSIVE;
        if (!acquire(owner, LockKey.table(index), mode, random.nextInt(8) == 0)) {
          break;
        }
        held.add(LockKey.table(index));
        if (mode == LockMode.EXCLUSIVE) {
          counters[index]++;
          increments.incrementAndGet();
        }
      }
      held.forEach(key -> table.release(owner, key));
    }
  }

  private boolean acquire(LockOwner owner, LockKey key, LockMode mode, boolean impatient) {
    if (table.tryLock(owner, key, mode)) {
      return true;
    }
    CompletableFuture<Boolean> granted = new CompletableFuture<>();
    LockResult result = table.lock(owner, null, key, mode, () -> granted.complete(true));
    if (result instanceof LockResult.Queued queued) {
      return !(impatient && table.cancel(queued.ticket())) && granted.join();
    }
    return result instanceof LockResult.Granted;
  }
}
