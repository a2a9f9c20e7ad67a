package io.rowlock.engine.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.engine.disk.StorageException.Reason;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class FileDiskTest {
  @TempDir Path folder;

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void newFolderAndFilesBelongToTheOwnerAlone() throws IOException {
    Path data = folder.resolve("a/b");
    try (FileDisk disk = FileDisk.open(data)) {
      disk.create("file").close();
    }
    assertThat(Files.getPosixFilePermissions(data))
        .isEqualTo(PosixFilePermissions.fromString("rwx------"));
    assertThat(Files.getPosixFilePermissions(data.resolve("file")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
  }

  @Test
  void folderIsLockedUntilClosed() {
    FileDisk first = FileDisk.open(folder);
    assertThatThrownBy(() -> FileDisk.open(folder))
        .hasFieldOrPropertyWithValue("reason", Reason.FOLDER_UNUSABLE)
        .hasMessageEndingWith("is locked: another server uses it");
    first.close();
    FileDisk.open(folder).close();
  }

  @Test
  void fileInPlaceOfTheFolderIsNamed() throws IOException {
    Path file = Files.createFile(folder.resolve("file"));
    assertThatThrownBy(() -> FileDisk.open(file.resolve("data")))
        .hasFieldOrPropertyWithValue("reason", Reason.FOLDER_UNUSABLE)
        .hasMessageContaining(file + " is in the way");
  }

  @Test
  void interruptedReaderHarmsNobody() {
    try (FileDisk disk = FileDisk.open(folder);
        DiskFile file = disk.create("file")) {
      file.write(0, ByteBuffer.wrap(new byte[] {1, 2, 3}));
      ByteBuffer read = ByteBuffer.allocate(8);

      Thread.currentThread().interrupt();
      file.read(1, read);

      assertThat(Thread.interrupted()).isTrue();
      assertThat(read.flip()).isEqualTo(ByteBuffer.wrap(new byte[] {2, 3}));
      file.write(3, ByteBuffer.allocate(1));
      file.sync();
      assertThat(file.size()).isEqualTo(4);
    }
  }

  @Test
  void fullDiskIsToldFromOtherFailures() {
    Path file = folder.resolve("file");
    assertThat(FileDisk.writeFailure("write", file, new IOException("No space left on device")))
        .hasFieldOrPropertyWithValue("reason", Reason.DISK_FULL);
    assertThat(FileDisk.writeFailure("write", file, new IOException("Input/output error")))
        .hasFieldOrPropertyWithValue("reason", Reason.IO_FAILURE);
  }
}
