package io.rowlock.engine.store;

import io.rowlock.engine.checkpoint.Checkpoints;
import io.rowlock.engine.checkpoint.IntegrityCheck;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.disk.StorageException.Reason;
import io.rowlock.engine.tree.Compaction;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that changes the store. For each batch it applies the commits to a private edit,
 * appends them to the log, publishes the edit, and answers.
 *
 * <p>A batch that fails before it is durable is given up, and its commits are tried one by one, so
 * that each fails only for a reason of its own. All else that the thread does is written so that it
 * can be done again if an allocation fails at any point, and after an {@link Error} it is.
 *
 * <p>A failed read, write or sync ends the thread, since the disk's state is then unknown.
 */
final class Committer implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Committer.class);

  /** The pause after an error, in which whoever has filled the heap can fail and free it. */
  static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

  /** An error that comes back this often in a row, which takes 30 s or more, is there to stay. */
  private static final int MAX_RETRIES = 3000;

  /** After this long without a commit, the log is trimmed and free space is given back. */
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** After a sync, the longest that commits wait for the rest of their group. */
  private static final long GATHER_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  private final StoreParts parts;
  private final CommitQueue queue;
  private final Checkpoints checkpoints;
  private final AtomicLong logSyncs = new AtomicLong();
  private final CompletableFuture<Throwable> breakdown = new CompletableFuture<>();
  private long lastBatchNanos = System.nanoTime();

  /** The batch whose commits have yet to be answered, and why it failed if it did. */
  private @Nullable Batch batch;

  private @Nullable Throwable batchFailure;

  Committer(StoreParts parts) {
    this.parts = parts;
    this.queue = parts.queue();
    this.checkpoints = parts.checkpoints();
  }

  long logSyncs() {
    return logSyncs.get();
  }

  /** Completes, with the cause, if the thread ends although the store is open. */
  CompletableFuture<Throwable> breakdown() {
    return breakdown;
  }

  @Override
  public void run() {
    StorageException closed = Store.closedFailure();
    try {
      work();
      // On a full disk the log simply stays, for the next start to replay.
      checkpoints.completeNow();
    } catch (RuntimeException | Error e) {
      try {
        stopFor(e);
      } finally {
        breakdown.complete(e);
      }
      return;
    }
    end(closed);
  }

  private void work() {
    int retries = 0;
    while (batch != null || !queue.isClosedAndEmpty()) {
      try {
        step();
        retries = 0;
      } catch (Error e) {
        if (++retries == MAX_RETRIES) {
          throw e;
        }
        LockSupport.parkNanos(RETRY_NANOS);
      }
    }
  }

  private void step() {
    if (batch != null) {
      conclude(batch);
      return;
    }
    List<Compaction.Move> moves = checkpoints.collect();
    if (!moves.isEmpty()) {
      compact(moves);
    }
    checkpoints.startIfDue();
    CommitterRequest request = queue.peek();
    if (request instanceof CommitterRequest.Commit commit) {
      admit(commit);
    } else if (request instanceof CommitterRequest.TakeCheckpoint checkpoint) {
      checkpoints.request(checkpoint.done());
      queue.removeFirst();
    } else if (request instanceof CommitterRequest.CheckIntegrity check) {
      check(check.done());
    } else {
      idle();
    }
  }

  private void idle() {
    long left = IDLE_NANOS - (System.nanoTime() - lastBatchNanos);
    if (!checkpoints.isUntidy()) {
      queue.sleep(Checkpoints.UNTIL_WOKEN);
    } else if (left > 0) {
      queue.sleep(left);
    } else {
      checkpoints.tidyUp();
    }
  }

  private void admit(CommitterRequest.Commit first) {
    // A checkpoint that cannot finish would only use up the room that a delete needs.
    if (!first.freesSpace() || checkpoints.isOverloaded()) {
      checkpoints.retryIfStalled();
    }
    long delay = checkpoints.delayNanos();
    long waited = delay == 0 ? 0 : System.nanoTime() - lastBatchNanos;
    if (delay <= waited) {
      queue.startGathering();
      try {
        commitBatch();
      } finally {
        lastBatchNanos = System.nanoTime();
        queue.gather(first.groupSize() > 1 && !queue.hasReturned() ? GATHER_NANOS : 0);
      }
    } else {
      queue.sleep(delay == Checkpoints.UNTIL_WOKEN ? delay : delay - waited);
    }
  }

  private void commitBatch() {
    Batch started = new Batch(parts, parts.editBudgetBytes());
    batch = started;
    try {
      started.commitFrom(queue);
      logSyncs.incrementAndGet();
    } catch (RuntimeException | Error e) {
      batchFailure = e;
    }
    conclude(started);
  }

  private void compact(List<Compaction.Move> moves) {
    Batch started = new Batch(parts, Long.MAX_VALUE);
    try {
      started.compact(moves);
    } catch (StorageException e) {
      LOG.warn("The data file cannot be compacted. {}", e.getMessage());
      return;
    }
    batch = started;
    conclude(started);
  }

  private void conclude(Batch ended) {
    if (batchFailure == null) {
      parts.log().markDurable(ended.lastCommit());
      parts.feed().publish(ended);
      ended.acknowledge();
    } else if (batchFailure instanceof StorageException e && e.reason() == Reason.IO_FAILURE) {
      throw e;
    } else {
      ended.abandon();
      if (deservesAnotherTry(ended.commits(), batchFailure)) {
        queue.putBack(ended.commits());
      } else {
        ended.fail(batchFailure);
      }
    }
    batch = null;
    batchFailure = null;
  }

  private boolean deservesAnotherTry(List<CommitterRequest.Commit> commits, Throwable failure) {
    return commits.size() != 1
        || (failure instanceof StorageException e
            && e.reason() == Reason.DISK_FULL
            && parts.reserve().makeRoom(commits.get(0).freesSpace()));
  }

  private void check(CompletableFuture<Void> done) {
    // The request stays queued through the checkpoint, so that it is failed if the thread ends.
    StorageException stall = checkpoints.completeNow();
    parts.versions().reclaim();
    try {
      if (stall != null) {
        throw stall;
      }
      IntegrityCheck.run(parts.data(), parts.reader(), parts.versions());
      done.complete(null);
    } catch (RuntimeException | Error e) {
      done.completeExceptionally(e);
    }
    queue.removeFirst();
  }

  private void stopFor(Throwable cause) {
    String message =
        "Writes are stopped until the server is restarted. "
            + (cause instanceof StorageException ? cause.getMessage() : cause);
    // Whoever hears of a breakdown reports it, but nobody listens while the store is closing.
    if (queue.isClosed() || !(cause instanceof StorageException)) {
      LOG.error("{}", message, cause instanceof StorageException ? null : cause);
    }
    if (batch != null) {
      batch.fail(
          new StorageException(
              Reason.IO_FAILURE,
              "The commit may or may not be there after a restart. " + message,
              cause));
    }
    end(new StorageException(Reason.IO_FAILURE, message, cause));
  }

  private void end(StorageException why) {
    queue.shut(why);
    parts.feed().end(why);
    checkpoints.awaitQuietly(why);
  }
}
