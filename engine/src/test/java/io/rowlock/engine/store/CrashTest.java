package io.rowlock.engine.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.rowlock.engine.disk.SimulatedDisk.Call;
import io.rowlock.engine.disk.SimulatedDisk.Fate;
import io.rowlock.engine.disk.SimulatedDisk.Kind;
import io.rowlock.engine.page.PageFile;
import io.rowlock.engine.store.CrashSimulation.Phase;
import io.rowlock.engine.store.CrashSimulation.Sabotage;
import io.rowlock.engine.version.Version;
import io.rowlock.engine.version.Versions;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/**
 * Set {@code rowlock.crashPoints} for a longer run, and {@code rowlock.crashSeed} to repeat one.
 */
class CrashTest {
  private static final int CRASH_POINTS = Integer.getInteger("rowlock.crashPoints", 1500);
  private static final long FIRST_SEED = Long.getLong("rowlock.crashSeed", 0);
  private static final int CRASHES_PER_SEED = 15;

  @Test
  void acknowledgedCommitsSurviveEveryCrash() {
    Set<Phase> phases = EnumSet.noneOf(Phase.class);
    for (int i = 0; i * CRASHES_PER_SEED < CRASH_POINTS; i++) {
      phases.addAll(CrashSimulation.run(FIRST_SEED + i, CRASHES_PER_SEED, Sabotage.NONE));
    }
    if (CRASH_POINTS >= 1000) {
      assertThat(phases).containsExactly(Phase.values());
    }
  }

  @Test
  void simulationCatchesRemovedLogSync() {
    assertCaught(() -> call -> skipIf(call.kind() == Kind.SYNC && call.onLog()));
  }

  @Test
  void simulationCatchesRemovedFolderSync() {
    assertCaught(() -> call -> skipIf(call.kind() == Kind.SYNC_FOLDER));
  }

  @Test
  void simulationCatchesRemovedSyncBeforeTheSuperblock() {
    assertCaught(() -> skippingDataSyncs(false));
  }

  @Test
  void simulationCatchesRemovedSyncOfTheSuperblock() {
    assertCaught(() -> skippingDataSyncs(true));
  }

  @Test
  void simulationCatchesPageReusedTooEarly() {
    assertCaught(UnpinnedCheckpoint::new);
  }

  /** Lets go of the last checkpoint's pages one commit later, while recovery still needs them. */
  private static final class UnpinnedCheckpoint implements Sabotage {
    @Override
    public Fate before(Call call) {
      return Fate.PROCEED;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It fails only if the store crashes first.
    public void atCheckpoint(Store store) {
      Versions versions = store.parts().versions();
      Version durable = versions.current();
      store.whenCommitted(durable.commit() + 1).thenRun(() -> versions.unpin(durable));
    }
  }

  private static Sabotage skippingDataSyncs(boolean afterSuperblock) {
    AtomicBoolean superblockWasLast = new AtomicBoolean();
    return call -> {
      if (call.onData() && call.kind() == Kind.WRITE) {
        superblockWasLast.set(isSuperblock(call));
      }
      return skipIf(
          call.onData() && call.kind() == Kind.SYNC && superblockWasLast.get() == afterSuperblock);
    };
  }

  private static boolean isSuperblock(Call call) {
    return call.offset() < PageFile.RESERVED_BYTES;
  }

  private static Fate skipIf(boolean skip) {
    return skip ? Fate.SKIP : Fate.PROCEED;
  }

  /**
   * Some seed must show lost or damaged data. Depending on the threads' timing, another may trip
   * over one of the store's own checks first, and that does not count.
   */
  private static void assertCaught(Supplier<Sabotage> sabotage) {
    assertThat(
            LongStream.range(0, 100)
                .mapToObj(
                    i ->
                        catchThrowable(
                            () -> CrashSimulation.run(2 * i, CRASHES_PER_SEED, sabotage.get())))
                .map(String::valueOf)
                .filter(
                    failure ->
                        failure.matches(
                            "(?s).*Seed .*(the recovered commit|is damaged at|is missing).*"))
                .findFirst())
        .isPresent();
  }
}
