package io.rowlock.server.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import io.rowlock.server.http.Http;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The tar.gz, unpacked outside the checkout. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(120)
class ArchiveIT {
  @TempDir Path folder;

  @Test
  void itsLauncherServesFromASettingsFileAndSaysHowToConnect() throws Exception {
    Path home = unpack();
    assertThat(home.resolve("etc/rowlock.service"))
        .content()
        .contains("/opt/rowlock/bin/rowlock serve");
    assertThat(home.resolve("docs/install.md")).exists();
    Path link = Files.createSymbolicLink(folder.resolve("rowlock"), home.resolve("bin/rowlock"));
    Files.writeString(
        folder.resolve("rowlock.conf"),
        "mysql-port = 0\nx-port = 0\nthin-port = 0\nhttp-port = 0\nslow-statement = off\n");
    Path errors = folder.resolve("errors");
    ProcessBuilder command =
        new ProcessBuilder(link.toString(), "serve", "--config", "rowlock.conf")
            .directory(folder.toFile())
            .redirectError(errors.toFile());
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    Process server = command.start();
    try (BufferedReader output = server.inputReader()) {
      String greeting =
          output
              .lines()
              .takeWhile(line -> !line.contains("no password"))
              .collect(Collectors.joining("\n"));
      Matcher addresses =
          Pattern.compile("(?s)^Rowlock is serving .*(mysqlx://\\S+).*http://127.0.0.1:(\\d+)/")
              .matcher(greeting);
      assertThat(addresses.find()).as(greeting + Files.readString(errors)).isTrue();
      try (Session session = new SessionFactory().getSession(addresses.group(1))) {
        session.createSchema("s").createCollection("c").add("{}").execute();
      }
      int http = Integer.parseInt(addresses.group(2));
      assertThat(Http.ask(http, "GET /metrics").body()).contains("table=\"c\"} 1.0");
      assertThat(Http.ask(http, "GET /api/overview").body()).contains("s.c");
      assertThat(Http.ask(http, "GET /").body()).contains("<title>Rowlock");
      server.toHandle().destroy();
      assertThat(server.waitFor()).isZero();
      assertThat(errors).isEmptyFile();
      assertThat(folder.resolve("data")).isDirectory();
    } finally {
      server.destroyForcibly().waitFor();
    }
  }

  private Path unpack() throws IOException, InterruptedException {
    String name = ServerProcess.run(folder, "--version").output().strip().replace(' ', '-');
    Path place = Files.createDirectory(folder.resolve("with space"));
    Process tar =
        new ProcessBuilder("tar", "-xzf", "target/" + name + ".tar.gz", "-C", place.toString())
            .start();
    assertThat(tar.waitFor()).isZero();
    return place.resolve(name);
  }
}
