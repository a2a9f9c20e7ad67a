package io.rowlock.engine.store;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells followers of the commits that were applied, on a thread of its own. Its monitor guards the
 * backlog, and is taken before that of the versions.
 *
 * <p>A batch that changes no followed tree is passed over, but only while the backlog is empty: a
 * follower that is being told of one commit may begin to follow another tree from that commit on.
 */
final class CommitFeed implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(CommitFeed.class);

  private record Subscription(long afterCommit, CommitFollower follower) {}

  private final Supplier<Snapshot> snapshots;
  private final long maxBacklogBytes;
  private final CommitWaiters waiters;

  /** The lists are immutable, and none is empty. */
  private final Map<TreeId, List<Subscription>> subscriptions = new ConcurrentHashMap<>();

  /** The first run stays here while it is being told. */
  private final List<AppliedCommits> backlog = new ArrayList<>();

  private boolean telling;
  private long lastTaken;
  private @Nullable StorageException end;

  CommitFeed(Supplier<Snapshot> snapshots, long lastCommit, long maxBacklogBytes) {
    this.snapshots = snapshots;
    this.maxBacklogBytes = maxBacklogBytes;
    this.waiters = new CommitWaiters(lastCommit);
    this.lastTaken = lastCommit;
  }

  /** See {@link Store#follow}. */
  synchronized Runnable follow(TreeId tree, long afterCommit, CommitFollower follower) {
    Subscription added = new Subscription(afterCommit, follower);
    subscriptions.put(tree, Stream.concat(followersOf(tree).stream(), Stream.of(added)).toList());
    return () -> cancel(tree, added);
  }

  private synchronized void cancel(TreeId tree, Subscription subscription) {
    List<Subscription> left = new ArrayList<>(followersOf(tree));
    left.remove(subscription);
    subscriptions.compute(tree, (same, all) -> left.isEmpty() ? null : List.copyOf(left));
  }

  CompletableFuture<Void> whenTold(long commit) {
    return waiters.await(commit);
  }

  /**
   * Publishes a durable batch and takes it in, as one step, so that a new follower either sees it
   * in a snapshot or hears of it. After an {@link Error} it may be called again.
   */
  synchronized void publish(Batch batch) {
    AppliedCommits run =
        batch.lastCommit() > lastTaken && (!backlog.isEmpty() || isFollowed(batch.changedTrees()))
            ? runFor(batch)
            : null;
    batch.publish();
    if (run != null) {
      run.add(batch);
    } else if (backlog.isEmpty()) {
      waiters.reach(batch.lastCommit());
    }
    lastTaken = batch.lastCommit();
    if (hasWork()) {
      notifyAll();
    }
  }

  /** There will be no more commits. The thread ends once it has told the backlog. */
  synchronized void end(StorageException why) {
    end = why;
    notifyAll();
  }

  private boolean isFollowed(Set<TreeId> trees) {
    return !Collections.disjoint(subscriptions.keySet(), trees);
  }

  /** The run that the batch joins. Past the backlog's bound, that is one without rows. */
  private AppliedCommits runFor(Batch batch) {
    long bytes = 0;
    for (AppliedCommits run : backlog) {
      // One large commit alone is no reason to give up on those behind it.
      bytes += Math.min(run.bytes(), maxBacklogBytes / 2);
    }
    boolean keepsRows = bytes <= maxBacklogBytes;
    if (backlog.size() > (telling ? 1 : 0) && backlog.get(backlog.size() - 1).takes(keepsRows)) {
      return backlog.get(backlog.size() - 1);
    }
    AppliedCommits run = new AppliedCommits(lastTaken);
    backlog.add(run);
    if (keepsRows && !batch.isPublished()) {
      run.keepRows(snapshots.get());
    }
    return run;
  }

  private boolean hasWork() {
    return !backlog.isEmpty() || waiters.hasDue();
  }

  @Override
  public void run() {
    for (boolean going = true; going; ) {
      try {
        going = step();
      } catch (InterruptedException | Error e) {
        // Even logging has run out of heap. A run that was begun is told as missed.
        LockSupport.parkNanos(Committer.RETRY_NANOS);
      }
    }
  }

  private boolean step() throws InterruptedException {
    AppliedCommits run;
    synchronized (this) {
      while (!hasWork()) {
        if (end != null) {
          waiters.end(end);
          return false;
        }
        wait();
      }
      telling = !backlog.isEmpty();
      run = telling ? backlog.get(0) : null;
    }
    if (run != null) {
      tell(run);
      synchronized (this) {
        waiters.reach(backlog.remove(0).lastCommit());
        telling = false;
      }
    }
    waiters.completeDue();
    return true;
  }

  private void tell(AppliedCommits run) {
    try (run) {
      if (run.keepsRows()) {
        if (isFollowed(run.trees())) {
          run.forEach(subscriptions::containsKey, this::tell);
        }
        return;
      }
    } catch (RuntimeException | Error e) {
      LOG.error("The rows that a commit changed cannot be read for its followers", e);
    }
    for (TreeId tree : run.trees()) {
      for (Subscription each : followersOf(tree)) {
        if (each.afterCommit < run.lastCommit()) {
          survives(each.follower::missed);
        }
      }
    }
  }

  private void tell(TreeId tree, long commit, List<RowChange> changes) {
    for (Subscription each : followersOf(tree)) {
      if (each.afterCommit < commit && !survives(() -> each.follower.committed(commit, changes))) {
        survives(each.follower::missed);
      }
    }
  }

  private static boolean survives(Runnable call) {
    try {
      call.run();
      return true;
    } catch (RuntimeException | Error e) {
      LOG.error("A follower of commits failed", e);
      return false;
    }
  }

  private List<Subscription> followersOf(TreeId tree) {
    return subscriptions.getOrDefault(tree, List.of());
  }
}
