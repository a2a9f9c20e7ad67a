package io.rowlock.engine.store;

import io.rowlock.engine.checkpoint.Checkpoints;
import io.rowlock.engine.disk.StorageException;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/** The committer's queue. Any thread may post and wake; only the committer takes and sleeps. */
final class Mailbox {
  /**
   * The urgency at which the committer is woken. A commit that wants company of n brings an nth.
   */
  private static final int URGENT = 720;

  private final Queue<Task> tasks = new MpscUnboundedAtomicArrayQueue<>(1024);

  /** A park's permit can be used up by other waits of the same thread; this flag cannot. */
  private final AtomicBoolean woken = new AtomicBoolean();

  /** That of the tasks since {@link #startGathering}. Unless it gathers, it is always enough. */
  private final AtomicLong urgency = new AtomicLong(URGENT);

  private volatile @Nullable Thread sleeper;
  private volatile @Nullable StorageException shut;

  void post(Task task) {
    tasks.add(task);
    int company = task instanceof Task.Commit commit ? commit.company() : 1;
    if (urgency.addAndGet((URGENT + company - 1) / company) >= URGENT) {
      wake();
    }
    StorageException failure = shut;
    if (failure != null) {
      shut(failure);
    }
  }

  void wake() {
    woken.set(true);
    LockSupport.unpark(sleeper);
  }

  @Nullable Task peek() {
    return tasks.peek();
  }

  void removeFirst() {
    tasks.remove();
  }

  /** Returns early, or at once, if there was a wake since the last sleep. */
  void sleep(long nanos) {
    sleeper = Thread.currentThread();
    if (!woken.get()) {
      if (nanos == Checkpoints.UNTIL_WOKEN) {
        LockSupport.park(this);
      } else {
        LockSupport.parkNanos(this, nanos);
      }
    }
    sleeper = null;
    woken.set(false);
  }

  /** From now until {@link #gather} returns, a task wakes the committer only with its company. */
  void startGathering() {
    urgency.set(0);
  }

  /** Sleeps until the tasks have their company, but no longer than this. */
  void gather(long nanos) {
    long deadline = System.nanoTime() + nanos;
    for (long left = nanos;
        left > 0 && urgency.get() < URGENT;
        left = deadline - System.nanoTime()) {
      sleep(left);
    }
    urgency.set(URGENT);
  }

  /** Fails every task, now and from now on. The committer takes no more. */
  void shut(StorageException failure) {
    shut = failure;
    for (Task task = takeLeftover(); task != null; task = takeLeftover()) {
      task.done().completeExceptionally(failure);
    }
  }

  boolean isShut() {
    return shut != null;
  }

  private synchronized @Nullable Task takeLeftover() {
    return tasks.poll();
  }
}
