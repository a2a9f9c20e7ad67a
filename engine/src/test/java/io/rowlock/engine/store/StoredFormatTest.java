package io.rowlock.engine.store;

import static io.rowlock.engine.store.Fixtures.OPTIONS;
import static io.rowlock.engine.store.Fixtures.OTHER;
import static io.rowlock.engine.store.Fixtures.TREE;
import static io.rowlock.engine.store.Fixtures.assertRows;
import static io.rowlock.engine.store.Fixtures.key;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.disk.FileDisk;
import io.rowlock.engine.row.TreeId;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The files under {@code format-1} are never made again: every later release must read them. */
class StoredFormatTest {
  @Test
  void folderOfFormatOneOpensWithItsCheckpointAndItsLogTail(@TempDir Path folder)
      throws IOException {
    for (String name : List.of("rowlock.data", "log-0000000000000001")) {
      try (InputStream in = getClass().getResourceAsStream("/format-1/" + name)) {
        Files.copy(in, folder.resolve(name));
      }
    }
    try (Store store = Store.open(FileDisk.open(folder), OPTIONS);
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
