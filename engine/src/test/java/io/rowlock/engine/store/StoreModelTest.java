package io.rowlock.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.disk.SimulatedDisk;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class StoreModelTest {
  private record Held(Snapshot snapshot, Model model) {}

  static LongStream seeds() {
    return LongStream.range(0, 12);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyOpenSnapshotMatchesTheModelUnderAnyOptions(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    StoreOptions options = Workload.tinyOptions(random);
    Workload workload = new Workload(random, options.pageBytes(), 600);
    SimulatedDisk disk = new SimulatedDisk(seed);
    List<Held> held = new ArrayList<>();
    Model model = Model.EMPTY;
    try (Store store = Store.open(disk, options)) {
      for (int i = 0; i < 400; i++) {
        List<Change> changes = workload.next(model);
        model = model.after(changes);
        assertThat(store.commitLog().submit(changes).join()).isEqualTo(model.commit());
        int dice = random.nextInt(100);
        if (dice < 8) {
          held.add(new Held(store.snapshot(), model));
        } else if (dice < 14 && !held.isEmpty()) {
          verifyAndClose(held.remove(random.nextInt(held.size())), random);
        } else if (dice == 14) {
          store.checkpoint();
        } else if (dice == 15) {
          store.checkIntegrity();
        }
      }
      held.forEach(old -> verifyAndClose(old, random));
      store.checkIntegrity();
      assertThat(store.statistics().snapshotBytes()).isZero();
    }
    try (Store store = Store.open(disk.afterPowerCut(), options.withPageBytes(4096))) {
      verifyAndClose(new Held(store.snapshot(), model), random);
    }
  }

  private static void verifyAndClose(Held held, Random random) {
    try (Snapshot snapshot = held.snapshot) {
      held.model.verify(snapshot, random);
    }
  }

  @Test
  void readersOnOtherThreadsSeeWholeCommitsWhilePagesAreReused() {
    Random random = new Random(1);
    StoreOptions options = Workload.tinyOptions(random).withChangedNodeBytes(32 << 10);
    Workload workload = new Workload(random, options.pageBytes(), 200);
    Map<Long, Model> models = new ConcurrentHashMap<>(Map.of(0L, Model.EMPTY));
    AtomicBoolean done = new AtomicBoolean();
    try (Store store = Store.open(new SimulatedDisk(1), options)) {
      CompletableFuture<Void> reader =
          CompletableFuture.runAsync(
              () -> {
                for (Random probes = new Random(2); !done.get(); ) {
                  Snapshot snapshot = store.snapshot();
                  verifyAndClose(new Held(snapshot, models.get(snapshot.commit())), probes);
                }
              });
      try {
        for (long commit = 0; commit < 600; commit++) {
          List<Change> changes = workload.next(models.get(commit));
          models.put(commit + 1, models.get(commit).after(changes));
          store.commitLog().submit(changes).join();
        }
      } finally {
        done.set(true);
      }
      reader.join();
      store.checkIntegrity();
    }
  }
}
