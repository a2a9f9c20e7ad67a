package io.rowlock.engine.store;

import static io.rowlock.engine.store.Fixtures.OPTIONS;
import static io.rowlock.engine.store.Fixtures.OTHER;
import static io.rowlock.engine.store.Fixtures.TREE;
import static io.rowlock.engine.store.Fixtures.assertRows;
import static io.rowlock.engine.store.Fixtures.key;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.disk.Disk;
import io.rowlock.engine.disk.DiskFile;
import io.rowlock.engine.disk.FileDisk;
import io.rowlock.engine.disk.FormatVersion;
import io.rowlock.engine.disk.SimulatedDisk;
import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.row.TreeId;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files under {@code format-1} are never made again: every later release must read them. */
class StoredFormatTest {
  private static final List<String> FILES = List.of("rowlock.data", "log-0000000000000001");

  /** An earlier release must refuse the folder before it can hold what that one would misread. */
  @Test
  void folderOfFormatOneIsMarkedOnOpeningWhereverThePowerFails() throws IOException {
    for (int calls = 0; ; calls++) {
      SimulatedDisk disk = new SimulatedDisk(calls);
      for (String name : FILES) {
        try (InputStream in = getClass().getResourceAsStream("/format-1/" + name);
            DiskFile file = disk.create(name)) {
          file.write(0, ByteBuffer.wrap(in.readAllBytes()));
          file.sync();
        }
      }
      disk.syncFolder();
      AtomicInteger left = new AtomicInteger(calls);
      disk.script(
          call ->
              left.getAndDecrement() == 0
                  ? SimulatedDisk.Fate.POWER_CUT
                  : SimulatedDisk.Fate.PROCEED);
      try (Store store = Store.open(disk, OPTIONS)) {
        disk.script(call -> SimulatedDisk.Fate.PROCEED);
        ByteBuffer data = ByteBuffer.wrap(disk.afterPowerCut().content("rowlock.data"));
        assertThat(List.of(data.getInt(8), data.getInt(4096 + 8)))
            .containsOnly(FormatVersion.CURRENT);
        assertThat(calls).isGreaterThan(3);
        return;
      } catch (StorageException cut) {
        checkWhole(disk.afterPowerCut());
      }
    }
  }

  @Test
  void folderOfFormatOneOpensWithItsCheckpointAndItsLogTail(@TempDir Path folder)
      throws IOException {
    for (String name : FILES) {
      try (InputStream in = getClass().getResourceAsStream("/format-1/" + name)) {
        Files.copy(in, folder.resolve(name));
      }
    }
    checkWhole(FileDisk.open(folder));
  }

  private static void checkWhole(Disk disk) {
    try (Store store = Store.open(disk, OPTIONS);
        Snapshot snapshot = store.snapshot()) {
      assertThat(snapshot.commit()).isEqualTo(5);
      assertThat(snapshot.trees()).containsExactly(TREE, OTHER, new TreeId(4));
      assertRows(snapshot, TREE, 10, 70, 20);
      assertRows(snapshot, OTHER, 0, 1, 2500);
      assertThat(snapshot.get(TREE, key(10)).commit()).isEqualTo(1);
      assertThat(snapshot.get(new TreeId(4), key(0)).value()).isEqualTo(key(300));
      store.checkIntegrity();
    }
  }
}
