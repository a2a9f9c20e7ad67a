package io.rowlock.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.SessionFactory;
import io.rowlock.engine.disk.FileDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The data folder and the private key are for their owner alone. */
@DisabledOnOs(OS.WINDOWS)
class PrivacyTest {
  @Test
  void aNewFolderIsPrivate(@TempDir Path parent) throws IOException {
    FileDisk.open(parent.resolve("data")).close();
    assertThat(modeOf(parent.resolve("data"))).isEqualTo("rwx------");
  }

  @Test
  void aFolderAndAKeyThatOthersCouldReadAreMadePrivate() throws IOException {
    try (TestServer server = TestServer.startOn(data -> setMode(data, "rwxr-xr-x"))) {
      Path key = server.data().resolve("tls-key.pem");
      new SessionFactory().getSession(server.xUrl()).close();
      assertThat(modeOf(server.data())).isEqualTo("rwx------");
      try (Stream<Path> files = Files.walk(server.data())) {
        assertThat(files)
            .contains(key, server.data().resolve("rowlock.data"))
            .allSatisfy(file -> assertThat(modeOf(file)).endsWith("------"));
      }
      setMode(key, "rw-r--r--");
      server.restart();
      new SessionFactory().getSession(server.xUrl()).close();
      assertThat(modeOf(key)).isEqualTo("rw-------");
    }
  }

  private static String modeOf(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }

  private static void setMode(Path path, String mode) throws IOException {
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(mode));
  }
}
