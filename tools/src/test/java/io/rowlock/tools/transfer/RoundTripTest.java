package io.rowlock.tools.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.frontend.LoopbackServer;
import io.rowlock.tools.ExitStatus;
import io.rowlock.tools.Run;
import io.rowlock.xplugin.XFrontend;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An export, imported into a table of the same definition, gives the same data. */
class RoundTripTest {
  private static final List<String> COLUMNS =
      List.of(
          "id", "big", "huge", "amount", "f", "d", "bits", "y", "flag", "c", "t", "raw", "fixed",
          "e", "s", "day", "moment", "stamp", "span", "j", "twice");

  private static LoopbackServer server;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    server = LoopbackServer.start(XFrontend::new);
    Run.sql(
        server,
        """
        CREATE DATABASE s; USE s; SET GLOBAL time_zone = 'Europe/Paris';
        SET sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO';
        CREATE TABLE kinds (id INT AUTO_INCREMENT PRIMARY KEY, big BIGINT, huge BIGINT UNSIGNED,
          amount DECIMAL(65,30), f FLOAT, d DOUBLE, bits BIT(64), y YEAR, flag BOOLEAN, c CHAR(5) DEFAULT 'x',
          t TEXT, raw BLOB, fixed BINARY(3), e ENUM('2','1',''), s SET('a','b'), day DATE, moment DATETIME(6),
          stamp TIMESTAMP(3) NULL, span TIME(6), j JSON DEFAULT (JSON_ARRAY()), twice BIGINT AS (flag * 2));
        INSERT INTO kinds VALUES
          (0, -9223372036854775808, 18446744073709551615, -12345678901234567890123456789012345.000000000000000000000000000001,
            3.4028234e38, 1.7976931348623157e308, 18446744073709551615, 0, TRUE, '', '', '', '', '', '', '0001-01-01',
            '9999-12-31 23:59:59.999999', FROM_UNIXTIME(1603585800.5), '-838:59:59', 'null', DEFAULT),
          (1, 9007199254740993, 0, 0.1, 0.1, 4.9e-324, 0, 2155, FALSE, 'NULL', ' é,"\\r\\n\\t\\0😀 ', x'00ff0d0a', 'ab', '1', 'a,b',
            '2024-02-29', '2024-01-02 00:00:00.000001', NULL, '00:00:00.5', '{"a": [18446744073709551615, 1.0, 1e300, "\\\\n"]}', DEFAULT),
          (2, 0, 1, 1.234, 16777216, -0e0, 1, 1901, 7, '\\\\N', '=1+1', '0x41', '-1', '2', 'b', '0000-00-00', '2024-00-00 01:02:03', 0, NULL, '"text"', DEFAULT),
          (3, NULL, NULL, NULL, 1.2345678, 0.30000000000000004, NULL, NULL, NULL, NULL, '''=1', ' a', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, DEFAULT);
        CREATE TABLE words (w TEXT, v TEXT);
        INSERT INTO words VALUES (NULL, NULL), ('', ''), ('w', 'v'), ('@a;=b', '\\t+'), ('1;2', '3|4'), (' ', NULL), ('Total', NULL)
        """);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @ParameterizedTest
  @CsvSource({"csv,false", "tsv,false", "json,false", "jsonl,false", "csv,true"})
  void everyColumnTypeComesBack(String format, boolean spreadsheet) {
    String same =
        COLUMNS.stream()
            .map(name -> "a." + name + " <=> b." + name)
            .collect(Collectors.joining(" AND "));
    String copy = roundTrip("kinds", format, spreadsheet);
    assertThat(Run.sql(server, "SELECT COUNT(*) n FROM s.kinds a JOIN " + copy + " b ON " + same))
        .isEqualTo("n\n4\n");
    assertThat(contentOf(copy)).isEqualTo(contentOf("s.kinds"));
    assertThat(contentOf(roundTrip("words", format, spreadsheet))).isEqualTo(contentOf("s.words"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "tsv", "json", "jsonl"})
  void documentsComeBack(String format) throws IOException {
    String documents =
        """
        {"n": 9007199254740993, "x": [1.0, {"y": null}], "_id": "1"}
        {"_id": "2", "text": "a,\\"b\\"\\n"}
        """;
    Path file = folder.resolve("out." + format);
    Run.on(
            server,
            "import",
            Files.writeString(folder.resolve("in.jsonl"), documents),
            "s.in" + format)
        .succeeds();
    Run.on(server, "export", "s.in" + format, file).succeeds();
    Run.on(server, "import", file, "s.out" + format, "--collection").succeeds();
    assertThat(Run.on(server, "export", "s.out" + format).succeeds()).isEqualTo(documents);
  }

  @Test
  void spreadsheetKeepsFormulasAsTextAndTheImportAsksAboutThem() {
    Path file = folder.resolve("sheet.csv");
    Run.on(server, "export", "s.kinds", file, "--spreadsheet").succeeds();
    assertThat(file)
        .content(UTF_8)
        .startsWith("\uFEFF")
        .contains("\"'=1+1\"", "\"''=1\"", ",-9223372036854775808,");
    Run.on(server, "import", file, "s.sheet").fails(ExitStatus.BAD_DATA, "--spreadsheet");
  }

  @Test
  void failedExportLeavesNoFileAndNoneIsOverwrittenUnasked() throws IOException {
    Path file = Files.writeString(folder.resolve("old.csv"), "old");
    Run.on(server, "export", "s.words", file).fails(ExitStatus.FAILED, "--overwrite");
    Run.on(server, "export", "s.none", file, "--overwrite").fails(ExitStatus.FAILED, "1146");
    assertThat(file).hasContent("old");
    Run.on(server, "export", "s.words", file, "--overwrite").succeeds();
    assertThat(file).content().startsWith("w,v\n");
    assertThat(folder.toFile().list()).containsExactly("old.csv");
  }

  private String roundTrip(String table, String format, boolean spreadsheet) {
    String copy = "s." + table + format + spreadsheet;
    Path file = folder.resolve(table + "." + format);
    Run.sql(server, "CREATE TABLE " + copy + " LIKE s." + table);
    for (List<String> command :
        List.of(
            List.of("export", "s." + table, file.toString()),
            List.of("import", file.toString(), copy))) {
      Run.on(
              server,
              Stream.concat(
                      command.stream(), Stream.of("--spreadsheet").filter(flag -> spreadsheet))
                  .toArray())
          .succeeds();
    }
    return copy;
  }

  private static String contentOf(String table) {
    return Run.sql(server, "SELECT * FROM " + table);
  }
}
