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
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ImportTest {
  private static final String CLEAN =
      "id,name,price,born\n1,Zoë,1234.50,2024-01-31\n2,Ann,3.25,2023-11-05\n3,Bob,,\n";
  private static final String DEFINITION =
      "(id INT PRIMARY KEY, name VARCHAR(9), price DECIMAL(9,2), born DATE)";
  private static final AtomicInteger TABLES = new AtomicInteger();

  private static LoopbackServer server;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    server = LoopbackServer.start(XFrontend::new);
    Run.sql(server, "CREATE DATABASE s");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  static Stream<Arguments> savedOtherwise() {
    String semicolons = CLEAN.replace(',', ';');
    return Stream.of(
        Arguments.of("\uFEFF" + CLEAN, "UTF-8"),
        Arguments.of(CLEAN.replace(',', '\t').replace("\n", "\r\n"), "UTF-16"),
        Arguments.of(CLEAN, "UTF-16LE"),
        Arguments.of(CLEAN + "\32", "UTF-8"),
        Arguments.of(CLEAN.strip() + "\32", "UTF-16"),
        Arguments.of(CLEAN.replace('\n', '\r').strip(), "UTF-8"),
        Arguments.of(semicolons.replace("1234.50", "1.234,50").replace("3.25", "3,25"), "UTF-8"),
        Arguments.of(CLEAN.replace("3.25", "３．２５"), "UTF-8"),
        Arguments.of("sep=;\r\n" + semicolons, "UTF-8"),
        Arguments.of(
            CLEAN.replace("id,name", "ID , Name").replace(",Ann,", ", \"Ann\" , "), "UTF-8"),
        Arguments.of(CLEAN.replace("\n", ",\n  \n,,,,\n"), "UTF-8"),
        Arguments.of("People, by id,,\n,,,\n" + CLEAN, "UTF-8"),
        Arguments.of(
            CLEAN.replace("2024-01-31", "1/31/2024").replace("2023-11-05", "11/5/2023"), "UTF-8"),
        Arguments.of(
            CLEAN.replace("2024-01-31", "31.01.2024").replace("2023-11-05", "5 Nov 2023"), "UTF-8"),
        Arguments.of(CLEAN.replace("1234.50", "\"1,234.50\""), "UTF-8"));
  }

  @ParameterizedTest
  @MethodSource("savedOtherwise")
  void fileAsPeopleSaveItGivesTheSameRows(String text, String encoding) throws IOException {
    Path file = Files.write(folder.resolve("people.csv"), text.getBytes(encoding));
    for (String table : List.of(existingTable(), newName())) {
      Run.on(server, "import", file, table).succeeds();
      assertThat(rowsOf(table)).isEqualTo(CLEAN);
    }
  }

  static Stream<Arguments> ambiguous() {
    String plain = CLEAN.replace("ë", "e");
    return Stream.of(
        Arguments.of(CLEAN, "line 2", "--encoding windows-1252"),
        Arguments.of(
            plain.replace("2024-01-31", "31/01/2024").replace("2023-11-05", "11/13/2023"),
            "line 3",
            "--date-order"),
        Arguments.of(plain.replace("2023-11-05", "05/11/2023"), "line 3", "--date-order dmy"),
        Arguments.of(
            plain.replace("1234.50", "\"1234,50\"").replace("3.25", "\"3,25\""),
            "line 2",
            "--decimal comma"),
        Arguments.of(plain.replace("born\n", "born\n,,EUR,\n"), "line 2", "--header-rows 2"),
        Arguments.of(
            "People, by number, with prices, and dates\n" + plain, "line 2", "--header-line 2"),
        Arguments.of(plain + "Total,,1237.75,\n", "line 5", "--footer-rows 1"),
        Arguments.of(plain.substring(plain.indexOf('\n') + 1), "line 1", "--columns"));
  }

  @ParameterizedTest
  @MethodSource("ambiguous")
  void ambiguousFileIsRefusedWithTheFlagThatSettlesIt(String text, String line, String flag)
      throws IOException {
    Path file = Files.write(folder.resolve("people.csv"), text.getBytes("windows-1252"));
    for (String table : List.of(existingTable(), newName())) {
      Run.on(server, "import", file, table)
          .fails(ExitStatus.BAD_DATA, line, flag, "Nothing was stored");
      if (!flag.equals("--date-order")) {
        String settled =
            flag.equals("--columns") ? "--columns=id,name,price,born" : flag.replace(' ', '=');
        Run.on(server, "import", file, table, settled).succeeds();
        assertThat(rowsOf(table).replace("ë", "e")).isEqualTo(CLEAN.replace("ë", "e"));
      }
    }
  }

  @Test
  void oneCommandMakesTheSchemaAndATableThatLosesNothing() {
    byte[] csv =
        "zip,n,big,x,ok,at,note\n01234,1,123456789012345678901,1e3,TRUE,2024-01-02T03:04:05.5,1\n5,-2,1,.5,false,2024-01-03,n/a\n"
            .getBytes(UTF_8);
    Run run =
        Run.of(
            csv,
            Map.of(),
            "import",
            "-",
            "fresh.t",
            "--primary-key",
            "n",
            "--socket",
            server.socket());
    assertThat(run.succeeds())
        .contains(
            "Created schema fresh",
            "(`zip` VARCHAR(255), `n` BIGINT, `big` DECIMAL(21,0), `x` DOUBLE, `ok` BOOLEAN, `at` DATETIME(1), `note` VARCHAR(255), PRIMARY KEY (`n`))",
            "Stored 2 rows in fresh.t.");
    assertThat(run.err()).contains("column note is text because of 'n/a' on line 3");
  }

  @Test
  void amountsWithAUnitStayTextAndTheCommandSaysSo() throws IOException {
    Run.on(server, "import", write("a.csv", "price\n$1.50\n2 kg\n"), newName())
        .notes("column price is text because of '$1.50' on line 2");
  }

  @Test
  void theHeaderOfASecondFileIsNoted() throws IOException {
    Run.on(server, "import", write("a.csv", "a,b\nx,y\n\uFEFFa,b\nz,w\n"), newName())
        .notes("line 3 repeats the header");
  }

  @Test
  void aTypographicMinusIsRead() throws IOException {
    Path file = write("a.csv", "id;price\n1;\u22121,5\n");
    for (String table : List.of(existingTable(), newName())) {
      Run.on(server, "import", file, table).succeeds();
      assertThat(Run.sql(server, "SELECT id FROM " + table + " WHERE price = -1.5"))
          .isEqualTo("id\n1\n");
    }
  }

  @ParameterizedTest
  @CsvSource({"'#DIV/0!', --null", "(20.00), minus sign", "20.00-, minus sign", "$2, no currency"})
  void aCellThatIsNoNumberGetsAdvice(String cell, String advice) throws IOException {
    Path file = write("a.csv", "id,price\n1,5\n2," + cell + "\n");
    Run.on(server, "import", file, existingTable()).fails(ExitStatus.BAD_DATA, "line 3", advice);
    Run.on(server, "import", file, newName()).notes(advice);
  }

  @Test
  void aDefaultReadingIsNotedWithTheFlagThatChangesIt() throws IOException {
    Path file = write("a.tsv", "\"id\"\t\"name\"\t\"price\"\n\"1\"\t\"\"\t\"1.250\"\n");
    for (String table : List.of(existingTable(), newName())) {
      Run plain = Run.on(server, "import", file, table, "--dry-run");
      plain.notes("'1.250' on line 2 is read with a decimal point");
      plain.notes("--null ''");
      Run settled = Run.on(server, "import", file, table, "--null", "", "--decimal=comma");
      assertThat(settled.err()).doesNotContain("--");
      assertThat(
              Run.sql(server, "SELECT id FROM " + table + " WHERE price = 1250 AND name IS NULL"))
          .isEqualTo("id\n1\n");
    }
  }

  @Test
  void aPrimaryKeyThatTheFileLacksIsRefusedBeforeAnythingIsMade() throws IOException {
    Run.on(server, "import", write("a.csv", CLEAN), "keyless.t", "--primary-key=key")
        .fails(ExitStatus.FAILED, "'key', which is not in the header");
    assertThat(Run.sql(server, "SHOW DATABASES")).doesNotContain("keyless");
  }

  @Test
  void badRowsAreNamedByLineBeforeAnyIsStored() throws IOException {
    Path file =
        write(
            "bad.csv",
            "id,name\n1,\"two\nlines\"\n1.5,a\n3\n4,\"a\"b\n1,again\n5,much too long\n6,ok\n");
    String table = existingTable();
    Run.on(server, "import", file, table)
        .fails(
            ExitStatus.BAD_DATA,
            "line 4: column id: '1.5' is not a whole",
            "line 5: the row has 1 cell",
            "line 6: text follows",
            "Nothing was stored");
    Run skipping = Run.on(server, "import", file, table, "--skip-bad-rows");
    skipping.fails(
        ExitStatus.ROWS_SKIPPED,
        "line 7 is left out: error 1062",
        "line 8 is left out: error 1406");
    assertThat(skipping.out()).contains("Stored 2 rows", "5 bad rows left out");
    assertThat(Run.sql(server, "SELECT id FROM " + table)).isEqualTo("id\n1\n6\n");
  }

  @Test
  void failureAfterACommitSaysWhatIsStoredAndHowToGoOn() throws IOException {
    int rows = Loader.COMMIT_ROWS + 700;
    Path file =
        write(
            "many.csv",
            IntStream.rangeClosed(1, rows)
                .mapToObj(id -> id + "\n")
                .collect(Collectors.joining("", "id\n", "")));
    String table = existingTable();
    String count = "SELECT COUNT(*) n FROM " + table;
    Run.sql(server, "INSERT INTO " + table + " (id) VALUES (10600)");
    Run.on(server, "import", file, table, "--atomic")
        .fails(ExitStatus.BAD_DATA, "line 10601", "Nothing was stored");
    server.awaitNoLocks();
    assertThat(Run.sql(server, count)).isEqualTo("n\n1\n");
    Run.on(server, "import", file, table)
        .fails(
            ExitStatus.BAD_DATA,
            "line 10601: error 1062",
            "10,000 rows, up to that on line 10001",
            "--resume-after 10000");
    assertThat(Run.sql(server, "DELETE FROM " + table + " WHERE id = 10600;" + count))
        .isEqualTo("n\n10000\n");
    Run.on(server, "import", file, table, "--resume-after", 10000).succeeds();
    assertThat(Run.sql(server, count)).isEqualTo("n\n" + rows + "\n");
  }

  @Test
  void roundedValuesAndUnknownColumnsAreNotPassedOverInSilence() throws IOException {
    Path file = write("more.csv", "id,price,extra\n1,1,x\n2,0.125,y\n");
    String table = existingTable();
    Run.on(server, "import", file, table)
        .fails(ExitStatus.BAD_DATA, "'extra'", "--skip-unknown-columns");
    Run.on(server, "import", file, table, "--skip-unknown-columns")
        .notes("adjusted 1 value to fit, first on line 3");
  }

  @Test
  void badJsonIsNamedByLine() throws IOException {
    Run.on(
            server,
            "import",
            write(
                "a.jsonl",
                "{}\n\n{\"a\": }\n[1]\n{\"a\": 1, \"a\": 2}\n{\"a\": [99999999999999999999]}\n{\"a\": \"\\ud800\"}"),
            newName())
        .fails(
            ExitStatus.BAD_DATA,
            "line 3: not JSON",
            "line 4: a row must be",
            "line 5:",
            "line 6: the integer",
            "line 7: a string",
            "5 bad rows among 6");
    Run.on(server, "import", write("a.json", "[\n{},\n{\"a\": 1"), newName(), "--skip-bad-rows")
        .fails(ExitStatus.BAD_DATA, "line 3: not JSON", "Nothing was stored");
  }

  @Test
  void cellsBecomeTypedMembersOfDocuments() throws IOException {
    String name = newName();
    Run.on(
            server,
            "import",
            write("d.csv", "_id,n,ok,zip\n1,1.5,true,007\n2,,false,1\n"),
            name,
            "--collection")
        .succeeds();
    assertThat(Run.on(server, "export", name).succeeds().lines())
        .containsExactly(
            "{\"n\": 1.5, \"ok\": true, \"_id\": \"1\", \"zip\": \"007\"}",
            "{\"n\": null, \"ok\": false, \"_id\": \"2\", \"zip\": \"1\"}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "Report\\na,b\\n1,2\\n3,4#--header-line 2",
        "a,b\\nkg,m\\n1,2\\n3,4#--header-rows 2",
        "a;b,c\\nx;y,z#--delimiter",
        "a;b\\n1.234;x#--decimal",
        "a,A\\nx,y#two columns",
        "a,b\\nx,\"y\\nz,w#never closed",
        "PK\\3\\4#workbook",
        "\\n#empty"
      })
  void newTableIsNotMadeOnAGuess(String text, String message) throws IOException {
    Run.on(server, "import", write("a.csv", text.translateEscapes()), "never.t")
        .fails(ExitStatus.BAD_DATA, message);
    assertThat(Run.sql(server, "SHOW DATABASES")).doesNotContain("never");
  }

  @Test
  void firstRowThatStandsApartIsTheHeaderWithANote() throws IOException {
    Path titled = write("a.csv", "Customers\n\nname\nAnn\nBob\n");
    assertThat(Run.on(server, "import", titled, newName(), "--dry-run").err())
        .contains("line 1 is taken for the header", "--header-line 3");
    assertThat(Run.on(server, "import", titled, newName(), "--header-line=3").succeeds())
        .contains("(`name` VARCHAR(255))", "Stored 2 rows");
    Path spaced = write("b.csv", "name\n\nAnn\n\nBob\n\n");
    assertThat(Run.on(server, "import", spaced, newName()).err()).isEmpty();
  }

  @Test
  void onlyTheLastCharacterCanMarkTheEndOfTheFile() throws IOException {
    // Enough of them that some end a buffer.
    String rows = "mark\n" + ("\32".repeat(200) + "\n").repeat(200) + "\32\n";
    String table = newName();
    Run.on(server, "import", write("a.csv", rows + "\32"), table).succeeds();
    assertThat(Run.on(server, "export", table, "--format=csv").succeeds()).isEqualTo(rows);
    String collection = newName();
    assertThat(Run.on(server, "import", write("a.jsonl", "{}\n\32"), collection).succeeds())
        .contains("Stored 1 ");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static String newName() {
    return "s.t" + TABLES.incrementAndGet();
  }

  private static String existingTable() {
    String name = newName();
    Run.sql(server, "CREATE TABLE " + name + DEFINITION);
    return name;
  }

  private static String rowsOf(String table) {
    return Run.sql(
        server, "SELECT id AS id, name AS name, price, born FROM " + table + " ORDER BY id");
  }
}
