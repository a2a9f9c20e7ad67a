package io.rowlock.classic;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.mysql.cj.jdbc.JdbcStatement;
import io.rowlock.protocol.classic.Capability;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The exchange around a client's file. The statement's own rules are tested with the other SQL. */
class LocalFileTest extends ClassicTests {
  private static final String LOAD = "LOAD DATA LOCAL INFILE 'rows.tsv' REPLACE INTO TABLE t";

  @BeforeEach
  void allow() {
    server.execute("SET GLOBAL local_infile = ON");
    server.execute("CREATE TABLE s.t (id INT PRIMARY KEY, v TEXT)");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFileLoadsWholeOrNotAtAll(boolean compressed) throws SQLException {
    Connection connection = connect("&allowLoadLocalInfile=true&useCompression=" + compressed);
    String lines =
        IntStream.range(0, 3000)
            .mapToObj(i -> i + "\t" + "é".repeat(200) + "\n")
            .collect(Collectors.joining());

    assertFails(1366, () -> load(connection, lines + "bad\tline\n" + lines));
    assertThat(rows(connection, "SELECT COUNT(*) FROM t")).containsExactly("0");
    assertThat(load(connection, "")).isZero();
    assertThat(load(connection, lines)).isEqualTo(3000);
    assertThat(rows(connection, "SELECT COUNT(*), SUM(CHAR_LENGTH(v)) FROM t"))
        .containsExactly("3000|600000");
  }

  @Test
  void noFileIsAskedForUnlessBothSidesAgreeAndTheStatementCanRun() throws IOException {
    assertThat(raw().query(LOAD).error()).isEqualTo(3948);
    RawClient client = raw(Capability.LOCAL_FILES);
    assertThat(client.query(LOAD + "_missing").error()).isEqualTo(1146);
    server.execute("SET GLOBAL local_infile = OFF");
    assertThat(client.query(LOAD).error()).isEqualTo(3948);
  }

  @Test
  void aSeriesGoesOnAfterTheFile() throws IOException {
    RawClient client = halfWay("; SELECT v FROM t WHERE id = 2");

    client.send("wo\n".getBytes(UTF_8)).send(new byte[0]);

    assertThat(client.ok().affected()).isEqualTo(2);
    assertThat(client.value()).isEqualTo("two");
  }

  @Test
  void aKilledLoadIsAnsweredOnlyAfterTheRestOfItsFile() throws IOException {
    RawClient client = halfWay("");

    raw().query("KILL QUERY " + client.id()).ok();
    client.send(new byte[300_000]).send(new byte[1]).send(new byte[0]);

    assertThat(client.error()).isEqualTo(1317);
    assertThat(client.query("SELECT COUNT(*) FROM t").value()).isEqualTo("0");
  }

  @Test
  void aClientThatGoesAwayHalfWayLeavesNothing() throws IOException {
    RawClient client = halfWay("");
    RawClient other = raw();

    client.close();

    String listed = "SELECT COUNT(*) FROM information_schema.processlist WHERE id = " + client.id();
    await().until(() -> other.query(listed).value().equals("0"));
    assertThat(other.query("SELECT COUNT(*) FROM t FOR UPDATE NOWAIT").value()).isEqualTo("0");
    assertThat(server.memoryFigure("Rowlock_request_bytes")).isZero();
  }

  /** A client that has sent a line and a half. */
  private RawClient halfWay(String laterStatements) throws IOException {
    RawClient client = raw(Capability.LOCAL_FILES, Capability.MULTI_STATEMENTS);
    assertThat(new String(client.query(LOAD + laterStatements).read(), ISO_8859_1))
        .isEqualTo("\u00FBrows.tsv");
    return client.send("1\tone\n2\tt".getBytes(UTF_8));
  }

  private static int load(Connection connection, String file) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement
          .unwrap(JdbcStatement.class)
          .setLocalInfileInputStream(new ByteArrayInputStream(file.getBytes(UTF_8)));
      return statement.executeUpdate(LOAD);
    }
  }
}
