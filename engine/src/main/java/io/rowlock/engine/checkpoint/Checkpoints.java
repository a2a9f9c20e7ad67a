package io.rowlock.engine.checkpoint;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.disk.StorageException.Reason;
import io.rowlock.engine.log.Log;
import io.rowlock.engine.thread.BackgroundTask;
import io.rowlock.engine.tree.Compaction;
import io.rowlock.engine.tree.Edit;
import io.rowlock.engine.tree.TreeLink;
import io.rowlock.engine.tree.TreeReader;
import io.rowlock.engine.version.Version;
import io.rowlock.engine.version.Versions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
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
 * <p>A checkpoint that lacks disk space, heap or a file handle <em>stalls</em>, and is tried again
 * later. Any method throws if one failed for another reason; then only {@link #awaitQuietly} may be
 * called. After an {@link Error} a method can be called again.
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

  /** Begun and not yet durable. Without an attempt, it is stalled. */
  private @Nullable Checkpoint active;

  private @Nullable BackgroundTask attempt;
  private @Nullable StorageException stall;
  private Checkpointer.Remainder remainder;

  /** The request of {@link #makeRoom} that commits wait for, and the bytes that it wants. */
  private @Nullable CompletableFuture<Void> roomRequest;

  private long wantedBytes;

  /** The {@link #progress} at which the last such request ended. */
  private long roomMadeAt = -1;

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
    List<TreeLink> dead = interval.absorb(edit);
    // One large commit must not hold up the next for the whole of its checkpoint too.
    long countedCost = Math.min(logCost, maxLogCost / 2);
    interval.logCost += countedCost;
    untidyCost += logCost + edit.droppedRoots().size() * UNTIDY_LOG_COST;
    lastBatchShare = pressureOf(interval.changedBytes - before, countedCost);
    changedBytes = interval.changedBytes + unwrittenBytes();
    versions.publish(edit.generation(), commit, edit.forest(), dead);
  }

  /** Completes the future once all that is published now is checkpointed, and the file is tidy. */
  public void request(CompletableFuture<Void> done) {
    requested.add(done);
  }

  /**
   * Holds up commits for a checkpoint that trims the log and gives up to this much of the data file
   * back. Returns false if nothing has happened since the last.
   */
  public boolean makeRoom(long bytes) {
    if (roomMadeAt == progress()) {
      return false;
    }
    CompletableFuture<Void> done = new CompletableFuture<>();
    request(done);
    roomRequest = done;
    wantedBytes = bytes;
    return true;
  }

  /** A number that grows with each batch and each checkpoint. */
  private long progress() {
    return versions.current().generation() + completed.get();
  }

  /** Whether {@link #tidyUp} would be worth while. */
  public boolean isUntidy() {
    return untidyCost >= UNTIDY_LOG_COST && attempt == null;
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
    // A stalled checkpoint is tried again only for a new reason.
    if (attempt == null
        && (wantsTidy()
            || (stall == null
                && (active != null
                    || remainder.again()
                    || pressureOf(interval.changedBytes, interval.logCost) >= START_PRESSURE)))) {
      start();
    }
  }

  private boolean wantsTidy() {
    return tidyWanted || !requested.isEmpty() || !beingServed.isEmpty();
  }

  /** How long after the last batch the next must wait. */
  public long delayNanos() {
    if (roomRequest != null) {
      return UNTIL_WOKEN;
    }
    if (attempt == null || active == null) {
      return 0;
    }
    double pressure =
        pressureOf(interval.changedBytes + unwrittenBytes(), interval.logCost + active.logCost);
    if (pressure >= 1) {
      return UNTIL_WOKEN;
    }
    double excess = Math.max(0, pressure - DELAY_PRESSURE) / (1 - DELAY_PRESSURE);
    return (long) (excess * excess * lastBatchShare * SLOWEST_FILL_NANOS);
  }

  /** Why the last attempt failed, unless it succeeded. */
  public @Nullable StorageException stall() {
    return stall;
  }

  /** Whether the changed nodes are past even the wider bound that deletes have during a stall. */
  public boolean isOverloaded() {
    return interval.changedBytes + unwrittenBytes() > 2 * budgetBytes;
  }

  /** Tries a stalled checkpoint again, and waits for it. */
  public void retryIfStalled() {
    if (stall != null) {
      start();
      await();
    }
  }

  /** Blocks until all that is published is checkpointed, or returns why that has stalled. */
  public @Nullable StorageException completeNow() {
    await();
    if (active != null) {
      start();
      await();
    }
    if (stall == null && hasUnstoredWork()) {
      start();
      await();
    }
    return stall;
  }

  /** Waits until no checkpoint runs, and fails the requests that are left. */
  public void awaitQuietly(StorageException failure) {
    if (attempt != null) {
      attempt.await();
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

  /** Sees to it that an attempt is running. */
  private void start() {
    if (attempt != null) {
      return;
    }
    // What has been deleted since a checkpoint stalled need not be written.
    if (active == null
        || (active.isReplaceable()
            && active.version.generation() < versions.current().generation())) {
      begin();
    }
    Checkpoint checkpoint = requireNonNull(active);
    long wanted = roomRequest == null ? 0 : wantedBytes;
    attempt =
        BackgroundTask.start(
            background,
            () -> checkpoint.remainder = checkpointer.run(checkpoint, wanted, wakeCommitter),
            wakeCommitter);
  }

  private void begin() {
    Version version = versions.current();
    Checkpoint next = new Checkpoint(version, log.end(), interval, wantsTidy(), active);
    CheckpointInterval nextInterval = new CheckpointInterval(version.generation());
    beingServed.addAll(requested);
    requested.clear();
    versions.pinForCheckpoint();
    active = next;
    interval = nextInterval;
    remainder = Checkpointer.Remainder.NOTHING;
    if (next.tidy) {
      untidyCost = 0;
      tidyWanted = false;
    }
  }

  private void await() {
    if (attempt == null) {
      return;
    }
    Throwable failure = attempt.await();
    if (failure == null) {
      ended(requireNonNull(active));
    } else {
      stalled(failure);
    }
    if (roomRequest != null && roomRequest.isDone()) {
      roomRequest = null;
      roomMadeAt = progress();
    }
    active = failure == null ? null : active;
    attempt = null;
  }

  private void stalled(Throwable cause) {
    StorageException failure;
    if (cause instanceof Error) {
      failure =
          new StorageException(Reason.OUT_OF_RESOURCES, "A checkpoint has failed: " + cause, cause);
    } else if (cause instanceof StorageException e
        && (e.reason() == Reason.DISK_FULL || e.reason() == Reason.OUT_OF_RESOURCES)) {
      failure = e;
    } else {
      throw (RuntimeException) cause;
    }
    if (stall == null) {
      LOG.warn("Writes are refused until a checkpoint succeeds. {}", failure.getMessage());
    }
    stall = failure;
    tidyWanted = false;
    untidyCost = 0;
    failRequests(failure);
  }

  private void ended(Checkpoint checkpoint) {
    stall = null;
    remainder = checkpoint.remainder;
    changedBytes = interval.changedBytes;
    completed.incrementAndGet();
    if (remainder.again()) {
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
