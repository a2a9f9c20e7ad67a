package io.rowlock.frontend.tls;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What the server may not or cannot make private is left as it is, with a warning. */
@DisabledOnOs(OS.WINDOWS)
class PermissionWarningsTest {
  @Test
  void aSharedFolderStaysAsItIs(@TempDir Path shared) throws IOException {
    Files.setAttribute(shared, "unix:mode", Integer.parseInt("1777", 8));
    assertThat(logOf(() -> Privacy.restrict(shared))).contains("it is a shared folder");
    assertThat(modeOf(shared)).isEqualTo("rwxrwxrwx");
  }

  @Test
  void onlyAFolderThatCannotBeChangedIsWarnedOf(@TempDir Path folder) throws IOException {
    setMode(folder, "rwxr-xr-x");
    assertThat(logOf(() -> Privacy.restrict(folder))).isEmpty();
    assertThat(logOf(() -> Privacy.restrict(folder.resolve("gone")))).contains("cannot be changed");
  }

  @Test
  void aGivenKeyIsLeftAsItIsWithAWarningIfItIsPublicOrAnothers(
      @TempDir Path one, @TempDir Path other) throws IOException {
    CertificateFiles given = Certificates.selfSigned(one);
    setMode(given.key(), "rw-r-----");
    assertThat(logOfTls(given, one)).isEmpty();
    setMode(given.key(), "rw-r--r--");
    assertThat(logOfTls(given, one)).contains("can read the private key");
    assertThat(modeOf(given.key())).isEqualTo("rw-r--r--");

    Path othersKey = Certificates.selfSigned(other).key();
    assertThat(logOfTls(new CertificateFiles(given.chain(), othersKey), one))
        .contains("is not the key of the first certificate");
  }

  private static String logOfTls(CertificateFiles given, Path data) {
    return logOf(() -> new ServerTls(given, data).completeSoon(Runnable::run));
  }

  private static String logOf(Runnable work) {
    PrintStream standardError = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, UTF_8));
    try {
      work.run();
    } finally {
      System.setErr(standardError);
    }
    return log.toString(UTF_8);
  }

  private static String modeOf(Path path) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
  }

  private static void setMode(Path path, String mode) throws IOException {
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString(mode));
  }
}
