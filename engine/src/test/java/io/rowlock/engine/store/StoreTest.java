package io.rowlock.engine.store;

import static io.rowlock.engine.store.Fixtures.OPTIONS;
import static io.rowlock.engine.store.Fixtures.OTHER;
import static io.rowlock.engine.store.Fixtures.TREE;
import static io.rowlock.engine.store.Fixtures.assertRows;
import static io.rowlock.engine.store.Fixtures.failureOf;
import static io.rowlock.engine.store.Fixtures.key;
import static io.rowlock.engine.store.Fixtures.puts;
import static io.rowlock.engine.store.Fixtures.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.rowlock.engine.disk.FileDisk;
import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.disk.SimulatedDisk.Fate;
import io.rowlock.engine.disk.SimulatedDisk.Kind;
import io.rowlock.engine.disk.StorageException.Reason;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  private final SimulatedDisk disk = new SimulatedDisk(1);

  @Test
  void realFolderKeepsRowsAndIdAndOtherPeoplesFiles(@TempDir Path folder) throws IOException {
    Path foreign = Files.writeString(folder.resolve("log-of-someone-else"), "kept");
    UUID id;
    try (Store store = Store.open(FileDisk.open(folder), OPTIONS)) {
      id = store.id();
      store.commitLog().submit(puts(TREE, 0, 5000, 200)).join();
      store.commitLog().submit(puts(OTHER, 0, 2, 3 << 20)).join();
    }
    try (Store store = Store.open(FileDisk.open(folder), OPTIONS)) {
      assertThat(store.id()).isEqualTo(id);
      assertThat(store.lastCommit()).isEqualTo(2);
      assertRows(store, TREE, 0, 5000, 200);
      assertRows(store, OTHER, 0, 2, 3 << 20);
      store.checkIntegrity();
    }
    assertThat(foreign).hasContent("kept");
  }

  @Test
  void aCommitWhoseGroupNeverFillsIsAnsweredAllTheSame() {
    try (Store store = Store.open(disk, OPTIONS)) {
      for (int row = 0; row < 20; row++) {
        assertThat(store.commitLog().submit(puts(TREE, row, row + 1, 10), 21, false).join())
            .isEqualTo(row + 1);
      }
      assertRows(store, TREE, 0, 20, 10);
    }
  }

  @Test
  void waitingCommitsShareOneWriteAndOneSyncAndAreHiddenUntilThen() {
    try (Store store = Store.open(disk, OPTIONS)) {
      store.commitLog().submit(List.of()).join(); // The first also makes the reserve and the mark.
      List<Kind> calls = new CopyOnWriteArrayList<>();
      List<Long> visibleAtSync = new CopyOnWriteArrayList<>();
      List<CompletableFuture<Long>> later = new CopyOnWriteArrayList<>();
      disk.script(
          call -> {
            if (call.onLog() || call.kind() == Kind.SYNC) {
              calls.add(call.kind());
            }
            if (call.kind() == Kind.SYNC) {
              visibleAtSync.add(store.lastCommit());
              while (later.size() < 50) {
                later.add(
                    store.commitLog().submit(puts(TREE, later.size() + 1, later.size() + 2, 10)));
              }
            }
            return Fate.PROCEED;
          });
      long sizeBefore = disk.usedBytes();

      store.commitLog().submit(puts(TREE, 0, 1, 10)).join();

      assertThat(later.stream().map(CompletableFuture::join))
          .containsExactlyElementsOf(LongStream.rangeClosed(3, 52).boxed().toList());
      assertThat(calls).containsExactly(Kind.WRITE, Kind.SYNC, Kind.WRITE, Kind.SYNC);
      assertThat(visibleAtSync).containsExactly(1L, 2L);
      assertThat(disk.usedBytes()).as("the log is preallocated").isEqualTo(sizeBefore);
    }
  }

  @Test
  void commitsGoOnBesideCheckpointUntilTheBudgetIsUsedUp() {
    HeldBackground background = new HeldBackground();
    StoreOptions options = OPTIONS.withChangedNodeBytes(64 << 10);
    try (Store store = Store.open(disk, options, background)) {
      long rows = 0;
      while (store.statistics().changedNodeBytes() < options.changedNodeBytes()) {
        store.commitLog().submit(puts(TREE, rows, rows + 20, 200)).join();
        rows += 20;
      }
      CompletableFuture<Long> held = store.commitLog().submit(puts(TREE, rows, rows + 1, 200));
      await().until(() -> background.committer.getState() == Thread.State.WAITING);
      assertThat(held).isNotDone();
      assertRows(store, TREE, 0, rows, 200);

      background.gate.complete(null);
      held.join();
      assertRows(store, TREE, 0, rows + 1, 200);
    }
  }

  @Test
  void aLargeCommitDoesNotHoldUpTheNextUntilItsCheckpointEnds() {
    HeldBackground background = new HeldBackground();
    try (Store store = Store.open(disk, OPTIONS.withLogTailBytes(64 << 10), background)) {
      try {
        store.commitLog().submit(puts(TREE, 0, 2000, 10)).join();
        assertThat(store.commitLog().submit(puts(OTHER, 0, 1, 10)))
            .succeedsWithin(Duration.ofMinutes(1));
        assertThat(store.statistics().checkpoints()).isZero();
      } finally {
        background.gate.complete(null);
      }
    }
  }

  /** Runs no task until its gate opens. */
  private static final class HeldBackground implements Executor {
    final CompletableFuture<Void> gate = new CompletableFuture<>();
    volatile Thread committer;

    @Override
    public void execute(Runnable task) {
      committer = Thread.currentThread();
      new Thread(
              () -> {
                gate.join();
                task.run();
              })
          .start();
    }
  }

  @Test
  void keysAndValuesAreTakenUpToTheirLimits() {
    try (Store store = Store.open(disk, OPTIONS)) {
      List<Change> longKeys = new ArrayList<>();
      for (int i = 0; i < 100; i++) {
        byte[] key = new byte[Store.MAX_KEY_BYTES];
        key[key.length - 1] = (byte) (i * 37);
        longKeys.add(new Change.Put(TREE, key, value(i, 8192)));
      }
      store.commitLog().submit(longKeys).join();
      Change longKey = new Change.Delete(TREE, new byte[Store.MAX_KEY_BYTES + 1]);
      Change longValue = new Change.Put(TREE, key(1), new byte[Store.MAX_VALUE_BYTES + 1]);

      for (Change tooLarge : List.of(longKey, longValue)) {
        failureOf(
            Reason.TOO_LARGE,
            store.commitLog().submit(List.of(new Change.Drop(TREE), tooLarge))::join);
      }

      assertThat(store.commitLog().submit(List.of()).join()).isEqualTo(2);
      store.checkIntegrity();
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(snapshot.rowCount(TREE)).isEqualTo(100);
      }
    }
  }

  @Test
  void manyTreesSurviveRestart() {
    try (Store store = Store.open(disk, OPTIONS.withPageBytes(128))) {
      store
          .commitLog()
          .submit(
              LongStream.range(0, 20_000)
                  .mapToObj(id -> puts(new TreeId(id), id, id + 1, 4).get(0))
                  .toList())
          .join();
    }
    try (Store store = Store.open(disk, OPTIONS);
        Snapshot snapshot = store.snapshot()) {
      assertThat(snapshot.trees()).hasSize(20_000);
      assertRows(snapshot, new TreeId(12_345), 12_345, 12_346, 4);
    }
  }

  @Test
  void waiterHearsOfItsCommitOrOfTheEnd() {
    Store store = Store.open(disk, OPTIONS);
    CompletableFuture<Void> second = store.whenCommitted(2);
    CompletableFuture<Void> never = store.whenCommitted(9);
    assertThat(store.whenCommitted(0)).isCompleted();
    assertThat(store.whenCommitted(2).cancel(false)).isTrue();

    store.commitLog().submit(List.of()).join();
    assertThat(second).isNotDone();
    store.commitLog().submit(List.of()).join();
    second.join();
    store.close();

    failureOf(Reason.CLOSED, never::join);
    failureOf(Reason.CLOSED, store.whenCommitted(3)::join);
  }

  @Test
  void closeFinishesQueuedCommitsAndRefusesLaterOnes() {
    Store store = Store.open(disk, OPTIONS);
    List<CompletableFuture<Long>> queued =
        LongStream.range(0, 200)
            .mapToObj(i -> store.commitLog().submit(puts(TREE, i, i + 1, 8)))
            .toList();
    store.close();
    store.close();

    assertThat(queued).allSatisfy(answer -> assertThat(answer).isCompleted());
    failureOf(Reason.CLOSED, store.commitLog().submit(List.of())::join);
    failureOf(Reason.CLOSED, store::snapshot);
    try (Store again = Store.open(disk, OPTIONS)) {
      assertThat(again.statistics().changedNodeBytes()).as("nothing was replayed").isZero();
      assertRows(again, TREE, 0, 200, 8);
    }
  }

  @Test
  void readerHearsOfEachPageMissAndMayUnwindIt() {
    try (Store store = Store.open(disk, OPTIONS)) {
      store.commitLog().submit(puts(TREE, 0, 500, 100)).join();
      store.commitLog().submit(puts(OTHER, 0, 1, 20_000)).join();
    }
    List<Boolean> misses = new ArrayList<>();
    try (Store store = Store.open(disk, OPTIONS);
        Snapshot snapshot = store.snapshot(misses::add);
        Snapshot refusing =
            snapshot.share(
                slow -> {
                  throw new CancellationException();
                })) {
      long reads = store.statistics().pageReads();
      Cursor rows = refusing.scan(TREE, KeyRange.ALL, Direction.ASCENDING);
      assertThatThrownBy(rows::next).isInstanceOf(CancellationException.class);
      assertThat(store.statistics().pageReads()).isEqualTo(reads);

      assertRows(snapshot, TREE, 0, 500, 100);
      assertThat(misses).hasSize((int) (store.statistics().pageReads() - reads));
      assertThat(rows.next()).as("a hit is not reported").isTrue();
      assertThat(rows.key()).isEqualTo(key(0));

      disk.script(
          call -> {
            LockSupport.parkNanos(1_000_000);
            return Fate.PROCEED;
          });
      await().until(() -> snapshot.get(OTHER, key(0)) != null && misses.get(misses.size() - 1));
    }
  }

  @Test
  void sharedSnapshotOutlivesTheFirstHandle() {
    try (Store store = Store.open(disk, OPTIONS.withNodeCacheBytes(0))) {
      store.commitLog().submit(puts(TREE, 0, 500, 100)).join();
      store.checkpoint();
      Snapshot first = store.snapshot();
      try (Snapshot second = first.share()) {
        first.close();
        first.close();
        for (int length : new int[] {90, 80, 70}) {
          store.commitLog().submit(puts(TREE, 0, 500, length)).join();
          store.checkpoint();
        }
        assertRows(second, TREE, 0, 500, 100);
        failureOf(Reason.CLOSED, () -> first.get(TREE, key(1)));
      }
    }
  }
}
