package io.rowlock.bench.micro;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockResult;
import io.rowlock.engine.lock.LockTable;
import java.util.concurrent.Semaphore;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Threads;

/** One lock and its release. */
@State(Scope.Benchmark)
public class LockBenchmark {
  private static final LockKey HOT = LockKey.row(StoreFixture.TREE, StoreFixture.key(0));

  private final LockTable table = new LockTable();

  /** One thread's transaction. */
  @State(Scope.Thread)
  public static class Holder {
    final LockOwner owner = new LockOwner(Thread.currentThread().getId(), 0, "");
    final Semaphore granted = new Semaphore(0);
    int row;
  }

  @Benchmark
  public void uncontended(Holder holder) {
    LockKey key = LockKey.row(StoreFixture.TREE, StoreFixture.key(holder.row++));
    table.tryLock(holder.owner, key, LockMode.EXCLUSIVE);
    table.release(holder.owner, key);
  }

  /** The time includes waking the benchmark's own threads. */
  @Benchmark
  @Threads(2)
  public void contended(Holder holder) {
    if (!table.tryLock(holder.owner, HOT, LockMode.EXCLUSIVE)
        && table.lock(holder.owner, null, HOT, LockMode.EXCLUSIVE, holder.granted::release)
            instanceof LockResult.Queued) {
      holder.granted.acquireUninterruptibly();
    }
    table.release(holder.owner, HOT);
  }
}
