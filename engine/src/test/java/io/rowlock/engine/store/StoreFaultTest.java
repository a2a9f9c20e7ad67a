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

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.disk.SimulatedDisk.Call;
import io.rowlock.engine.disk.SimulatedDisk.Fate;
import io.rowlock.engine.disk.SimulatedDisk.Kind;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.disk.StorageException.Reason;
import io.rowlock.engine.page.PageFile;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class StoreFaultTest {
  private static final String DATA = SimulatedDisk.DATA_FILE;
  private static final String FIRST_LOG = "log-0000000000000001";

  private SimulatedDisk disk = new SimulatedDisk(1);

  @Test
  void failedLogSyncStopsWritesThoughTheNextSyncWouldWork() {
    try (Store store = Store.open(disk, OPTIONS)) {
      store.commitLog().submit(puts(TREE, 0, 10, 50)).join();
      failOnce(call -> call.kind() == Kind.SYNC);

      failureOf(Reason.IO_FAILURE, store.commitLog().submit(puts(TREE, 10, 20, 50))::join);

      assertThat(
              failureOf(Reason.IO_FAILURE, store.commitLog().submit(puts(OTHER, 0, 1, 50))::join))
          .hasMessageContaining("Writes are stopped");
      assertThat(store.whenBroken().toCompletableFuture().join()).hasMessageContaining("FAIL");
      assertThat(store.hasStopped()).isTrue();
      assertRows(store, TREE, 0, 10, 50);
    }
    // The kernel still shows the record. Once recovery has served it, it must last.
    disk = disk.afterKill();
    crashAfter(store -> assertRows(store, TREE, 0, 20, 50));
    crashAfter(store -> assertRows(store, TREE, 0, 20, 50));
  }

  @Test
  void failedCheckpointSyncStopsWritesAndLosesNothing() {
    crashAfter(
        store -> {
          store.commitLog().submit(puts(TREE, 0, 100, 50)).join();
          failOnce(call -> call.kind() == Kind.SYNC && call.onData());
          failureOf(Reason.IO_FAILURE, store::checkpoint);
          failureOf(Reason.IO_FAILURE, store.commitLog().submit(puts(TREE, 100, 101, 50))::join);
          assertRows(store, TREE, 0, 100, 50);
        });
    crashAfter(store -> assertRows(store, TREE, 0, 100, 50));
  }

  static LongStream seeds() {
    return LongStream.range(0, 20);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void fullDiskRefusesWritesServesReadsAndLosesNothing(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    StoreOptions options = Workload.tinyOptions(random);
    Workload workload = new Workload(random, options.pageBytes(), 200);
    Model model = Model.EMPTY;
    for (int life = 0; life < 3; life++) {
      try (Store store = Store.open(disk, options)) {
        model = commitUntilFull(store, workload, model, random);
        disk.leaveRoom(1L << 40);
        store.checkIntegrity();
        model = commitUntilFull(store, workload, model, random);
        disk = disk.afterPowerCut();
      }
    }
    try (Store store = Store.open(disk, options);
        Snapshot snapshot = store.snapshot()) {
      model.verify(snapshot, random);
      store.checkIntegrity();
    }
  }

  private Model commitUntilFull(Store store, Workload workload, Model start, Random random) {
    disk.leaveRoom(random.nextInt(20_000));
    Model model = start;
    for (int refused = 0; refused < 5; ) {
      List<Change> changes = workload.next(model);
      CompletableFuture<Long> answer = store.commitLog().submit(changes);
      if (answer.exceptionally(failure -> -1L).join() > 0) {
        model = model.after(changes);
      } else {
        failureOf(Reason.DISK_FULL, answer::join);
        refused++;
      }
    }
    try (Snapshot snapshot = store.snapshot()) {
      model.verify(snapshot, random);
    }
    return model;
  }

  @Test
  void storeStartsAndServesReadsOnFullDisk() {
    crashAfter(store -> store.commitLog().submit(puts(TREE, 0, 500, 100)).join());
    disk.leaveRoom(0);
    crashAfter(
        store -> {
          failureOf(Reason.DISK_FULL, store::checkpoint);
          assertThat(store.hasStopped()).isFalse();
          assertRows(store, TREE, 0, 500, 100);
        });
  }

  @Test
  void damagedPageIsReportedAndFailsOnlyThoseWhoNeedIt() {
    try (Store store = Store.open(disk, OPTIONS)) {
      store.commitLog().submit(puts(TREE, 0, 100, 200)).join();
    }
    int offset = find(DATA, value(50, 200));
    disk.flipBit(DATA, offset + 7);
    String place = DATA + " is damaged at offset " + offset / 4096 * 4096;
    try (Store store = Store.open(disk, OPTIONS)) {
      try (Snapshot snapshot = store.snapshot()) {
        assertThat(failureOf(Reason.CORRUPT, () -> snapshot.get(TREE, key(50))))
            .hasMessageContaining(place);
        assertThat(snapshot.get(TREE, key(0)).value()).isEqualTo(value(0, 200));
      }
      assertThat(failureOf(Reason.CORRUPT, store::checkIntegrity)).hasMessageContaining(place);

      CompletableFuture<Long> before = store.commitLog().submit(puts(OTHER, 0, 1, 8));
      CompletableFuture<Long> damaged = store.commitLog().submit(puts(TREE, 0, 100, 8));
      CompletableFuture<Long> after = store.commitLog().submit(puts(OTHER, 1, 2, 8));
      failureOf(Reason.CORRUPT, damaged::join);
      assertThat(List.of(before.join(), after.join())).containsExactly(2L, 3L);
      assertRows(store, OTHER, 0, 2, 8);

      store.commitLog().submit(List.of(new Change.Drop(TREE))).join();
      store.checkIntegrity();
    }
  }

  @Test
  void noFlippedBitInTheDataFileIsEverServed() {
    try (Store store = Store.open(disk, OPTIONS.withPageBytes(128))) {
      store.commitLog().submit(puts(TREE, 0, 40, 20)).join();
      store.commitLog().submit(puts(OTHER, 0, 1, 2500)).join();
    }
    byte[] sound = disk.content(DATA);
    int reported = 0;
    for (int offset = PageFile.RESERVED_BYTES; offset < sound.length; offset += 29) {
      disk.flipBit(DATA, offset);
      try (Store store = Store.open(disk, OPTIONS.withLogSegmentBytes(1024))) {
        assertRows(store, TREE, 0, 40, 20);
        assertRows(store, OTHER, 0, 1, 2500);
      } catch (StorageException e) {
        assertThat(e).hasMessageContaining(DATA + " is damaged at offset");
        reported++;
      }
      disk.overwrite(DATA, 0, sound);
    }
    assertThat(reported).isGreaterThan(100);
  }

  @Test
  void lostWriteIsReportedThoughThePageIsWhole() {
    try (Store store = Store.open(disk, OPTIONS)) {
      store.commitLog().submit(puts(TREE, 0, 100, 200)).join();
    }
    int page = find(DATA, value(0, 200)) / 4096 * 4096;
    disk.overwrite(DATA, page + 4096L, Arrays.copyOfRange(disk.content(DATA), page, page + 4096));
    try (Store store = Store.open(disk, OPTIONS)) {
      failureOf(Reason.CORRUPT, () -> assertRows(store, TREE, 0, 100, 200));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4096})
  void oneDamagedSuperblockIsRepairedButTwoAreReported(int copy) {
    try (Store store = Store.open(disk, OPTIONS)) {
      store.commitLog().submit(puts(TREE, 0, 10, 20)).join();
    }
    disk.flipBit(DATA, copy + 40L);
    crashAfter(store -> assertRows(store, TREE, 0, 10, 20));
    disk.flipBit(DATA, 4096 - copy + 10L);
    crashAfter(store -> assertRows(store, TREE, 0, 10, 20));

    disk.flipBit(DATA, 40);
    disk.flipBit(DATA, 4096 + 40);
    assertThat(refusal(Reason.CORRUPT)).contains(DATA + " is damaged at offset 0");
  }

  @Test
  void everyFlippedBitBeforeTheLastRecordRefusesToStart() {
    StoreOptions options = OPTIONS.withLogSegmentBytes(1024);
    try (Store store = Store.open(disk, options, Runnable::run)) {
      // Each record takes 128 bytes with no padding, and seven fit in a file.
      LongStream.range(0, 8)
          .forEach(i -> store.commitLog().submit(puts(TREE, i, i + 1, 86)).join());
      disk = disk.afterPowerCut();
    }
    byte[] sound = disk.content(FIRST_LOG);
    for (int offset = 0; offset < 64 + 7 * 128; offset++) {
      disk.flipBit(FIRST_LOG, offset);
      int record = offset < 64 ? 0 : offset - (offset - 64) % 128;
      assertThat(refusal(Reason.CORRUPT))
          .contains(FIRST_LOG + " is damaged at offset " + record + ":");
      disk.overwrite(FIRST_LOG, 0, sound);
    }
    crashAfter(store -> assertRows(store, TREE, 0, 8, 86));
  }

  @Test
  void tornLastRecordIsDroppedAndTheLogGoesOn() {
    crashAfter(
        store -> {
          store.commitLog().submit(puts(TREE, 0, 1, 100)).join();
          store.commitLog().submit(puts(TREE, 1, 9, 100)).join();
        });
    disk.overwrite(FIRST_LOG, find(FIRST_LOG, value(2, 100)), new byte[64]);
    byte[] torn = disk.content(FIRST_LOG);
    crashAfter(
        store -> assertThat(store.commitLog().submit(puts(TREE, 1, 2, 100)).join()).isEqualTo(2));
    crashAfter(store -> assertRows(store, TREE, 0, 2, 100));

    int from = 208;
    byte[] copy = disk.content("dropped-" + FIRST_LOG + "-" + from);
    assertThat(copy).hasSizeBetween(8 * 100, 1000);
    assertThat(Arrays.copyOf(copy, torn.length - from))
        .isEqualTo(Arrays.copyOfRange(torn, from, torn.length));
  }

  @Test
  void zeroedEndOfTheLogRefusesToStartUntilTheOperatorAcceptsTheLoss() {
    try (Store store = Store.open(disk, OPTIONS)) {
      LongStream.range(0, 300)
          .forEach(i -> store.commitLog().submit(puts(TREE, i, i + 1, 86)).join());
      disk = disk.afterKill();
    }
    // Each record takes 128 bytes, so no part of one is left to show the loss.
    disk.overwrite(FIRST_LOG, 64 + 236 * 128, new byte[64 * 128]);

    assertThat(refusal(Reason.CORRUPT))
        .contains("commit 237 cannot be read", "remove rowlock.mark");
    disk.delete("rowlock.mark");
    crashAfter(store -> assertRows(store, TREE, 0, 236, 86));
  }

  @Test
  void missingNewestLogFileRefusesToStartEvenAfterAPowerCut() {
    try (Store store = Store.open(disk, OPTIONS.withLogSegmentBytes(1024), Runnable::run)) {
      LongStream.range(0, 8)
          .forEach(i -> store.commitLog().submit(puts(TREE, i, i + 1, 86)).join());
      disk = disk.afterPowerCut();
    }
    disk.delete("log-0000000000000002");
    assertThat(refusal(Reason.CORRUPT)).contains("log-0000000000000002 is missing");
  }

  @Test
  void withoutAFileHandleToSpareCommitsAndCheckpointsGoOn() {
    try (Store store = Store.open(disk, OPTIONS.withLogSegmentBytes(1024))) {
      store.commitLog().submit(puts(TREE, 0, 1, 86)).join();
      disk.script(
          call -> {
            if (call.kind() == Kind.CREATE || call.kind() == Kind.SYNC_FOLDER) {
              throw new StorageException(Reason.OUT_OF_RESOURCES, "Too many open files");
            }
            return Fate.PROCEED;
          });
      LongStream.range(1, 50)
          .forEach(i -> store.commitLog().submit(puts(TREE, i, i + 1, 86)).join());
      store.checkpoint();
      disk.script(call -> Fate.PROCEED);
      store.commitLog().submit(puts(TREE, 50, 51, 86)).join();
      assertThat(disk.list()).contains("log-0000000000000002");
      disk = disk.afterPowerCut();
    }
    crashAfter(store -> assertRows(store, TREE, 0, 51, 86));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anErrorAtAnyCallCostsAtMostItsCommit(long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Random faults = new Random(random.nextLong());
    StoreOptions options = Workload.tinyOptions(random);
    Workload workload = new Workload(random, options.pageBytes(), 200);
    Model model = Model.EMPTY;
    try (Store store = Store.open(disk, options)) {
      Thread test = Thread.currentThread();
      disk.script(
          call -> {
            if (!Thread.currentThread().equals(test) && faults.nextInt(40) == 0) {
              throw new OutOfMemoryError("at " + call);
            }
            return Fate.PROCEED;
          });
      for (int i = 0; i < 100; i++) {
        List<Change> changes = workload.next(model);
        if (store.commitLog().submit(changes).exceptionally(failure -> -1L).join() > 0) {
          model = model.after(changes);
        }
      }
      assertThat(model.commit()).isGreaterThan(20);
      assertThat(store.hasStopped()).isFalse();
      disk = disk.afterPowerCut();
    }
    try (Store store = Store.open(disk, options);
        Snapshot snapshot = store.snapshot()) {
      assertThat(store.lastCommit()).isEqualTo(model.commit());
      model.verify(snapshot, random);
      store.checkIntegrity();
    }
  }

  @ParameterizedTest
  @CsvSource({DATA + ", 512", FIRST_LOG + ", 64"})
  void newerFormatIsRefusedByName(String file, int headerBytes) {
    Store.open(disk, OPTIONS).close();
    byte[] header = Arrays.copyOf(disk.content(file), headerBytes);
    ByteBuffer.wrap(header).putInt(8, 99);
    CRC32C crc = new CRC32C();
    crc.update(header, 0, headerBytes - 4);
    ByteBuffer.wrap(header).putInt(headerBytes - 4, (int) crc.getValue());
    disk.overwrite(file, 0, header);

    assertThat(refusal(Reason.UNSUPPORTED_FORMAT)).contains(file + " has format version 99");
  }

  @ParameterizedTest
  @ValueSource(strings = {DATA, FIRST_LOG})
  void missingFileRefusesToStart(String file) {
    crashAfter(store -> store.commitLog().submit(puts(TREE, 0, 1, 8)).join());
    disk.delete(file);
    assertThat(refusal(Reason.CORRUPT)).contains(file + " is missing");
  }

  @Test
  void missingLogFileIsNoticedThoughOnlyAnUnusedOneFollows() {
    try (Store store = Store.open(disk, OPTIONS.withLogSegmentBytes(1024), Runnable::run)) {
      while (!disk.list().contains("log-0000000000000003")) {
        store.commitLog().submit(puts(TREE, 0, 1, 86)).join();
      }
      disk = disk.afterPowerCut();
    }
    disk.delete("log-0000000000000002");
    assertThat(refusal(Reason.CORRUPT)).contains("log-0000000000000002 is missing");
  }

  private void crashAfter(Consumer<Store> work) {
    try (Store store = Store.open(disk, OPTIONS)) {
      work.accept(store);
      disk = disk.afterPowerCut();
    }
  }

  private String refusal(Reason reason) {
    return failureOf(reason, () -> Store.open(disk, OPTIONS).close()).getMessage();
  }

  private void failOnce(Predicate<Call> which) {
    AtomicBoolean failed = new AtomicBoolean();
    disk.script(call -> which.test(call) && !failed.getAndSet(true) ? Fate.FAIL : Fate.PROCEED);
  }

  private int find(String file, byte[] bytes) {
    byte[] content = disk.content(file);
    return IntStream.range(0, content.length - bytes.length)
        .filter(at -> Arrays.equals(content, at, at + bytes.length, bytes, 0, bytes.length))
        .findFirst()
        .orElseThrow();
  }
}
