package io.rowlock.tools;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.frontend.LoopbackServer;
import io.rowlock.xplugin.XFrontend;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConnectionFlagsTest {
  private static LoopbackServer server;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    server = LoopbackServer.start(XFrontend::new);
    Run.sql(server, "CREATE USER ann IDENTIFIED BY 'pässword' REQUIRE SSL");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void portIsAlwaysEncrypted() {
    assertThat(
            Run.of("sql", "-P", server.xPort(), "-e", "SHOW STATUS LIKE 'Mysqlx_ssl_version'")
                .succeeds())
        .contains("TLSv1.3");
  }

  @Test
  void passwordComesFromTheEnvironmentOrAFile() throws IOException {
    Object[] whoAmI = {"sql", "--socket", server.socket(), "-u", "ann", "-e", "SELECT USER()"};
    assertThat(Run.of(new byte[0], Map.of("ROWLOCK_PASSWORD", "pässword"), whoAmI).succeeds())
        .contains("ann@");
    Run.of(new byte[0], Map.of("ROWLOCK_PASSWORD", "wrong"), whoAmI)
        .fails(ExitStatus.NO_CONNECTION, "1045");
    Run.of(whoAmI).fails(ExitStatus.NO_CONNECTION, "1045", "--password-file");
    Path file = Files.writeString(folder.resolve("password"), "pässword\r\n");
    Run.on(server, "sql", "-u", "ann", "--password-file", file, "-e", "DO 1").succeeds();
  }

  @Test
  void aPasswordFileIsReadAsEditorsSaveItOrItsFaultIsNamed() throws IOException {
    logInWith("\uFEFFpässword\r\n", "UTF-16LE").succeeds();
    logInWith("\uFEFFpässword", "UTF-8").succeeds();
    logInWith("pässword\n", "windows-1252").fails(ExitStatus.BAD_DATA, "save the file as UTF-8");
    logInWith("pässword \n", "UTF-8").fails(ExitStatus.NO_CONNECTION, "ends with a space");
    logInWith("\npässword", "UTF-8").fails(ExitStatus.NO_CONNECTION, "is empty");
    logInWith("x".repeat(4096), "UTF-8").fails(ExitStatus.NO_CONNECTION, "1045");
    logInWith("x".repeat(4097), "UTF-8").fails(ExitStatus.BAD_DATA, "too long");
    Run.of(
            new byte[0],
            Map.of("ROWLOCK_PASSWORD", "p\uFFFDssword"),
            "sql",
            "--socket",
            server.socket(),
            "-u",
            "ann")
        .fails(ExitStatus.NO_CONNECTION, "UTF-8 locale");
  }

  @Test
  void noTlsFlagIsIgnored() {
    Path missing = folder.resolve("none.pem");
    Run.of("sql", "-P", server.xPort(), "--tls-ca", missing).fails(ExitStatus.FAILED, "none.pem");
    Run.of("sql", "-P", server.xPort(), "--tls-ca", missing, "--tls-no-verify")
        .fails(ExitStatus.USAGE, "exclude each other");
    Run.on(server, "sql", "--tls-ca", missing).fails(ExitStatus.USAGE, "--socket goes with no");
  }

  @Test
  void onlyTheNamedCertificateIsTrusted() {
    try (LoopbackServer other = LoopbackServer.start(XFrontend::new)) {
      Run.of("sql", "-P", other.xPort(), "-e", "DO 1").succeeds();
      Path certificate = other.data().resolve("tls-cert.pem");
      Run.of("sql", "-P", other.xPort(), "--tls-ca", certificate, "-e", "DO 1").succeeds();
      Run.of("sql", "-P", server.xPort(), "--tls-ca", certificate, "-e", "DO 1")
          .fails(ExitStatus.NO_CONNECTION, "not trusted");
    }
  }

  @Test
  void wrongPlacesAndFlagsAreNamed() {
    Run.of("sql", "--socket", folder.resolve("none"))
        .fails(ExitStatus.NO_CONNECTION, "cannot connect to");
    Run.on(server, "sql", "-P", 1).fails(ExitStatus.USAGE, "--socket goes with no");
    Run.on(server, "sql", "--format", "xml").fails(ExitStatus.USAGE, "xml", "rowlock sql --help");
  }

  private Run logInWith(String text, String encoding) throws IOException {
    Path file = Files.write(folder.resolve("password"), text.getBytes(encoding));
    return Run.on(server, "sql", "-u", "ann", "--password-file", file, "-e", "DO 1");
  }
}
