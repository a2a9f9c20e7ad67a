package io.rowlock.server.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.server.Server;
import io.rowlock.server.ServerOptions;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class SettingsTest {
  @TempDir Path folder;

  @Test
  void aFlagComesBeforeAVariableAndAVariableBeforeALine() throws IOException {
    Path file = file("x-port = 1\nthin-port = 1\nhttp-port = 1\nrow-tier = 1k\n".getBytes(UTF_8));
    ServerOptions options =
        options(
            Map.of(
                "ROWLOCK_X_PORT",
                "2",
                "ROWLOCK_THIN_PORT",
                "2",
                "ROWLOCK_HTTP_PORT",
                "",
                "ROWLOCK_CONFIG",
                file.toString()),
            "--x-port",
            "3");
    assertThat(options.xPort()).isEqualTo(3);
    assertThat(options.thinPort()).isEqualTo(2);
    assertThat(options.http().port()).isEqualTo(1);
    assertThat(options.store().rowTierBytes()).isEqualTo(1024);
    assertThat(options.data()).isEqualTo(Path.of("data"));
  }

  @Test
  void theHttpPortIsRequiredOnlyIfItWasAskedFor() {
    assertThat(options(Map.of()).http().port()).isEqualTo(33080);
    assertThat(options(Map.of()).http().required()).isFalse();
    assertThat(options(Map.of("ROWLOCK_HTTP_PORT", "33080")).http().required()).isTrue();
    assertThat(options(Map.of(), "--http-port", "off").http()).isNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "--x-prot=1 | Unknown option: '--x-prot'; did you mean --x-port?",
        "--data-dir | Unknown option: '--data-dir'; did you mean --data?",
        "--colour | Unknown option: '--colour'"
      })
  void aMisspeltFlagIsAnError(String flag, String message) {
    assertThatThrownBy(() -> options(Map.of(), flag)).hasMessage(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "ROWLOCK_THINPORT | 1 | Unknown variable: ROWLOCK_THINPORT; did you mean ROWLOCK_THIN_PORT?",
        "ROWLOCK_ROOT_PASWORD | x | Unknown variable: ROWLOCK_ROOT_PASWORD; did you mean ROWLOCK_ROOT_PASSWORD?",
        "ROWLOCK_COLOUR | red | Unknown variable: ROWLOCK_COLOUR",
        "ROWLOCK_X_PORT | high | ROWLOCK_X_PORT: Invalid value for option '--x-port': 'high' is not a port from 0 to 65535"
      })
  void aWrongVariableIsAnError(String name, String value, String message) {
    assertThatThrownBy(() -> options(Map.of(name, value))).hasMessage(message);
  }

  @Test
  void variablesOfOtherCommandsAndOfKubernetesAreLeftAlone() {
    ServerOptions options =
        options(
            Map.of(
                "ROWLOCK_JAVA_OPTS", "-Xmx1g",
                "ROWLOCK_PASSWORD", "client's",
                "ROWLOCK_ROOT_PASSWORD", " secret ",
                "ROWLOCK_SERVICE_HOST", "10.0.0.1",
                "ROWLOCK_PORT", "tcp://10.0.0.1:33060",
                "ROWLOCK_PORT_33060_TCP_ADDR", "10.0.0.1"));
    assertThat(options.database().rootPassword().clearText()).isEqualTo(" secret ");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "thin-prot = 1 | line 2: unknown setting 'thin-prot'; did you mean thin-port?",
        "config = other | line 2: unknown setting 'config'",
        "thin-port 1 | line 2: expected 'name = value'",
        "data = # none | line 2: data has no value",
        "data = \"a | line 2: the value does not end with its quote",
        "X_PORT = 2 | line 2: x-port is already set in",
        "row-tier = lots | line 2: Invalid value for option '--row-tier': 'lots' is not a size",
        "data = café | line 2: the value of data is not Unicode text; save the file as UTF-8"
      })
  void aWrongLineIsAnErrorThatNamesIt(String line, String message) throws IOException {
    Path file = file(("x-port = 1 # café\n" + line).getBytes(ISO_8859_1));
    assertThatThrownBy(() -> options(Map.of(), "--config", file.toString()))
        .isInstanceOf(CommandLine.ParameterException.class)
        .hasMessageContaining(file + ", " + message);
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "UTF-16BE, false"
  })
  void theFileIsReadAsEditorsSaveIt(Charset charset, boolean marked) throws IOException {
    String text =
        "X_Port=1\r\n\r\n  # réglages\r\n\tdata\u00a0= \"C:\\new #1\"  # why\rsocket = a b#c \r\n"
            + "thin-port = '2'\nrow-tier = “64 MB”";
    Path file = file(((marked ? "\uFEFF" : "") + text).getBytes(charset));
    ServerOptions options = options(Map.of(), "--config", file.toString());
    assertThat(List.of(options.xPort(), options.thinPort())).containsExactly(1, 2);
    assertThat(options.data()).hasToString("C:\\new #1");
    assertThat(options.socket()).hasToString("a b#c");
    assertThat(options.store().rowTierBytes()).isEqualTo(64 << 20);
  }

  @Test
  void sizesAndTimesMayBeGivenInTheirSmallestUnits() {
    ServerOptions options = options(Map.of(), "--row-tier=1073741824", "--keep-alive=3600000ms");
    assertThat(options.store().rowTierBytes()).isEqualTo(1L << 30);
    assertThat(options.times().keepAlive()).hasHours(1);
    assertThatThrownBy(() -> options(Map.of(), "--row-tier=99999999999g"))
        .hasMessageContaining("not a size");
    assertThatThrownBy(() -> options(Map.of(), "--slow-statement=999999999h"))
        .hasMessageContaining("not a time");
  }

  @Test
  void aRootPasswordThatTheLocaleHasGarbledMakesNoNewFolder() throws IOException {
    Map<String, String> garbled = Map.of("ROWLOCK_ROOT_PASSWORD", "p\uFFFD\uFFFDssword");
    assertThatThrownBy(() -> options(garbled, "--data=" + folder))
        .hasMessageContaining("ROWLOCK_ROOT_PASSWORD is not text");
    Files.createFile(folder.resolve("rowlock.data"));
    assertThat(options(garbled, "--data=" + folder).data()).isEqualTo(folder);
  }

  @Test
  void theGreetingsShellCommandTrustsTheSelfSignedCertificateWhereItMust() {
    try (Server server =
        new Server(
            options(
                Map.of(), "--data=" + folder, "--x-port=0", "--thin-port=0", "--http-port=off"))) {
      assertThat(Greeting.of(options(Map.of()), server)).doesNotContain("--tls-ca");
      // These options only word the greeting. The server stays on loopback.
      assertThat(Greeting.of(options(Map.of(), "--data=" + folder, "--bind=192.0.2.7"), server))
          .contains("--tls-ca " + folder.resolve("tls-cert.pem"));
    }
  }

  @Test
  void aMissingOrHugeFileIsAnError() throws IOException {
    assertThatThrownBy(() -> options(Map.of(), "--config", "absent.conf"))
        .hasMessage("there is no settings file absent.conf");
    Path full = file("#".repeat(SettingsFile.MAX_BYTES).getBytes(UTF_8));
    assertThat(options(Map.of(), "--config", full.toString()).xPort()).isEqualTo(33060);
    Path huge = file("#".repeat(SettingsFile.MAX_BYTES + 1).getBytes(UTF_8));
    assertThatThrownBy(() -> options(Map.of(), "--config", huge.toString()))
        .hasMessageEndingWith("is larger than 65536 bytes");
  }

  /** A default that follows from the heap, or that is "none", is words in the manual. */
  @Test
  void theManualListsEverySettingWithItsDefault() throws IOException {
    Map<String, String> listed =
        Pattern.compile("(?m)^\\| `(--[a-z-]+ [A-Z]+)` \\| (.*?) \\|")
            .matcher(Files.readString(Path.of("../docs/server.md")))
            .results()
            .collect(Collectors.toMap(row -> row.group(1), row -> row.group(2)));
    CommandLine command = new CommandLine(new ServeCommand());
    for (String flag : SettingSources.flagsOf(command)) {
      CommandLine.Model.OptionSpec option = command.getCommandSpec().findOption(flag);
      String row = listed.remove(flag + " " + option.paramLabel());
      assertThat(row).as("the row of %s %s", flag, option.paramLabel()).isNotNull();
      String standard = option.defaultValueString();
      if (!standard.equals("null")) {
        assertThat(row.replace("`", "")).as("the default of %s", flag).isEqualTo(standard);
      }
    }
    assertThat(listed).as("rows that are no settings").isEmpty();
  }

  private Path file(byte[] content) throws IOException {
    return Files.write(Files.createTempFile(folder, "rowlock", ".conf"), content);
  }

  private static ServerOptions options(Map<String, String> environment, String... flags) {
    ServeCommand command = new ServeCommand();
    new CommandLine(command).parseArgs(flags);
    return command.options(environment);
  }
}
