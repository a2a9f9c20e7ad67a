package io.rowlock.engine.store;

import io.rowlock.engine.checkpoint.Checkpoints;
import io.rowlock.engine.disk.StorageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * The commit log of a single node: the committer's queue. Any thread may post and wake; only the
 * committer takes and sleeps.
 */
final class CommitQueue implements CommitLog {
  /** The urgency at which the committer is woken. A commit in a group of n brings an nth. */
  private static final int URGENT = 720;

  private final Queue<CommitterRequest> requests = new MpscUnboundedAtomicArrayQueue<>(1024);

  /** Commits that were put back, which come before all other requests. */
  private final List<CommitterRequest> returned = new ArrayList<>();

  /** A park's permit can be used up by other waits of the same thread; this flag cannot. */
  private final AtomicBoolean woken = new AtomicBoolean();

  /** That of the requests since {@link #startGathering}. Unless it gathers, it is always enough. */
  private final AtomicLong urgency = new AtomicLong(URGENT);

  private volatile @Nullable Thread sleeper;
  private volatile @Nullable StorageException shut;
  private volatile boolean closed;

  @Override
  public CompletableFuture<Long> submit(List<Change> changes, int groupSize, boolean muted) {
    CompletableFuture<Long> done = new CompletableFuture<>();
    try {
      // The submitter goes through the changes, since the committer's time is everybody's.
      post(
          new CommitterRequest.Commit(
              changes,
              groupSize,
              muted,
              WriteSet.measure(changes),
              DiskReserve.isFreedBy(changes),
              done));
    } catch (StorageException tooLarge) {
      done.completeExceptionally(tooLarge);
    }
    return done;
  }

  void post(CommitterRequest request) {
    if (closed) {
      request.done().completeExceptionally(Store.closedFailure());
      return;
    }
    requests.add(request);
    int groupSize = request instanceof CommitterRequest.Commit commit ? commit.groupSize() : 1;
    if (urgency.addAndGet((URGENT + groupSize - 1) / groupSize) >= URGENT) {
      wake();
    }
    StorageException failure = shut;
    if (failure != null) {
      failLeftovers(failure);
    }
  }

  void wake() {
    woken.set(true);
    LockSupport.unpark(sleeper);
  }

  @Nullable CommitterRequest peek() {
    return hasReturned() ? returned.get(0) : requests.peek();
  }

  void removeFirst() {
    if (hasReturned()) {
      returned.remove(0);
    } else {
      requests.remove();
    }
  }

  void putBack(List<CommitterRequest.Commit> commits) {
    returned.addAll(0, commits);
  }

  /** Whether the first request is a commit that was put back. */
  boolean hasReturned() {
    return !returned.isEmpty();
  }

  /** Refuses later requests, and has the committer end once it has served the others. */
  void close() {
    closed = true;
    wake();
  }

  boolean isClosed() {
    return closed;
  }

  boolean isClosedAndEmpty() {
    return closed && peek() == null;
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

  /**
   * From now until {@link #gather} returns, a request wakes the committer only once its group is
   * whole.
   */
  void startGathering() {
    urgency.set(0);
  }

  /** Sleeps until the groups are whole, but no longer than this. */
  void gather(long nanos) {
    long deadline = System.nanoTime() + nanos;
    for (long left = nanos;
        left > 0 && urgency.get() < URGENT;
        left = deadline - System.nanoTime()) {
      sleep(left);
    }
    urgency.set(URGENT);
  }

  /** Fails every request, now and from now on. The committer takes no more. */
  void shut(StorageException failure) {
    shut = failure;
    returned.forEach(request -> request.done().completeExceptionally(failure));
    failLeftovers(failure);
  }

  private void failLeftovers(StorageException failure) {
    for (CommitterRequest request = takeLeftover(); request != null; request = takeLeftover()) {
      request.done().completeExceptionally(failure);
    }
  }

  boolean isShut() {
    return shut != null;
  }

  private synchronized @Nullable CommitterRequest takeLeftover() {
    return requests.poll();
  }
}
