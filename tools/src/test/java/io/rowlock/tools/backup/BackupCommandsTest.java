package io.rowlock.tools.backup;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.disk.FileDisk;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.frontend.LoopbackServer;
import io.rowlock.query.catalog.CatalogStore;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Run;
import io.rowlock.xplugin.XFrontend;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BackupCommandsTest {
  private static LoopbackServer server;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    server = LoopbackServer.start(XFrontend::new);
    Run.sql(
        server,
        """
        CREATE DATABASE s; CREATE TABLE s.t (id INT PRIMARY KEY, v INT, body LONGTEXT, KEY by_v (v));
        INSERT INTO s.t VALUES (1, 10, 'needle'), (2, 20, REPEAT('x', 2000000));
        CREATE USER reader; GRANT SELECT ON *.* TO reader; CREATE USER boss; GRANT SUPER ON *.* TO boss
        """);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void backupNeedsAnAdministratorAndIsForItsOwnerAlone() throws IOException {
    Run.on(server, "backup", folder.resolve("b"), "-u", "reader").fails(ExitStatus.FAILED, "SUPER");
    Run.on(server, "backup", folder.resolve("b"), "-u", "boss").fails(ExitStatus.FAILED, "SELECT");
    assertThat(folder).isEmptyDirectory();
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backup())))
        .isEqualTo("rw-------");
    Run.on(server, "backup", folder.resolve("b")).fails(ExitStatus.FAILED, "--overwrite");
  }

  @Test
  void damagedBackupIsFoundBeforeAFolderIsMade() throws IOException {
    Path file = backup();
    assertThat(Run.of("check", file).succeeds()).contains("sound backup");
    damage(file);
    Run.of("check", file).fails(ExitStatus.BAD_DATA, "checksum");
    Run.of("restore", file, folder.resolve("data")).fails(ExitStatus.BAD_DATA, "checksum");
    assertThat(folder.resolve("data")).doesNotExist();
  }

  @Test
  void restoreRefusesAFolderWithAnythingInIt() {
    Path data = restored();
    Run.of("restore", folder.resolve("b"), data).fails(ExitStatus.FAILED, "not empty");
    Run.of("restore", folder.resolve("b"), folder).fails(ExitStatus.FAILED, "not empty");
  }

  @Test
  void checkRefusesARunningServersFolderAndOneWithNoData() {
    Run.of("check", server.data()).fails(ExitStatus.FAILED, "locked");
    Run.of("check", folder).fails(ExitStatus.FAILED, "not a Rowlock data folder");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void checkFindsADamagedPage() throws IOException {
    Path data = restored();
    damage(data.resolve("rowlock.data"));
    Run.of("check", data).fails(ExitStatus.BAD_DATA, "rowlock.data is damaged at offset");
  }

  @ParameterizedTest
  @CsvSource({"true, lacks an entry for row 1", "false, has entries that no row has"})
  void checkFindsAnIndexThatDisagreesWithItsRows(boolean lose, String fault) {
    Path data = restored();
    try (Store store = Store.open(FileDisk.open(data), StoreOptions.defaults());
        Snapshot snapshot = store.snapshot()) {
      TreeId index = new CatalogStore(store, 0).current().tables().get(0).indexes().get(1).tree();
      Cursor entries = snapshot.scan(index, KeyRange.ALL, Direction.ASCENDING);
      assertThat(entries.next()).isTrue();
      store
          .commitLog()
          .submit(
              List.of(
                  lose
                      ? new Change.Delete(index, entries.key())
                      : new Change.Put(index, new byte[1], new byte[1])))
          .join();
    }
    Run.of("check", data).fails(ExitStatus.BAD_DATA, "table s.t: index by_v " + fault);
  }

  private Path backup() {
    Run.on(server, "backup", folder.resolve("b")).succeeds();
    return folder.resolve("b");
  }

  private Path restored() {
    Run.of("restore", backup(), folder.resolve("data")).succeeds();
    return folder.resolve("data");
  }

  private static void damage(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[new String(bytes, StandardCharsets.ISO_8859_1).indexOf("needle")] ^= 1;
    Files.write(file, bytes);
  }
}
