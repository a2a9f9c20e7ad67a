package io.rowlock.tools.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.frontend.LoopbackServer;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Host;
import io.rowlock.tools.Run;
import io.rowlock.tools.remote.ConnectionFlags;
import io.rowlock.tools.remote.XClient;
import io.rowlock.xplugin.XFrontend;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.ExternalTerminal;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class SqlCommandTest {
  private static LoopbackServer server;

  @BeforeAll
  static void start() {
    server = LoopbackServer.start(XFrontend::new);
    Run.sql(
        server,
        "CREATE DATABASE s; CREATE TABLE s.t (id INT PRIMARY KEY); INSERT INTO s.t VALUES (1)");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void tableAlignsWideCharactersAndShowsControlsAsText() {
    String query =
        "SELECT '日本' AS a, 1 AS n UNION SELECT CONCAT(CHAR(27 USING utf8mb4), '\\n'), 100 UNION SELECT NULL, NULL";
    assertThat(Run.on(server, "sql", "-e", query).succeeds())
        .isEqualTo(
            """
            +----------+------+
            | a        |    n |
            +----------+------+
            | 日本     |    1 |
            | \\u001b\\n |  100 |
            | NULL     | NULL |
            +----------+------+
            """);
  }

  @Test
  void csvAndJsonKeepNullAndEmptyApart() {
    String query = "SELECT NULL a, '' b, 'x,\"y' a, 1.50 d, JSON_ARRAY(1) j, x'00ff' r";
    assertThat(Run.sql(server, query))
        .isEqualTo("a,b,a,d,j,r\n,\"\",\"x,\"\"y\",1.50,[1],0x00ff\n");
    assertThat(Run.on(server, "sql", "--format", "json", "-e", query).succeeds())
        .isEqualTo(
            "[\n{\"a\": null, \"b\": \"\", \"a_2\": \"x,\\\"y\", \"d\": 1.50, \"j\": [1], \"r\": \"0x00ff\"}\n]\n");
  }

  @Test
  void scriptStopsAtTheFirstFailureAndItsTransactionRollsBack() {
    byte[] script =
        "BEGIN;\r\nINSERT INTO t VALUES (2);\r\nINSERT INTO t\r\nVALUES (1);\r\nCOMMIT;"
            .getBytes(StandardCharsets.UTF_16);
    Run.of(script, Map.of(), "sql", "-D", "s", "--socket", server.socket())
        .fails(ExitStatus.FAILED, "line 3: error 1062");
    assertThat(Run.sql(server, "SELECT id FROM s.t FOR UPDATE")).isEqualTo("id\n1\n");
  }

  /** Each character of the script stands for one byte. */
  private static Run script(String bytes, String... flags) {
    Stream<Object> fixed =
        Stream.of("sql", "-D", "s", "--format", "csv", "--socket", server.socket());
    return Run.of(
        bytes.getBytes(StandardCharsets.ISO_8859_1),
        Map.of(),
        Stream.concat(fixed, Stream.of(flags)).toArray());
  }

  @Test
  void bytesOfADumpArriveUnchanged() {
    String all =
        IntStream.range(0, 256).mapToObj(Character::toString).collect(Collectors.joining());
    String escaped = all.replace("\\", "\\\\").replace("'", "\\'");
    Run run = script("/*!99999 later */; SELECT HEX(_binary '" + escaped + "') h;");
    assertThat(run.succeeds())
        .isEqualTo(
            "h\n"
                + HexFormat.of()
                    .withUpperCase()
                    .formatHex(all.getBytes(StandardCharsets.ISO_8859_1))
                + "\n");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void bytesAreNeverTakenForTextOrDecodedInSilence() {
    script("CREATE TABLE words (w TEXT); INSERT INTO words VALUES ('café');")
        .fails(ExitStatus.FAILED, "error 1366", "--encoding");
    script("SELECT _binary 'ÿ';", "--encoding", "windows-1252")
        .fails(ExitStatus.BAD_DATA, "without --encoding");
  }

  @Test
  void scriptIsReadAsItsOwnSettingsSay() {
    String latin1 = "/*!40101 SET NAMES latin1 */; SELECT 'café' w;";
    assertThat(script(latin1).succeeds()).isEqualTo("w\ncafé\n");
    assertThat(script(latin1, "--encoding", "windows-1252").succeeds()).isEqualTo("w\ncafé\n");
    assertThat(
            script("SET sql_mode = 'NO_BACKSLASH_ESCAPES'; SELECT 'a\\' w; SELECT 1 n;").succeeds())
        .isEqualTo("w\na\\\nn\n1\n");
  }

  @Test
  void shellCancelsALockWaitAndKeepsNoPassword(@TempDir Path home) throws Exception {
    ByteArrayOutputStream screen = new ByteArrayOutputStream();
    Host host =
        new Host(
            InputStream.nullInputStream(),
            screen,
            new PrintStream(screen, true, UTF_8),
            Map.of(),
            false);
    ConnectionFlags flags =
        CommandLine.populateCommand(new ConnectionFlags(), "--socket", server.socket().toString());
    Path history = home.resolve("history");
    try (XClient holder = flags.connect(host);
        XClient client = flags.connect(host);
        PipedOutputStream keys = new PipedOutputStream();
        Terminal terminal =
            new ExternalTerminal("test", "dumb", new PipedInputStream(keys), screen, UTF_8)) {
      terminal.setSize(new Size(200, 50));
      holder.execute("BEGIN");
      holder.execute("SELECT * FROM s.t FOR UPDATE");
      Future<?> shell =
          CompletableFuture.runAsync(
              () -> {
                try {
                  new Shell(host, client, terminal, ResultFormat.TABLE).run(history);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
      keys.write(
          "CREATE USER u\rIDENTIFIED BY 'hunter2';\rDELETE\rFROM s.t; DO 1;\r".getBytes(UTF_8));
      keys.flush();
      server.awaitWaiters(1);
      terminal.raise(Terminal.Signal.INT);
      Awaitility.await()
          .until(() -> screen.toString(UTF_8).contains("Not run: the 1 statement after it"));
      keys.write("SELECT 6 * 7;\rquit\r".getBytes(UTF_8));
      keys.flush();
      shell.get(30, TimeUnit.SECONDS);
    }
    assertThat(screen.toString(UTF_8)).contains("error 1317", "42 |");
    assertThat(history).content().contains("FROM s.t", "6 * 7").doesNotContain("hunter2");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(history)))
        .isEqualTo("rw-------");
  }
}
