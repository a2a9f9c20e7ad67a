package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.EXPECT_CLOSE;
import static io.rowlock.xplugin.Frames.admin;
import static io.rowlock.xplugin.Frames.capability;
import static io.rowlock.xplugin.Frames.execute;
import static io.rowlock.xplugin.Frames.expect;
import static io.rowlock.xplugin.Frames.frame;
import static io.rowlock.xplugin.Frames.prepare;
import static io.rowlock.xplugin.Frames.set;
import static io.rowlock.xplugin.Frames.statement;
import static io.rowlock.xplugin.Reply.OK;
import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Client;
import com.mysql.cj.xdevapi.ClientFactory;
import com.mysql.cj.xdevapi.Session;
import io.rowlock.frontend.LoopbackServer;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.xplugin.connection.XClientConnection;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How sessions and connections end, and what that frees. */
class LifetimeTest extends XTest {
  private static final byte[] LOCK = statement("SELECT id FROM t WHERE id = 1 FOR UPDATE");

  @BeforeEach
  void addRows() {
    sql("CREATE TABLE t (id INT PRIMARY KEY)");
    sql("INSERT INTO t VALUES (1)");
  }

  @Test
  void aPoolGetsItsConnectionBackWithACleanSession() {
    Client pool =
        new ClientFactory().getClient(server.xUrl() + "/s", json("{'pooling': {'maxSize': 1}}"));
    Session first = pool.getSession();
    List<String> id = sql(first, "SELECT CONNECTION_ID()");
    sql(first, "SET @a = 1");
    first.startTransaction();
    sql(first, "INSERT INTO t VALUES (2)");
    first.close();
    Session second = pool.getSession();
    assertThat(sql(second, "SELECT CONNECTION_ID(), @a, COUNT(*) FROM t"))
        .containsExactly(id.get(0) + "|null|1");
    pool.close();
  }

  @Test
  void aResetThatKeepsTheLoginKeepsBlocksAndNothingElse() {
    RawClient client = writer();
    assertThat(
            client.pipeline(
                prepare(1, "SELECT 1"),
                expect(set(2, "6.1")),
                frame(ClientMessage.SESSION_RESET, "keep_open: true"),
                EXPECT_CLOSE,
                execute(1)))
        .containsExactly(OK, OK, OK, OK, 5110);
    assertThat(client.rows("SELECT id FROM t")).containsExactly("1");
  }

  @ParameterizedTest
  @EnumSource(names = {"SESSION_RESET", "SESSION_CLOSE"})
  void loggingOutRollsBackAndAsksForANewLogin(ClientMessage type) {
    RawClient client = writer();
    client.ok(frame(type, ""));
    assertRolledBack();
    assertThat(client.logIn("s").rows("SELECT id FROM t")).containsExactly("1");
    client.ok(frame(type, ""));
    assertThat(client.send(capability("tls", true)))
        .returns(5009, Reply::outcome)
        .returns(true, Reply::isFatal);
  }

  @Test
  void killQueryEndsALockWaitAndLeavesTheTransaction() {
    holdRow();
    RawClient waiter = writer();
    String id = waiter.rows("SELECT CONNECTION_ID()").get(0);
    waiter.write(LOCK);
    server.awaitWaiters(1);
    sql("KILL QUERY " + id);
    assertThat(waiter.read().outcome()).isEqualTo(1317);
    assertThat(waiter.rows("SELECT id FROM t")).containsExactly("1", "2");
  }

  @Test
  void killEndsAWaitingConnectionAndTellsIt() {
    holdRow();
    RawClient waiter = writer();
    long id = Long.parseLong(waiter.rows("SELECT CONNECTION_ID()").get(0));
    waiter.write(LOCK, statement("COMMIT"));
    server.awaitWaiters(1);
    raw().ok(admin("kill_client", Map.of("id", id)));
    assertThat(waiter.readToEnd().notices).containsExactly("GLOBAL ERROR 3169");
    assertRolledBack();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, XClientConnection.MAX_QUEUED_BYTES * 3 / 2})
  void aClientThatGoesAwayWhileItWaitsFreesItsLocks(int queuedBytes) throws IOException {
    holdRow();
    RawClient waiter = writer();
    waiter.write(LOCK);
    server.awaitWaiters(1);
    waiter.write(statement("COMMIT /*" + " ".repeat(queuedBytes) + "*/"));
    waiter.close();
    server.awaitWaiters(0);
    assertRolledBack();
  }

  @Test
  void anIdleConnectionIsToldAndClosed() {
    RawClient client = writer();
    client.rows("SET mysqlx_wait_timeout = 1");
    assertThat(client.readToEnd().notices).containsExactly("GLOBAL ERROR 1810");
    assertRolledBack();
  }

  @Test
  void aFrameThatNeverEndsTimesOut() {
    RawClient client = writer();
    client.rows("SET mysqlx_read_timeout = 1");
    client.write(Arrays.copyOf(LOCK, 9));
    assertThat(client.readToEnd().notices).containsExactly("GLOBAL ERROR 1810");
    assertRolledBack();
  }

  @Test
  void aConnectionThatNeverLogsInIsClosedButNoTimeOutEndsOneThatWaitsForALock() {
    setGlobal("mysqlx_connect_timeout", 1);
    Session holder = transaction();
    sql(holder, "DELETE FROM t");
    RawClient waiter = raw();
    waiter.write(
        statement("SET mysqlx_wait_timeout = 1, mysqlx_read_timeout = 1, mysqlx_write_timeout = 1"),
        LOCK);
    server.awaitWaiters(1);

    assertThat(stranger().readToEnd().types).isEmpty();

    holder.rollback();
    assertThat(waiter.read().outcome()).isEqualTo(OK);
    assertThat(waiter.read().rows).containsExactly("1");
  }

  @Test
  void aShutdownTellsEveryClientAndRollsBack() throws IOException {
    try (LoopbackServer own = LoopbackServer.start(XFrontend::new);
        RawClient client = RawClient.connect(own.xPort()).logIn("")) {
      assertThat(
              client.pipeline(
                  statement("CREATE SCHEMA s"),
                  statement("CREATE TABLE s.t (id INT)"),
                  statement("BEGIN"),
                  statement("INSERT INTO s.t VALUES (1)")))
          .containsOnly(OK);
      own.restart();
      assertThat(client.readToEnd().notices).containsExactly("GLOBAL ERROR 1053");
      try (RawClient later = RawClient.connect(own.xPort()).logIn("s")) {
        assertThat(later.rows("SELECT id FROM t")).isEmpty();
      }
    }
  }

  private void holdRow() {
    sql(transaction(), "SELECT id FROM t WHERE id = 1 FOR UPDATE");
  }

  /** In a transaction that has inserted row 2. */
  private RawClient writer() {
    RawClient client = raw();
    assertThat(client.pipeline(statement("BEGIN"), statement("INSERT INTO t VALUES (2)")))
        .containsOnly(OK);
    return client;
  }

  /** A locking read would wait for the insert, if that were still there. */
  private void assertRolledBack() {
    assertThat(sql("SELECT id FROM t WHERE id = 2 FOR UPDATE")).isEmpty();
  }
}
