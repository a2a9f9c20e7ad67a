package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.EXPECT_CLOSE;
import static io.rowlock.xplugin.Frames.deallocate;
import static io.rowlock.xplugin.Frames.execute;
import static io.rowlock.xplugin.Frames.expect;
import static io.rowlock.xplugin.Frames.frame;
import static io.rowlock.xplugin.Frames.set;
import static io.rowlock.xplugin.Frames.statement;
import static io.rowlock.xplugin.Frames.unset;
import static io.rowlock.xplugin.Reply.OK;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.engine.store.Store;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.xplugin.expect.Expectations;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Every example of MySQL's Expectations page, with what MySQL really answers, and the conditions.
 */
class ExpectationsTest extends XTest {
  private static final int DUPLICATE = 1062;
  private static final int NO_TABLE = 1146;
  private static final int NOT_PREPARED = 5110;
  private static final int NOT_OPEN = 5158;
  private static final int FAILED = 5159;
  private static final int SCHEMA_VERSION = 1001;
  private static final int GTIDS = 1002;
  private static final int GTID_WAIT = 1003;
  private static final int STATELESS = 1004;

  private static final byte[] NO_ERROR = expect(set(1, ""));
  private static final byte[] SELECT = statement("SELECT 1");
  private static final byte[] PREPARE_BAD_FIND =
      frame(
          ClientMessage.PREPARE,
          "stmt_id: 1 stmt { type: FIND find { collection { name: 'missing' } } }");
  private static final byte[] PREPARE_INSERT =
      frame(
          ClientMessage.PREPARE,
          "stmt_id: 1 stmt { type: INSERT insert { collection { name: 't' } data_model: TABLE row { field { type: PLACEHOLDER position: 0 } } } }");

  private RawClient client;

  @BeforeEach
  void createTable() {
    sql("CREATE TABLE t (id INT PRIMARY KEY)");
    client = raw();
  }

  @Test
  void withNoBlockAFailedPrepareFailsWhatUsesIt() {
    assertThat(client.pipeline(PREPARE_BAD_FIND, execute(1), deallocate(1)))
        .containsExactly(NO_TABLE, NOT_PREPARED, NOT_PREPARED);
  }

  @Test
  void withNoBlockInsertsGoOnAfterADuplicate() {
    assertThat(
            client.pipeline(
                PREPARE_INSERT, execute(1, 1), execute(1, 1), execute(1, 2), deallocate(1)))
        .containsExactly(OK, OK, DUPLICATE, OK, OK);
    assertThat(sql("SELECT id FROM t")).containsExactly("1", "2");
  }

  @Test
  void aBlockSkipsAllThatFollowsAFailedPrepare() {
    assertThat(
            client.pipeline(
                NO_ERROR, PREPARE_BAD_FIND, execute(1), deallocate(1), EXPECT_CLOSE, SELECT))
        .containsExactly(OK, NO_TABLE, FAILED, FAILED, FAILED, OK);
  }

  @Test
  void aBlockInsideAFailedOneFailsToo() {
    assertThat(
            client.pipeline(
                NO_ERROR,
                PREPARE_BAD_FIND,
                NO_ERROR,
                execute(1),
                EXPECT_CLOSE,
                deallocate(1),
                EXPECT_CLOSE,
                EXPECT_CLOSE))
        .containsExactly(OK, NO_TABLE, FAILED, FAILED, FAILED, FAILED, FAILED, NOT_OPEN);
  }

  /**
   * The page has the deallocation succeed. In MySQL the failed inner Close fails the outer block.
   */
  @Test
  void failAtFirstError() {
    assertThat(
            client.pipeline(
                NO_ERROR,
                PREPARE_INSERT,
                NO_ERROR,
                execute(1, 1),
                execute(1, 1),
                execute(1, 2),
                execute(1, 3),
                EXPECT_CLOSE,
                deallocate(1),
                EXPECT_CLOSE))
        .containsExactly(OK, OK, OK, OK, DUPLICATE, FAILED, FAILED, FAILED, FAILED, FAILED);
    assertThat(sql("SELECT id FROM t")).containsExactly("1");
  }

  /** The page has the deallocation fail. In MySQL the inner block swallows the error. */
  @Test
  void ignoreErrorAndContinue() {
    assertThat(
            client.pipeline(
                NO_ERROR,
                PREPARE_INSERT,
                expect(unset(1)),
                execute(1, 1),
                execute(1, 1),
                execute(1, 2),
                execute(1, 3),
                EXPECT_CLOSE,
                deallocate(1),
                EXPECT_CLOSE))
        .containsExactly(OK, OK, OK, OK, DUPLICATE, OK, OK, OK, OK, OK);
    assertThat(sql("SELECT id FROM t")).containsExactly("1", "2", "3");
  }

  @Test
  void anEmptyBlockSucceeds() {
    assertThat(client.pipeline(NO_ERROR, EXPECT_CLOSE, expect(set(3, "")), EXPECT_CLOSE))
        .containsOnly(OK);
  }

  @Test
  void aBlockInheritsConditionsUnlessItStartsEmpty() {
    byte[] bad = statement("SELECT * FROM missing");
    assertThat(
            client.pipeline(
                NO_ERROR,
                expect("op: EXPECT_CTX_EMPTY"),
                bad,
                SELECT,
                EXPECT_CLOSE,
                expect(),
                bad,
                SELECT))
        .containsExactly(OK, OK, NO_TABLE, OK, OK, OK, NO_TABLE, FAILED);
  }

  @Test
  void aFailedBlockSkipsCommitAndLeavesTheTransactionOpen() {
    byte[] insert = statement("INSERT INTO t VALUES (1)");
    assertThat(
            client.pipeline(
                NO_ERROR, statement("BEGIN"), insert, insert, statement("COMMIT"), EXPECT_CLOSE))
        .containsExactly(OK, OK, OK, DUPLICATE, FAILED, FAILED);
    assertThat(sql("SELECT id FROM t")).isEmpty();
    assertThat(client.rows("SELECT id FROM t")).containsExactly("1");
  }

  @ParameterizedTest
  @CsvSource({
    "4,'',5160",
    "1,2,5161",
    "1001,t = 1,5161",
    "1002,nonsense,5161",
    "1003,-1,5161",
    "1003,86400001,5161",
    "1004,yes,5161"
  })
  void anUnknownOrInvalidConditionOpensNoBlock(int key, String value, int error) {
    assertThat(client.pipeline(expect(set(key, value)), SELECT, EXPECT_CLOSE))
        .containsExactly(error, OK, NOT_OPEN);
  }

  @Test
  void fieldExists() {
    assertThat(block(set(2, "17.13"))).containsOnly(OK);
    assertThat(block(set(2, "17.99"))).containsOnly(5168);
    assertThat(block(set(2, "17.99"), unset(2))).containsOnly(OK);
  }

  @Test
  void schemaVersionIsCheckedAtOpenAndBeforeEachMessage() {
    assertThat(block(set(SCHEMA_VERSION, "`s`.`t` = 2"))).containsOnly(FAILED);
    assertThat(block(set(SCHEMA_VERSION, "`s`.`missing` = 1"))).containsOnly(FAILED);
    assertThat(client.pipeline(expect(set(SCHEMA_VERSION, "`s`.`t` = 1")), SELECT))
        .containsOnly(OK);
    sql("ALTER TABLE t ADD COLUMN extra INT");
    assertThat(client.send(SELECT).error.getMsg()).isEqualTo("Expectation failed: schema_version");
    assertThat(client.pipeline(EXPECT_CLOSE)).containsExactly(FAILED);
    assertThat(block(set(SCHEMA_VERSION, "s.t = 2"))).containsOnly(OK);
  }

  @Test
  void gtidExecutedContains() {
    assertThat(block(set(GTIDS, sql("SELECT @@gtid_executed").get(0)))).containsOnly(OK);
    assertThat(block(set(GTIDS, nextGtid()))).containsOnly(FAILED);
    assertThat(block(set(GTIDS, nextGtid()), set(GTID_WAIT, "20"))).containsOnly(FAILED);
    assertThat(block(set(GTIDS, new UUID(1, 2) + ":1"), set(GTID_WAIT, "60000")))
        .containsOnly(FAILED);
  }

  @Test
  void gtidWaitHoldsABlockUntilTheCommit() {
    client.write(
        SELECT,
        expect(set(GTID_WAIT, "60000"), set(GTIDS, nextGtid())),
        statement("SELECT id FROM t"));
    client.read(); // It was sent when the Open began to wait.
    sql("INSERT INTO t VALUES (7)");
    assertThat(client.read().outcome()).isEqualTo(OK);
    assertThat(client.read().rows).containsExactly("7");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"SET @a = 1", "SELECT @a", "SET autocommit = 0", "SELECT LAST_INSERT_ID()"})
  void sqlStatelessRefusesAStatefulStatementAndFailsTheBlock(String stateful) {
    assertThat(
            client.pipeline(
                expect(set(STATELESS, "")), SELECT, statement(stateful), SELECT, EXPECT_CLOSE))
        .containsExactly(OK, OK, FAILED, FAILED, FAILED);
    assertThat(client.rows("SELECT @a, @@autocommit")).containsExactly("null|1");
  }

  @Test
  void tooManyBlocksEndTheConnection() {
    assertThat(
            client.pipeline(
                Collections.nCopies(Expectations.MAX_DEPTH, NO_ERROR).toArray(byte[][]::new)))
        .containsOnly(OK);
    client.write(NO_ERROR, SELECT);
    Reply last = client.readToEnd();
    assertThat(last.outcome()).isEqualTo(1226);
    assertThat(last.types).containsExactly(ServerMessage.ERROR);
  }

  private List<Integer> block(String... conditions) {
    return client.pipeline(expect(conditions), SELECT, EXPECT_CLOSE);
  }

  private static String nextGtid() {
    Store store = server.database().store();
    return store.id() + ":" + (store.lastCommit() + 1);
  }
}
