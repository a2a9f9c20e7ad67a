package io.rowlock.engine.checkpoint;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.log.Log;
import io.rowlock.engine.tree.Compaction;
import io.rowlock.engine.tree.Edit;
import io.rowlock.engine.tree.TreeReader;
import io.rowlock.engine.version.Version;
import io.rowlock.engine.version.Versions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides when checkpoints run, and how long commits wait for them. The committer owns it.
 *
 * <p>Two things are bounded: the heap that changed nodes take, and the log that a restart would
 * replay. A checkpoint begins when either reaches a third of its bound. From two thirds on each
 * batch is delayed a little more, and at the bound commits wait.
 *
 * <p>Any method throws if a checkpoint failed for another reason than a full disk. Then only {@link
 * #awaitQuietly} may be called.
 */
public final class Checkpoints {
  /** Returned for a wait that ends only when the committer is woken. */
  public static final long UNTIL_WOKEN = Long.MAX_VALUE;

  private static final Logger LOG = LoggerFactory.getLogger(Checkpoints.class);
  private static final double START_PRESSURE = 1 / 3.0;
  private static final double DELAY_PRESSURE = 2 / 3.0;

  /** Just under the bound, writers are held to one budget's worth in this time. */
  private static final double SLOWEST_FILL_NANOS = 2e9;

  /** With less log than this since the file was last tidied, being idle is no reason to. */
  private static final long UNTIDY_LOG_COST = 256 << 10;

  private final Checkpointer checkpointer;
  private final Versions versions;
  private final Log log;
  private final long budgetBytes;
  private final long maxLogCost;
  private final Executor background;
  private final Runnable wakeCommitter;
  private final List<CompletableFuture<Void>> requested = new ArrayList<>();
  private final List<CompletableFuture<Void>> beingServed = new ArrayList<>();
  private CheckpointInterval interval;

  /** Begun and not yet durable. Without an attempt, it is stalled by a full disk. */
  private @Nullable Checkpoint active;

  private @Nullable CompletableFuture<Checkpointer.Remainder> attempt;
  private @Nullable StorageException stall;
  private Checkpointer.Remainder remainder;
  private boolean tidyWanted;
  private long untidyCost;
  private double lastBatchShare;
  private volatile long changedBytes;
  private final AtomicLong completed = new AtomicLong();

  /** The newest version must be the data file's last checkpoint. */
  public Checkpoints(
      DataFile data,
      TreeReader reader,
      Versions versions,
      Log log,
      Limits limits,
      Executor background,
      Runnable wakeCommitter) {
    this.checkpointer = new Checkpointer(data, reader, versions, log, limits.changedBytes);
    this.versions = versions;
    this.log = log;
    this.budgetBytes = limits.changedBytes;
    this.maxLogCost = limits.logCost;
    this.background = background;
    this.wakeCommitter = wakeCommitter;
    this.interval = new CheckpointInterval(versions.current().generation());
    this.remainder = new Checkpointer.Remainder(!data.manifest().dead().isEmpty(), List.of());
    this.untidyCost = remainder.again() ? UNTIDY_LOG_COST : 0;
  }

  /** The bounds on the heap of changed nodes and on the log since the last checkpoint. */
  public record Limits(long changedBytes, long logCost) {}

  /**
   * Publishes an edit that is durable in the log.
   *
   * @param logCost the size of its record, plus something for each change to be replayed
   */
  public void publish(Edit.Outcome edit, long commit, long logCost) {
    long before = interval.changedBytes;
    versions.publish(edit.generation(), commit, edit.forest(), interval.absorb(edit));
    interval.logCost += logCost;
    untidyCost += logCost + edit.droppedRoots().size() * UNTIDY_LOG_COST;
    lastBatchShare = pressureOf(interval.changedBytes - before, logCost);
    changedBytes = interval.changedBytes + unwrittenBytes();
  }

  /** Completes the future once all that is published now is checkpointed, and the file is tidy. */
  public void request(CompletableFuture<Void> done) {
    requested.add(done);
  }

  /** Whether {@link #tidyUp} would be worth while. */
  public boolean isUntidy() {
    return untidyCost >= UNTIDY_LOG_COST && active == null;
  }

  public void tidyUp() {
    tidyWanted = true;
  }

  /**
   * Takes note of ended checkpoints and snapshots. Returns what to rewrite before the next
   * checkpoint.
   */
  public List<Compaction.Move> collect() {
    untidyCost += versions.reclaim();
    if (attempt != null && attempt.isDone()) {
      await();
    }
    List<Compaction.Move> moves = remainder.moves();
    if (!moves.isEmpty()) {
      remainder = new Checkpointer.Remainder(true, List.of());
    }
    return moves;
  }

  public void startIfDue() {
    if (attempt != null) {
      return;
    }
    boolean tidy = tidyWanted || !requested.isEmpty() || !beingServed.isEmpty();
    if (active != null) {
      if (!requested.isEmpty()) {
        launch(active);
      }
    } else if (tidy
        || remainder.again()
        || pressureOf(interval.changedBytes, interval.logCost) >= START_PRESSURE) {
      beingServed.addAll(requested);
      requested.clear();
      begin(tidy);
    }
  }

  /** How long after the last batch the next must wait. */
  public long delayNanos() {
    if (attempt == null || active == null) {
      return 0;
    }
    double pressure =
        pressureOf(
            interval.changedBytes + unwrittenBytes(), interval.logCost + active.interval.logCost);
    if (pressure >= 1) {
      return UNTIL_WOKEN;
    }
    double excess = Math.max(0, pressure - DELAY_PRESSURE) / (1 - DELAY_PRESSURE);
    return (long) (excess * excess * lastBatchShare * SLOWEST_FILL_NANOS);
  }

  /** Tries again a checkpoint that a full disk stalled. Returns the failure if it still is full. */
  public @Nullable StorageException retryIfStalled() {
    if (stall != null && active != null) {
      if (attempt == null) {
        launch(active);
      }
      await();
    }
    return stall;
  }

  /**
   * Blocks until all that is published is checkpointed. Returns the failure if the disk is full.
   */
  public @Nullable StorageException completeNow() {
    await();
    if (retryIfStalled() == null && hasUnstoredWork()) {
      begin(false);
      await();
    }
    return stall;
  }

  /** Waits until no checkpoint runs, and fails the requests that are left. */
  public void awaitQuietly(StorageException failure) {
    if (attempt != null) {
      attempt.exceptionally(ignored -> Checkpointer.Remainder.NOTHING).join();
    }
    failRequests(failure);
  }

  /** The heap that changed nodes and values took after the last batch. Any thread. */
  public long changedBytes() {
    return changedBytes;
  }

  /** How many checkpoints have ended since the store was opened. Any thread. */
  public long completed() {
    return completed.get();
  }

  private boolean hasUnstoredWork() {
    return interval.logCost > 0 || !interval.replaced.isEmpty();
  }

  private void begin(boolean tidy) {
    Version version = versions.pinForCheckpoint();
    active = new Checkpoint(version, log.end(), interval, tidy);
    interval = new CheckpointInterval(version.generation());
    remainder = Checkpointer.Remainder.NOTHING;
    if (tidy) {
      untidyCost = 0;
      tidyWanted = false;
    }
    launch(active);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The outcome is read from the attempt itself.
  private void launch(Checkpoint checkpoint) {
    attempt =
        CompletableFuture.supplyAsync(
            () -> checkpointer.run(checkpoint, wakeCommitter), background);
    attempt.whenComplete((result, failure) -> wakeCommitter.run());
  }

  private void await() {
    CompletableFuture<Checkpointer.Remainder> running = attempt;
    if (running == null) {
      return;
    }
    attempt = null;
    try {
      ended(requireNonNull(active), running.join());
    } catch (CompletionException e) {
      if (!(e.getCause() instanceof StorageException failure)) {
        throw e;
      }
      if (failure.reason() != StorageException.Reason.DISK_FULL) {
        throw failure;
      }
      if (stall == null) {
        LOG.warn("Writes are refused until there is room. {}", failure.getMessage());
      }
      stall = failure;
      failRequests(failure);
    }
  }

  private void ended(Checkpoint checkpoint, Checkpointer.Remainder left) {
    active = null;
    stall = null;
    remainder = left;
    changedBytes = interval.changedBytes;
    completed.incrementAndGet();
    if (left.again()) {
      tidyWanted |= checkpoint.tidy;
    } else {
      beingServed.forEach(request -> request.complete(null));
      beingServed.clear();
    }
  }

  private void failRequests(StorageException failure) {
    beingServed.addAll(requested);
    beingServed.forEach(request -> request.completeExceptionally(failure));
    beingServed.clear();
    requested.clear();
  }

  private long unwrittenBytes() {
    return active == null ? 0 : active.unwrittenBytes.get();
  }

  private double pressureOf(long heapBytes, long logCost) {
    return Math.max((double) heapBytes / budgetBytes, (double) logCost / maxLogCost);
  }
}
