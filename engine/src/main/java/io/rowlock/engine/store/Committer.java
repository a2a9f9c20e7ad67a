package io.rowlock.engine.store;

import io.rowlock.engine.checkpoint.Checkpoints;
import io.rowlock.engine.checkpoint.IntegrityCheck;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.tree.Compaction;
import io.rowlock.engine.tree.Edit;
import io.rowlock.engine.version.Version;
import io.rowlock.engine.version.Versions;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one thread that changes the store. For each batch it applies the commits to a private edit,
 * appends them to the log, publishes the edit, and answers.
 *
 * <p>A full disk fails the commits that meet it and nothing else. Any other I/O failure ends the
 * thread, since the disk's state is then unknown; reads go on.
 */
final class Committer implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(Committer.class);

  /** After this long without a commit, the log is trimmed and free space is given back. */
  private static final long IDLE_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** After a sync, the longest that commits wait for the rest of their group. */
  private static final long GATHER_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

  final List<ChangedKeys> changedKeys = new CopyOnWriteArrayList<>();

  private final StoreParts parts;
  private final CommitQueue queue;
  private final Checkpoints checkpoints;
  private final Versions versions;
  private final AtomicLong logSyncs = new AtomicLong();
  private long lastBatchNanos = System.nanoTime();
  private volatile boolean closing;

  Committer(StoreParts parts) {
    this.parts = parts;
    this.queue = parts.queue();
    this.checkpoints = parts.checkpoints();
    this.versions = parts.versions();
  }

  /** Asks the thread to finish the queued commits, checkpoint and end. */
  void finish() {
    closing = true;
    queue.wake();
  }

  long logSyncs() {
    return logSyncs.get();
  }

  @Override
  public void run() {
    StorageException end = Store.closedFailure();
    try {
      while (!closing || queue.peek() != null) {
        step();
      }
      // On a full disk the log simply stays, for the next start to replay.
      checkpoints.completeNow();
    } catch (RuntimeException | Error e) {
      end = stopped(e);
      LOG.error("{}", end.getMessage(), e instanceof StorageException ? null : e);
    } finally {
      queue.shut(end);
      parts.waiters().end(end);
      checkpoints.awaitQuietly(end);
    }
  }

  private void step() {
    move(checkpoints.collect());
    checkpoints.startIfDue();
    CommitterRequest request = queue.peek();
    if (request == null) {
      idle();
    } else if (request instanceof CommitterRequest.TakeCheckpoint checkpoint) {
      queue.removeFirst();
      checkpoints.request(checkpoint.done());
    } else if (request instanceof CommitterRequest.CheckIntegrity check) {
      check(check.done());
    } else {
      admit(request);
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

  private void admit(CommitterRequest first) {
    StorageException full = checkpoints.retryIfStalled();
    if (full != null) {
      queue.removeFirst();
      first.done().completeExceptionally(full);
      return;
    }
    long delay = checkpoints.delayNanos();
    long waited = delay == 0 ? 0 : System.nanoTime() - lastBatchNanos;
    if (delay <= waited) {
      queue.startGathering();
      commitBatch();
      lastBatchNanos = System.nanoTime();
      queue.gather(
          first instanceof CommitterRequest.Commit commit && commit.groupSize() > 1
              ? GATHER_NANOS
              : 0);
    } else {
      queue.sleep(delay == Checkpoints.UNTIL_WOKEN ? delay : delay - waited);
    }
  }

  private void commitBatch() {
    Batch batch =
        new Batch(parts.reader(), versions.current(), parts.editBudgetBytes(), changedKeys);
    try {
      while (!batch.isFull() && queue.peek() instanceof CommitterRequest.Commit commit) {
        queue.removeFirst();
        batch.add(commit);
      }
      if (batch.isEmpty()) {
        return;
      }
      checkpoints.publish(batch.appendTo(parts.log()), batch.lastCommit(), batch.logCost());
    } catch (RuntimeException | Error e) {
      if (e instanceof StorageException failure
          && failure.reason() == StorageException.Reason.DISK_FULL) {
        batch.abandon();
        batch.fail(e);
        return;
      }
      batch.fail(
          new StorageException(
              StorageException.Reason.IO_FAILURE,
              "The commit may or may not be there after a restart. " + stopped(e).getMessage(),
              e));
      throw e;
    }
    logSyncs.incrementAndGet();
    batch.acknowledge();
    parts.waiters().published(batch.lastCommit());
  }

  /** Compaction changes no row, so it needs no log record and takes no commit number. */
  private void move(List<Compaction.Move> moves) {
    if (moves.isEmpty()) {
      return;
    }
    Version base = versions.current();
    Edit edit = new Edit(parts.reader(), base.forest(), base.generation() + 1, Long.MAX_VALUE);
    try {
      moves.forEach(edit::move);
    } catch (StorageException e) {
      LOG.warn("The data file cannot be compacted. {}", e.getMessage());
      return;
    }
    checkpoints.publish(edit.finish(), base.commit(), 0);
  }

  private void check(CompletableFuture<Void> done) {
    // The request stays queued through the checkpoint, so that it is failed if the thread ends
    // there.
    StorageException full = checkpoints.completeNow();
    versions.reclaim();
    try {
      if (full != null) {
        throw full;
      }
      IntegrityCheck.run(parts.data(), parts.reader(), versions);
      done.complete(null);
    } catch (RuntimeException e) {
      done.completeExceptionally(e);
    }
    queue.removeFirst();
  }

  private static StorageException stopped(Throwable cause) {
    return new StorageException(
        StorageException.Reason.IO_FAILURE,
        "Writes are stopped until the server is restarted. "
            + (cause instanceof StorageException ? cause.getMessage() : cause),
        cause);
  }
}
