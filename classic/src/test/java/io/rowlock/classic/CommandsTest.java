package io.rowlock.classic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.rowlock.protocol.classic.Capability;
import io.rowlock.protocol.classic.CommandCode;
import io.rowlock.protocol.classic.ServerStatus;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsTest extends ClassicTests {
  @Test
  void theStatusSaysWhetherACommitIsNeeded() throws IOException {
    RawClient client = raw();
    client.query("CREATE TABLE t (id INT PRIMARY KEY AUTO_INCREMENT)").ok();

    assertThat(client.query("SET autocommit = 0").ok().status()).isZero();
    assertThat(client.query("INSERT INTO t VALUES (), ()").ok())
        .isEqualTo(
            new RawClient.Ok(
                2, 1, ServerStatus.IN_TRANSACTION, 0, "&Records: 2  Duplicates: 0  Warnings: 0"));
    assertThat(client.query("SET autocommit = 1, sql_mode = NO_BACKSLASH_ESCAPES").ok().status())
        .isEqualTo(ServerStatus.AUTOCOMMIT | ServerStatus.NO_BACKSLASH_ESCAPES);
    assertThat(client.query("START TRANSACTION READ ONLY").ok().status()).isEqualTo(0x2203);
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 2"})
  void theClientChoosesChangedOrFoundRows(boolean changed, int count) throws SQLException {
    Connection connection = connect("&useAffectedRows=" + changed);
    run(connection, "CREATE TABLE t (n INT)");
    run(connection, "INSERT INTO t VALUES (1), (2)");

    assertThat(run(connection, "UPDATE t SET n = 2")).isEqualTo(count);
  }

  @Test
  void aSeriesStopsAtItsFirstError() throws IOException {
    RawClient client = raw();
    assertThat(client.query("SET @a = 1; SET @a = 2").error()).isEqualTo(1064);
    assertThat(client.command(CommandCode.SET_OPTION, out -> out.writeShortLE(0)).hex())
        .isEqualTo("fe00000200");

    client.query(
        "SET sql_mode = ANSI_QUOTES; SET @a = ';"
            + "x".repeat(5000)
            + "'; SELECT \"b\"; SET @a = 3;;");

    assertThat(client.skip(1).ok().status() & ServerStatus.MORE_RESULTS).isNotZero();
    assertThat(client.error()).isEqualTo(1054);
    assertThat(client.query("SELECT LENGTH(@a);").value()).isEqualTo("5001");
  }

  @Test
  void aLongSeriesAndTheResultsOfACallArriveInOrder() throws SQLException {
    Connection connection = connect("&allowMultiQueries=true");
    run(connection, "CREATE PROCEDURE p() BEGIN SELECT 1; SELECT 2; END");
    Statement statement = connection.createStatement();
    List<String> seen = new ArrayList<>();

    for (boolean rows = statement.execute("CALL p();" + "SELECT 3;".repeat(3000));
        rows || statement.getUpdateCount() >= 0;
        rows = statement.getMoreResults()) {
      seen.addAll(rows ? rows(statement.getResultSet()) : List.of("ok"));
    }

    assertThat(seen).hasSize(3003).startsWith("1", "2", "ok", "3");
  }

  @Test
  void textThatHoldsNoStatement() throws IOException {
    RawClient client = raw();

    assertThat(client.query(" ").error()).isEqualTo(1065);
    assertThat(client.query("SELECT 1 FROM DUAL WHERE 1 = ?").error()).isEqualTo(1064);
    client.query("-- a comment").ok();
    client.query("/*!99999 something of a later version */").ok();
  }

  @Test
  void changesOfTheSessionAreToldOnce() throws IOException {
    RawClient client = raw(Capability.SESSION_TRACK);

    assertThat(client.query("SET autocommit = 1, sql_notes = 0").ok().rest())
        .isEqualTo("\0\020\0\016\012autocommit\002ON");
    assertThat(client.query("DO 1").ok().rest()).isEmpty();
    assertThat(client.query("USE s").ok().rest()).isEqualTo("\0\004\001\002\001s");
    assertThat(client.query("SET NAMES latin1").ok().rest())
        .contains("character_set_client\006latin1", "character_set_connection\006latin1");
    client.query("SET session_track_gtids = OWN_GTID, session_track_state_change = ON").ok();
    assertThat(client.query("SET @a = 1").ok().rest()).isEqualTo("\0\003\002\0011");
    assertThat(client.query("CREATE TABLE t (n INT)").ok().rest())
        .endsWith(client.query("SELECT REPLACE(@@gtid_executed, ':1-', ':')").value());
  }

  @Test
  void aResetKeepsOnlyTheAccountAndTheSchema() throws IOException {
    RawClient client = raw();
    int id = client.prepare("DO 1");
    client.query("CREATE TABLE t (n INT)").ok();
    client.query("SET autocommit = 0, @a = GET_LOCK('a', 0)").ok();
    client.query("INSERT INTO t VALUES (1)").ok();

    assertThat(client.command(CommandCode.RESET_CONNECTION, out -> {}).ok().status())
        .isEqualTo(ServerStatus.AUTOCOMMIT);

    server.awaitNoLocks();
    assertThat(client.query("SELECT CONCAT(DATABASE(), ISNULL(@a), COUNT(*)) FROM t").value())
        .isEqualTo("s10");
    assertThat(client.prepare("DO 2")).isNotEqualTo(id);
    assertThat(client.command(CommandCode.STMT_RESET, out -> out.writeIntLE(id)).error())
        .isEqualTo(1243);
  }

  @Test
  void preparingDescribesAndRunsNothing() throws SQLException {
    Connection connection = connect(SERVER_PREPARES);
    run(connection, "CREATE TABLE t (id INT PRIMARY KEY AUTO_INCREMENT, price DECIMAL(6,2))");
    PreparedStatement select = connection.prepareStatement("SELECT price AS p, ? FROM t LIMIT ?");

    ResultSetMetaData columns = select.getMetaData();
    assertThat(
            List.of(
                columns.getTableName(1),
                columns.getColumnName(1),
                columns.getColumnLabel(1),
                columns.getColumnTypeName(2)))
        .containsExactly("t", "price", "p", "VARCHAR");
    assertThat(columns.getPrecision(1)).isEqualTo(6);
    assertFails(1146, () -> connection.prepareStatement("SELECT * FROM missing"));

    run(connection, "INSERT INTO t (price) VALUES (1), (2)");
    run(connection, "USE mysql");
    select.setInt(1, 7);
    select.setString(2, "1");
    assertThat(rows(select.executeQuery())).containsExactly("1.00|7");
  }

  @Test
  void aCursorKeepsItsRowsBesideOtherCommands() throws SQLException {
    Connection connection = connect("&useCursorFetch=true&defaultFetchSize=100");
    makeNumbers(connection);
    connection.setAutoCommit(false);
    ResultSet cursor =
        connection.prepareStatement("SELECT id, REPEAT('x', 2000) FROM numbers").executeQuery();

    run(connection, "DELETE FROM numbers");
    connection.commit();

    assertThat(rows(cursor)).hasSize(1000);
  }

  @Test
  void pipelinedCommandsAreAnsweredInOrderBehindALockWait() throws Exception {
    Connection holder = connect("");
    makeNumbers(holder);
    run(holder, "BEGIN");
    run(holder, "DELETE FROM numbers WHERE id = 1");
    RawClient client = raw();

    client.query("DELETE FROM numbers WHERE id < 3").query("SELECT MIN(id) FROM numbers");
    server.awaitWaiters(1);
    assertThat(
            rows(
                holder,
                "SELECT protocol, info FROM information_schema.processlist WHERE id = "
                    + client.id()))
        .containsExactly("CLASSIC|DELETE FROM numbers WHERE id < 3");
    run(holder, "COMMIT");

    assertThat(client.ok().affected()).isEqualTo(2);
    assertThat(client.value()).isEqualTo("3");
  }

  @Test
  void killQueryFailsOnlyTheRunningStatement() throws Exception {
    Connection killer = connect("");
    makeNumbers(killer);
    run(killer, "BEGIN");
    run(killer, "DELETE FROM numbers WHERE id = 1");
    RawClient client = raw(Capability.MULTI_STATEMENTS);
    run(killer, "KILL QUERY " + client.id());

    client.query("BEGIN; DELETE FROM numbers WHERE id = 0; DELETE FROM numbers; SET @later = 1");
    server.awaitWaiters(1);
    run(killer, "KILL QUERY " + client.id());

    assertThat(client.skip(2).error()).isEqualTo(1317);
    assertThat(client.query("SELECT CONCAT(COUNT(*), ' ', ISNULL(@later)) FROM numbers").value())
        .isEqualTo("999 1");
    run(killer, "KILL " + client.id());
    client.assertClosed();
  }

  @Test
  void aClientThatDoesNotReadHoldsLittleAndCanBeStopped() throws Exception {
    Connection other = connect("");
    makeNumbers(other);
    RawClient client = raw();

    client.query("SELECT REPEAT('x', 10000) FROM numbers a, numbers b");
    await().until(() -> server.memoryFigure("Rowlock_backlog_bytes") > 0);

    assertThat(rows(other, "SELECT COUNT(*) FROM numbers")).containsExactly("1000");
    assertThat(server.memoryFigure("Rowlock_backlog_bytes")).isLessThan(4 << 20);
    run(other, "KILL QUERY " + client.id());
    byte[] packet = client.skip(3).read();
    while (packet.length > 10_000) {
      packet = client.read();
    }
    assertThat(new String(packet, UTF_8)).contains("70100");
    assertThat(client.query("SELECT 1").value()).isEqualTo("1");
  }

  @Test
  void theCommandsOfTheInteractiveClient() throws IOException {
    RawClient client = raw();
    client.query("CREATE TABLE t (a INT DEFAULT 42, b INT)").ok();

    client.command(CommandCode.FIELD_LIST, out -> out.writeCharSequence("t\0", UTF_8));
    assertThat(List.of(client.hex(), client.hex(), client.hex()))
        .satisfiesExactly(
            a -> assertThat(a).endsWith("023432"),
            b -> assertThat(b).endsWith("fb"),
            end -> assertThat(end).startsWith("fe"));
    assertThat(new String(client.command(CommandCode.STATISTICS, out -> {}).read(), UTF_8))
        .matches("Uptime: \\d+  Threads: \\d+  Questions: \\d+");
    assertThat(client.command(CommandCode.INIT_DB, out -> out.writeByte('x')).error())
        .isEqualTo(1049);
    client.command(CommandCode.QUIT, out -> {}).assertClosed();
  }
}
