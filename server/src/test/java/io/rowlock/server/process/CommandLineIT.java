package io.rowlock.server.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(180)
class CommandLineIT {
  @TempDir Path folder;

  @Test
  void printsItsVersion() throws Exception {
    ServerProcess.Ending ending = ServerProcess.run(folder, "--version");

    assertThat(ending.status()).isZero();
    assertThat(ending.output()).matches("rowlock \\d+\\.\\d+\\.\\d+\\R");
  }

  @ParameterizedTest
  @CsvSource({
    "--colour, Unknown option: '--colour'",
    "--x-port=70000, not a port",
    "--row-tier=lots, not a size",
    "--changed-nodes=1, at least",
    "--tls-key=k, go together"
  })
  void aWrongFlagGivesOneLine(String flag, String cause) throws Exception {
    assertRefused(2, cause, "serve", "--data", folder.resolve("data").toString(), flag);
    assertThat(folder.resolve("data")).doesNotExist();
  }

  @Test
  void aPortInUseGivesOneLine() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertRefused(
          1,
          ":" + taken.getLocalPort() + ": Address already in use",
          "serve",
          "--data",
          folder.resolve("data").toString(),
          "--thin-port",
          "0",
          "--x-port",
          "" + taken.getLocalPort());
    }
  }

  @Test
  void aLockedFolderGivesOneLineAndItsServerGoesOn() throws Exception {
    try (ServerProcess server = new ServerProcess(folder);
        Session session = server.x("")) {
      assertRefused(1, "is locked", serveOn(folder.resolve("data")));
      assertThat(session.createSchema("s").getName()).isEqualTo("s");
    }
  }

  @Test
  void aFolderThatCannotBeWrittenGivesOneLine() throws Exception {
    assertRefused(
        1,
        "Cannot use the data folder",
        serveOn(Files.createFile(folder.resolve("file")).resolve("data")));
  }

  @Test
  void otherAddressesNeedARootPassword() throws Exception {
    assertRefused(
        1,
        "while root has no password",
        "serve",
        "--data",
        folder.resolve("data").toString(),
        "--bind",
        "0.0.0.0");
  }

  @Test
  void theFirstStartTakesRootsPasswordFromTheEnvironment() throws Exception {
    new ServerProcess(folder, Map.of("ROWLOCK_ROOT_PASSWORD", "first")).close();
    try (ServerProcess server =
            new ServerProcess(folder, Map.of("ROWLOCK_ROOT_PASSWORD", "second"));
        Session session =
            new SessionFactory().getSession("mysqlx://root:first@127.0.0.1:" + server.xPort())) {
      assertThat(session.sql("SELECT CURRENT_USER()").execute().fetchOne().getString(0))
          .isEqualTo("root@%");
      assertThatThrownBy(() -> server.x("")).hasMessageContaining("Access denied");
    }
  }

  @Test
  void usesTheCertificateThatItIsGiven() throws Exception {
    Path other = Files.createDirectory(folder.resolve("other"));
    try (ServerProcess maker = new ServerProcess(other)) {
      maker.x("").close();
    }
    String certificate = other.resolve("data/tls-cert.pem").toString();
    try (ServerProcess server =
            new ServerProcess(
                folder,
                "--tls-cert",
                certificate,
                "--tls-key",
                other.resolve("data/tls-key.pem").toString());
        Session session = server.x("?sslMode=REQUIRED")) {
      assertThat(
              session
                  .sql("SHOW STATUS LIKE 'Mysqlx_ssl_version'")
                  .execute()
                  .fetchOne()
                  .getString(1))
          .startsWith("TLS");
      assertThat(folder.resolve("data/tls-key.pem")).doesNotExist();
    }
    assertRefused(
        1,
        "cannot use the certificate",
        "serve",
        "--data",
        folder.resolve("data").toString(),
        "--tls-cert",
        certificate,
        "--tls-key",
        certificate);
  }

  @Test
  void answersHealthChecks() throws Exception {
    try (ServerProcess server = new ServerProcess(folder, "--http-port", "0");
        InputStream answer =
            URI.create("http://127.0.0.1:" + server.httpPort() + "/health").toURL().openStream()) {
      assertThat(answer).hasContent("OK");
    }
  }

  @Test
  void theLogNamesARecovery() throws Exception {
    try (ServerProcess killed = new ServerProcess(folder)) {
      // A server that is left idle for a second checkpoints, so writes go on until the kill.
      Session session = killed.x("?sslMode=DISABLED");
      var documents = session.createSchema("s").createCollection("c");
      CompletableFuture<Boolean> writing = new CompletableFuture<>();
      var unused =
          CompletableFuture.runAsync(
              () -> {
                while (session.isOpen()) {
                  documents.add("{}").execute();
                  writing.complete(true);
                }
              });
      writing.get();
    }
    try (ServerProcess server = new ServerProcess(folder)) {
      assertThat(server.terminate().errors())
          .containsPattern("Recovered from an unclean stop: replayed \\d+ commit");
    }
  }

  @Test
  void sigtermRollsBackWhatIsOpenAndKeepsWhatIsCommitted() throws Exception {
    Path socket = folder.resolve("x.sock");
    try (ServerProcess server = new ServerProcess(folder, "--socket", socket.toString())) {
      Session session = server.x("");
      var documents = session.createSchema("s").createCollection("c");
      documents.add("{\"_id\": \"kept\"}").execute();
      session.startTransaction();
      documents.add("{\"_id\": \"open\"}").execute();

      ServerProcess.Ending ending = server.terminate();
      assertThat(ending.status()).isZero();
      assertThat(ending.errors().lines()).allMatch(line -> line.contains("Slow statement"));
      assertThat(socket).doesNotExist();
    }
    try (ServerProcess server = new ServerProcess(folder);
        Session session = server.x("")) {
      assertThat(
              session
                  .sql("SELECT GROUP_CONCAT(doc->>'$._id') FROM s.c")
                  .execute()
                  .fetchOne()
                  .getString(0))
          .isEqualTo("kept");
    }
  }

  private static String[] serveOn(Path data) {
    return new String[] {"serve", "--data", data.toString(), "--x-port", "0", "--thin-port", "0"};
  }

  private void assertRefused(int status, String cause, String... arguments) throws Exception {
    ServerProcess.Ending ending = ServerProcess.run(folder, arguments);

    assertThat(ending.errors().lines())
        .singleElement()
        .asString()
        .startsWith("rowlock: ")
        .contains(cause);
    assertThat(ending.output()).isEmpty();
    assertThat(ending.status()).isEqualTo(status);
  }
}
