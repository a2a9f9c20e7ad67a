package io.rowlock.engine.backup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackupTest {
  private static final StoreOptions OPTIONS = StoreOptions.defaults().withRowTierBytes(0);

  @Test
  void restoreGivesTheRowsOfTheSnapshotAndNoneThatCameLater() {
    try (Store store = filled(new SimulatedDisk(1), 300_000);
        Snapshot snapshot = store.snapshot()) {
      store
          .commitLog()
          .submit(List.of(new Change.Drop(new TreeId(1)), put(9, "late", new byte[1])))
          .join();
      SimulatedDisk target = new SimulatedDisk(2);
      restore(backup(store, snapshot), target);
      assertThat(rowsOn(target.afterPowerCut())).isEqualTo(rowsOf(snapshot));
    }
  }

  @Test
  void everyFlippedBitEveryCutAndAnyAdditionIsFound() {
    byte[] whole = backupOfRows(10);
    readAll(whole);
    for (int at = 0; at < whole.length; at++) {
      byte[] flipped = whole.clone();
      flipped[at] ^= (byte) (1 << at % 8);
      byte[] cut = Arrays.copyOf(whole, at);
      assertThatThrownBy(() -> readAll(flipped)).isInstanceOf(StorageException.class);
      assertThatThrownBy(() -> readAll(cut)).isInstanceOf(StorageException.class);
    }
    assertThatThrownBy(() -> readAll(Arrays.copyOf(whole, whole.length + 1)))
        .hasMessageContaining("after the end marker");
  }

  @Test
  void blocksThatHaveChangedPlacesAreFound() {
    byte[] whole = backupOfRows(4 * BackupFormat.BLOCK_BYTES);
    int size = BackupFormat.BLOCK_BYTES + 8;
    int second = BackupFormat.PREAMBLE_BYTES + size;
    byte[] swapped = whole.clone();
    System.arraycopy(whole, second, swapped, second + size, size);
    System.arraycopy(whole, second + size, swapped, second, size);
    assertThatThrownBy(() -> readAll(swapped)).hasMessageContaining("at offset " + second);
  }

  @Test
  void backupOfALaterFormatIsNamedAsSuch() {
    byte[] later = backupOfRows(1);
    later[11] = 99;
    assertThatThrownBy(() -> readAll(later)).hasMessageContaining("has format version 99");
  }

  @Test
  void restoreLeavesAStoreAlone() {
    SimulatedDisk disk = new SimulatedDisk(1);
    filled(disk, 5).close();
    List<String> before = rowsOn(disk);
    assertThatThrownBy(() -> restore(backupOfRows(7), disk)).hasMessageContaining("already");
    assertThat(rowsOn(disk)).isEqualTo(before);
  }

  @Test
  void powerCutInARestoreLeavesNothingOrEverythingOrARefusal() {
    byte[] backup = backupOfRows(20_000);
    SimulatedDisk reference = new SimulatedDisk(0);
    restore(backup, reference);
    List<String> all = rowsOn(reference);
    int refusals = 0;
    for (int calls = 0; ; calls++) {
      SimulatedDisk disk = new SimulatedDisk(calls);
      AtomicInteger left = new AtomicInteger(calls);
      disk.script(
          call ->
              left.getAndDecrement() == 0
                  ? SimulatedDisk.Fate.POWER_CUT
                  : SimulatedDisk.Fate.PROCEED);
      try {
        restore(backup, disk);
        break;
      } catch (StorageException cut) {
        assertThat(disk.cutAt()).isNotNull();
      }
      SimulatedDisk after = disk.afterPowerCut();
      if (after.list().contains("rowlock.unfinished")) {
        refusals++;
        assertThatThrownBy(() -> rowsOn(after)).hasMessageContaining("did not finish");
        restore(backup, after);
      }
      if (!after.list().isEmpty()) {
        assertThat(rowsOn(after)).isEqualTo(all);
      }
    }
    assertThat(refusals).isGreaterThan(10);
  }

  private static Store filled(SimulatedDisk disk, int largeValueBytes) {
    byte[] large = new byte[largeValueBytes];
    new Random(1).nextBytes(large);
    Store store = Store.open(disk, OPTIONS);
    store
        .commitLog()
        .submit(
            List.of(
                put(1, "", new byte[0]),
                put(1, "a", large),
                put(2, "gone", new byte[1]),
                new Change.Delete(new TreeId(2), "gone".getBytes(UTF_8)),
                put(1L << 40, "z", new byte[] {-1})))
        .join();
    return store;
  }

  private static Change put(long tree, String key, byte[] value) {
    return new Change.Put(new TreeId(tree), key.getBytes(UTF_8), value);
  }

  private static byte[] backupOfRows(int largeValueBytes) {
    try (Store store = filled(new SimulatedDisk(1), largeValueBytes);
        Snapshot snapshot = store.snapshot()) {
      return backup(store, snapshot);
    }
  }

  private static byte[] backup(Store store, Snapshot snapshot) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    BackupWriter writer = new BackupWriter(snapshot, store.id(), Instant.EPOCH);
    Stream.generate(writer::next).takeWhile(Objects::nonNull).forEach(file::writeBytes);
    return file.toByteArray();
  }

  private static void readAll(byte[] backup) {
    BackupReader reader = new BackupReader(new ByteArrayInputStream(backup), "backup");
    assertThat(Stream.generate(reader::next).takeWhile(Objects::nonNull).count()).isEqualTo(3);
  }

  private static void restore(byte[] backup, SimulatedDisk disk) {
    Restore.run(
        new BackupReader(new ByteArrayInputStream(backup), "backup"), disk, OPTIONS, rows -> {});
  }

  private static List<String> rowsOn(SimulatedDisk disk) {
    try (Store store = Store.open(disk, OPTIONS);
        Snapshot snapshot = store.snapshot()) {
      return rowsOf(snapshot);
    }
  }

  private static List<String> rowsOf(Snapshot snapshot) {
    List<String> rows = new ArrayList<>();
    HexFormat hex = HexFormat.of();
    for (TreeId tree : snapshot.trees()) {
      Cursor cursor = snapshot.scan(tree, KeyRange.ALL, Direction.ASCENDING);
      while (cursor.next()) {
        rows.add(tree + hex.formatHex(cursor.key()) + "=" + hex.formatHex(cursor.row().value()));
      }
    }
    return rows;
  }
}
