package io.rowlock.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.disk.SimulatedDisk.Call;
import io.rowlock.engine.disk.SimulatedDisk.Fate;
import io.rowlock.engine.disk.SimulatedDisk.Kind;
import io.rowlock.engine.disk.StorageException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One seeded store that is crashed again and again, and after each crash compared with a model.
 *
 * <p>With an even seed, background work runs on the committer and commits go one at a time, so the
 * run repeats exactly. With an odd seed, commits overlap each other and the checkpoints.
 */
final class CrashSimulation {
  /** What the store was doing when it crashed. */
  enum Phase {
    RECOVERY,
    COMMIT,
    NEW_LOG_FILE,
    CHECKPOINT,
    LOG_TRIMMING
  }

  /** Takes a safety measure out of the store. */
  @FunctionalInterface
  interface Sabotage {
    Sabotage NONE = call -> Fate.PROCEED;

    Fate before(Call call);

    /** Called when the newest version is the last checkpoint's. */
    default void atCheckpoint(Store store) {}
  }

  private static final int MAX_COMMITS_PER_LIFE = 150;

  private record Held(Snapshot snapshot, Model model) {}

  private final Random random;
  private final boolean concurrent;
  private final Sabotage sabotage;
  private final StoreOptions options;
  private final Workload workload;
  private final List<Phase> crashes = new ArrayList<>();

  /** The last state known to be durable, then those of the commits that got no answer. */
  private final Deque<Model> possible = new ArrayDeque<>(List.of(Model.EMPTY));

  private SimulatedDisk disk;
  private volatile boolean recovering;
  private volatile @Nullable Phase fault;

  private CrashSimulation(long seed, Sabotage sabotage) {
    this.random = new Random(new SplittableRandom(seed).nextLong());
    this.concurrent = seed % 2 != 0;
    this.sabotage = sabotage;
    this.options = Workload.tinyOptions(random);
    this.workload = new Workload(random, options.pageBytes(), 120);
    this.disk = new SimulatedDisk(seed);
  }

  /** Returns the phase of each crash. */
  static List<Phase> run(long seed, int crashes, Sabotage sabotage) {
    CrashSimulation simulation = new CrashSimulation(seed, sabotage);
    try {
      while (simulation.crashes.size() < crashes) {
        simulation.live();
      }
      simulation.disk.script(call -> Fate.PROCEED);
      try (Store store = simulation.open()) {
        simulation.verifyRecovered(store);
        store.checkIntegrity();
      }
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError("Seed " + seed + " after " + simulation.crashes + ": " + e, e);
    }
    return simulation.crashes;
  }

  /** From one start to the next crash. */
  private void live() {
    fault = null;
    boolean inRecovery = random.nextInt(5) == 0;
    scheduleFault(inRecovery ? random.nextInt(6) : Integer.MAX_VALUE, call -> true);
    recovering = true;
    try (Store store = open()) {
      recovering = false;
      verifyRecovered(store);
      if (!inRecovery) {
        // The check checkpoints; going without lets one log tail outlive several crashes.
        if (random.nextInt(4) > 0) {
          store.checkIntegrity();
          sabotage.atCheckpoint(store);
        }
        scheduleFault();
      }
      work(store);
    } catch (StorageException | CompletionException e) {
      Throwable cause = e instanceof CompletionException ? e.getCause() : e;
      if (fault == null
          || !(cause instanceof StorageException failure)
          || failure.reason() != StorageException.Reason.IO_FAILURE) {
        throw e;
      }
    }
    if (fault != null) {
      crashes.add(fault);
    }
    disk = random.nextInt(4) == 0 ? disk.afterKill() : disk.afterPowerCut();
  }

  private Store open() {
    return concurrent ? Store.open(disk, options) : Store.open(disk, options, Runnable::run);
  }

  /** Rare calls get a share of the faults of their own. */
  private void scheduleFault() {
    switch (random.nextInt(6)) {
      case 0 -> scheduleFault(random.nextInt(3), call -> call.kind() == Kind.DELETE);
      case 1 -> scheduleFault(random.nextInt(12), c -> c.kind() == Kind.SYNC && c.onData());
      case 2 -> scheduleFault(random.nextInt(30), Call::onLog);
      default -> scheduleFault(random.nextInt(150), call -> true);
    }
  }

  /** Mostly a power cut; else one call fails, and the store has to stop by itself. */
  private void scheduleFault(int afterCalls, Predicate<Call> counted) {
    AtomicInteger left = new AtomicInteger(afterCalls);
    Fate fate = random.nextInt(5) == 0 ? Fate.FAIL : Fate.POWER_CUT;
    disk.script(
        call -> {
          if (call.kind() != Kind.READ && counted.test(call) && left.getAndDecrement() == 0) {
            fault = phaseOf(call);
            return fate;
          }
          return sabotage.before(call);
        });
  }

  private Phase phaseOf(Call call) {
    if (recovering) {
      return Phase.RECOVERY;
    } else if (call.onData()) {
      return Phase.CHECKPOINT;
    } else if (call.kind() == Kind.DELETE) {
      return Phase.LOG_TRIMMING;
    }
    return call.onLog() && call.kind() != Kind.RENAME ? Phase.COMMIT : Phase.NEW_LOG_FILE;
  }

  /** A commit in flight may have survived or not, but only whole; what is seen now must last. */
  private void verifyRecovered(Store store) {
    assertThat(store.lastCommit())
        .as("the recovered commit")
        .isBetween(possible.getFirst().commit(), possible.getLast().commit());
    possible.removeIf(model -> model.commit() != store.lastCommit());
    try (Snapshot snapshot = store.snapshot()) {
      possible.getFirst().verify(snapshot, random);
      Workload.verifyIndex(snapshot);
    }
  }

  private void work(Store store) {
    Deque<Held> held = new ArrayDeque<>();
    for (int i = 0; i < MAX_COMMITS_PER_LIFE && fault == null; i++) {
      commit(store, concurrent ? 1 + random.nextInt(4) : 1);
      int dice = random.nextInt(20);
      if (dice < 2) {
        held.add(new Held(store.snapshot(), possible.getFirst()));
      } else if (dice == 2 && !held.isEmpty()) {
        Held old = random.nextBoolean() ? held.removeFirst() : held.removeLast();
        old.model.verify(old.snapshot, random);
        old.snapshot.close();
      } else if (dice == 3) {
        store.checkpoint();
      }
    }
  }

  private void commit(Store store, int count) {
    List<List<Change>> commits = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      commits.add(workload.next(possible.getLast()));
      possible.add(possible.getLast().after(commits.get(i)));
    }
    for (CompletableFuture<Long> answer :
        commits.stream().map(store.commitLog()::submit).toList()) {
      long number = answer.join();
      possible.removeFirst();
      assertThat(number).isEqualTo(possible.getFirst().commit());
    }
  }
}
