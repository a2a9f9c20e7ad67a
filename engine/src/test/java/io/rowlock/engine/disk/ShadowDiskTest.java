package io.rowlock.engine.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShadowDiskTest {
  @TempDir Path folder;

  @Test
  void readsWhatWasWrittenWhileTheRealFileStays() throws IOException {
    Random random = new Random(1);
    byte[] original = new byte[20_000];
    random.nextBytes(original);
    Path real = Files.write(folder.resolve("file"), original);
    byte[] model = original.clone();
    try (ShadowDisk disk = ShadowDisk.over(folder)) {
      DiskFile file = disk.open("file");
      for (int step = 0; step < 500; step++) {
        int offset = random.nextInt(30_000);
        if (random.nextInt(4) == 0) {
          file.truncate(offset);
          model = Arrays.copyOf(model, Math.min(model.length, offset));
        } else {
          byte[] bytes = new byte[random.nextInt(1, 9000)];
          random.nextBytes(bytes);
          file.write(offset, ByteBuffer.wrap(bytes));
          model = Arrays.copyOf(model, Math.max(model.length, offset + bytes.length));
          System.arraycopy(bytes, 0, model, offset, bytes.length);
        }
        ByteBuffer all = ByteBuffer.allocate(50_000);
        file.read(0, all);
        assertThat(Arrays.copyOf(all.array(), all.position())).isEqualTo(model);
      }
      disk.rename("file", "other");
      disk.create("new").close();
      assertThat(disk.list()).containsExactlyInAnyOrder("other", "new");
    }
    assertThat(folder.toFile().list()).containsExactly("file");
    assertThat(real).hasBinaryContent(original);
  }

  @Test
  void excludesAServerAndIsExcludedByOne() {
    FileDisk server = FileDisk.open(folder);
    assertThatThrownBy(() -> ShadowDisk.over(folder)).hasMessageContaining("locked");
    server.close();
    ShadowDisk shadow = ShadowDisk.over(folder);
    assertThatThrownBy(() -> FileDisk.open(folder)).hasMessageContaining("locked");
    shadow.close();
    FileDisk.open(folder).close();
  }
}
