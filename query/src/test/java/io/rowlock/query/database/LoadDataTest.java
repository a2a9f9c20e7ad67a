package io.rowlock.query.database;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.awaitility.Awaitility.await;

import io.rowlock.query.database.TestDatabase.Client;
import io.rowlock.query.database.TestDatabase.Outcome;
import io.rowlock.query.session.LocalFiles;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.Write;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.parser.SqlWriter;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code LOAD DATA LOCAL}, from a client that sends its file in small pieces. */
class LoadDataTest {
  private static final String LOAD = "LOAD DATA LOCAL INFILE 'rows.txt' INTO TABLE t ";
  private static final String CSV = "FIELDS TERMINATED BY ',' OPTIONALLY ENCLOSED BY '\"' ";

  private TestDatabase database;
  private Client client;

  @BeforeEach
  void open(@TempDir Path folder) {
    database = new TestDatabase(folder);
    client = database.connect();
    client.run("SET GLOBAL local_infile = ON");
    client.run("CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, s VARCHAR(20), n INT NOT NULL)");
  }

  @AfterEach
  void close() {
    database.close();
  }

  @Test
  void readsTabsAndEscapes() {
    offer("1\ta\\tb\\\nc\t1\n2\t\\N\t2\n\\N\tNULL\\\\\t3");
    Outcome outcome = client.run(LOAD);

    assertThat(outcome.changes().summary())
        .isEqualTo("Records: 3  Deleted: 0  Skipped: 0  Warnings: 0");
    assertThat(client.query("SELECT id, IFNULL(s, '-') FROM t"))
        .isEqualTo("1, a\tb\nc | 2, - | 3, NULL\\");
  }

  @Test
  void readsCsvAsSpreadsheetsSaveIt() {
    offer("\uFEFF1,\"a,\"\"b\"\"\r\né\",1\r\n2,NULL,2,\r\n3,\"NULL\",\"3\"\r\n4,\"a\"b\",4\r\n");
    client.run(LOAD + CSV + "ESCAPED BY '\"' LINES TERMINATED BY '\\r\\n'");

    assertThat(client.query("SELECT id, IFNULL(s, '-'), n FROM t"))
        .isEqualTo("1, a,\"b\"\r\né, 1 | 2, -, 2 | 3, NULL, 3 | 4, a\"b, 4");
  }

  @Test
  void passesOverHeadingsAndPrefixesAndComputesColumns() {
    client.run("SET @n = 5");
    offer("> heading\nno prefix\nx> a||1.5\n> b||2.5\n");
    client.run(
        LOAD
            + "FIELDS TERMINATED BY 0x7C7C LINES STARTING BY '> ' IGNORE 1 LINES (s, @n) "
            + "SET n = @n * 2, s = UPPER(s)");

    assertThat(client.query("SELECT *, @n FROM t")).isEqualTo("1, A, 3, 2.5 | 2, B, 5, 2.5");
  }

  @Test
  void warnsOfLinesThatDoNotFitUnlessItReplaces() {
    offer("1\ta\n1\tb\t1\n2\tc\t\\N\n3\td\tx\tmore\n");
    Outcome outcome = client.run(LOAD);
    assertThat(outcome.changes().summary())
        .isEqualTo("Records: 4  Deleted: 0  Skipped: 1  Warnings: 5");
    assertThat(outcome.warnings())
        .extracting(Warning::code)
        .containsExactlyInAnyOrder(1261, 1062, 1263, 1366, 1262);

    String replace = LOAD.replace("INTO", "REPLACE INTO");
    offer("1\tz\t9\n5\n");
    assertThat(errorOf(replace)).isEqualTo(1261);
    offer("1\tz\t9\n5\ty\t8\n");
    assertThat(client.run(replace).changes().summary())
        .isEqualTo("Records: 2  Deleted: 1  Skipped: 0  Warnings: 0");
    assertThat(client.query("SELECT ROW_COUNT(), GROUP_CONCAT(s) FROM t")).isEqualTo("3, z,c,d,y");
  }

  @Test
  void convertsTextAndLeavesBytesAlone() {
    client.run("ALTER TABLE t ADD b BLOB");
    byte[] latin1 = "1\tcafé\t1\té\n".getBytes(ISO_8859_1);
    offer(latin1, 3);
    assertThat(errorOf(LOAD)).isEqualTo(1300);
    offer(latin1, 3);
    client.run(LOAD + "CHARACTER SET latin1");

    assertThat(client.query("SELECT s, HEX(b) FROM t")).isEqualTo("café, E9");
  }

  @Test
  void takesTheCharacterSetThatMysqlimportSets() {
    client.run("ALTER TABLE t MODIFY s VARCHAR(9) CHARACTER SET latin1, ADD j JSON");
    client.run("SET @@character_set_database = binary");
    offer("1\tcafé\t1\t[1]\n".getBytes(ISO_8859_1), 3);
    client.run(LOAD);
    assertThat(client.query("SELECT s, j FROM t")).isEqualTo("café, [1]");

    client.run("USE test");
    assertThat(client.query("SELECT @@character_set_database")).isEqualTo("utf8mb4");
  }

  @Test
  void warnsWhenAMissingMarkSwallowsTheFile() {
    offer("n,s\r1,a\r2,b\r");
    assertThat(client.run(LOAD + CSV + "IGNORE 1 LINES (n, s)").warnings())
        .extracting(Warning::code)
        .containsExactly(1262);
    offer("1,\"a\n2,b\n");
    assertThat(client.run(LOAD + CSV + "(n, s)").warnings())
        .extracting(Warning::code)
        .containsExactly(1262);
    offer("n,s\r\n");
    assertThat(client.run(LOAD + CSV + "IGNORE 1 LINES (n, s)").warnings()).isEmpty();
  }

  @Test
  void asksForNoFileUnlessTheStatementMayRun() {
    assertThat(errorOf(LOAD)).isEqualTo(3948);
    Upload upload = offer("1\ta\t1\n");
    assertThat(errorOf(LOAD + "(nothing)")).isEqualTo(1054);
    assertThat(errorOf(LOAD + "FIELDS ENCLOSED BY 'ab'")).isEqualTo(1083);
    assertThat(errorOf(LOAD.replace("LOCAL", ""))).isEqualTo(1290);
    assertThat(errorOf("PREPARE p FROM \"" + LOAD + "\"")).isEqualTo(1295);
    client.run("SET GLOBAL local_infile = OFF");
    assertThat(errorOf(LOAD)).isEqualTo(3948);

    assertThat(upload.asked).isEmpty();
  }

  @Test
  void survivesALockWaitAndBelongsToTheTransaction() {
    Client other = database.connect();
    other.run("BEGIN");
    other.run("INSERT INTO t VALUES (4000, 'held', 0)");
    Upload upload =
        offer(
            IntStream.rangeClosed(1, 5000)
                .mapToObj(i -> i + "\trow\t1\n")
                .collect(Collectors.joining())
                .getBytes(UTF_8),
            4096);
    client.run("BEGIN");
    CompletableFuture<Outcome> load = client.start(LOAD);
    await().until(() -> database.waitingConnections().contains(client.id()));
    other.run("COMMIT");

    assertThat(TestDatabase.join(load).changes().changed()).isEqualTo(4999);
    assertThat(upload.asked).containsExactly("rows.txt");
    assertThat(upload.closings).hasValue(1);
    client.run("ROLLBACK");
    assertThat(client.query("SELECT COUNT(*) FROM t")).isEqualTo("1");
  }

  @Test
  void canBeKilledWhileTheClientIsSilent() {
    Upload upload = offer(new byte[1], 0);
    CompletableFuture<Outcome> load = client.start(LOAD);
    await().until(() -> !upload.asked.isEmpty());
    database.connect().run("KILL QUERY " + client.id());

    assertThat(
            catchThrowableOfType(QueryException.class, () -> TestDatabase.join(load))
                .code()
                .number())
        .isEqualTo(1317);
    assertThat(upload.closings).hasValue(1);
  }

  @Test
  void refusesAFileThatNoTransactionCouldHold(@TempDir Path folder) {
    database.close();
    database =
        new TestDatabase(
            folder,
            options ->
                new DatabaseOptions(
                    options.temporaryFolder(),
                    1 << 20,
                    1 << 20,
                    options.requestBytes(),
                    options.rootPassword(),
                    options.clock()));
    client = database.connect();
    client.run("SET GLOBAL local_infile = ON");
    client.run("CREATE TABLE t (s TEXT)");
    offer(new byte[1 << 20], 1 << 18);
    assertThat(client.run(LOAD + "IGNORE 1 LINES").changes().changed()).isZero();
    Upload upload = offer(new byte[(1 << 20) + 1], 1 << 18);

    assertThat(errorOf(LOAD + "IGNORE 1 LINES")).isEqualTo(1197);
    assertThat(upload.closings).hasValue(1);
  }

  @Test
  void isPrintedAsItWasMeant() {
    Write load =
        (Write)
            Parser.parse(
                    LOAD
                        + "CHARACTER SET binary "
                        + CSV
                        + "LINES TERMINATED BY 0x1E IGNORE 2 ROWS (@a, s) SET n = 1",
                    Syntax.MYSQL)
                .statement();

    assertThat(Parser.parse(SqlWriter.write(load), Syntax.STORED).statement()).isEqualTo(load);
  }

  private int errorOf(String sql) {
    return catchThrowableOfType(QueryException.class, () -> client.run(sql)).code().number();
  }

  private Upload offer(String text) {
    return offer(text.getBytes(UTF_8), 1);
  }

  private Upload offer(byte[] file, int pieceBytes) {
    Upload upload = new Upload(ByteBuffer.wrap(file), pieceBytes);
    return TestDatabase.join(
        client.call(
            session -> {
              session.setLocalFiles(upload);
              return CompletableFuture.completedFuture(upload);
            }));
  }

  /** A client's side of one file. With pieces of no bytes, it never answers. */
  private static final class Upload implements LocalFiles, LocalFiles.Transfer {
    final List<String> asked = new CopyOnWriteArrayList<>();
    final AtomicInteger closings = new AtomicInteger();
    private final ByteBuffer rest;
    private final int pieceBytes;

    Upload(ByteBuffer rest, int pieceBytes) {
      this.rest = rest;
      this.pieceBytes = pieceBytes;
    }

    @Override
    public Transfer open(String name) {
      asked.add(name);
      return this;
    }

    @Override
    public CompletableFuture<byte[]> read() {
      byte[] piece = new byte[Math.min(pieceBytes, rest.remaining())];
      rest.get(piece);
      return pieceBytes == 0 ? new CompletableFuture<>() : CompletableFuture.completedFuture(piece);
    }

    @Override
    public void close() {
      closings.incrementAndGet();
    }
  }
}
