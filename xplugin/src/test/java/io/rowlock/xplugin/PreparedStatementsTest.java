package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.deallocate;
import static io.rowlock.xplugin.Frames.execute;
import static io.rowlock.xplugin.Frames.frame;
import static io.rowlock.xplugin.Frames.operator;
import static io.rowlock.xplugin.Frames.prepare;
import static io.rowlock.xplugin.Reply.OK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.mysql.cj.xdevapi.SelectStatement;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.ServerMessage;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PreparedStatementsTest extends XTest {
  private RawClient client;

  @BeforeEach
  void addRows() {
    sql("CREATE TABLE t (id INT PRIMARY KEY)");
    sql("INSERT INTO t VALUES (1), (2), (3), (4)");
    client = raw();
  }

  @Test
  void connectorJPreparesWhatItRunsTwice() {
    SelectStatement select =
        schema.getTable("t").select().where("id > :least").orderBy("id").limit(2);
    assertThat(Stream.of(0, 1, 3).map(least -> rows(select.bind("least", least).execute())))
        .containsExactly(List.of("1", "2"), List.of("2", "3"), List.of("4"));
    assertThat(sql("SHOW STATUS LIKE 'Prepared_stmt_count'"))
        .containsExactly("Prepared_stmt_count|1");
  }

  @Test
  void placeholdersTakeTheMessagesArgumentsFirst() {
    String id = "{ type: IDENT identifier { name: 'id' } }";
    client.ok(
        frame(
            ClientMessage.PREPARE,
            "stmt_id: 1 stmt { type: FIND find { collection { name: 't' } data_model: TABLE args { type: V_SINT v_signed_int: 1 } criteria "
                + operator(">", id, "{ type: PLACEHOLDER position: 0 }")
                + " limit_expr { row_count { type: PLACEHOLDER position: 1 } } } }"));
    assertThat(client.ok(execute(1, 2, "extra")).rows).containsExactly("2", "3");
    assertThat(
            client.pipeline(
                execute(1), execute(1, List.of(1)), execute(2), deallocate(1), execute(1, 2)))
        .containsExactly(5134, 5133, 5110, OK, 5110);
  }

  @Test
  void aPreparedInsertMakesIdsEachTime() {
    schema.createCollection("c");
    client.ok(
        frame(
            ClientMessage.PREPARE,
            "stmt_id: 1 stmt { type: INSERT insert { collection { name: 'c' } row { field { type: PLACEHOLDER position: 0 } } } }"));
    assertThat(client.ok(execute(1, "{}")).notices)
        .containsExactly("ROWS_AFFECTED 1", "GENERATED_DOCUMENT_IDS");
    assertThat(
            client.pipeline(
                execute(1, "{}"),
                execute(1, json("{'_id': 'a'}")),
                execute(1, json("{'_id': 'a'}"))))
        .containsExactly(OK, OK, 1062);
    assertThat(sql("SELECT COUNT(*) FROM c")).containsExactly("3");
  }

  @Test
  void theServerWideLimitCountsOnlyLiveStatements() throws IOException {
    setGlobal("max_prepared_stmt_count", 1);
    assertThat(
            client.pipeline(prepare(1, "SELECT 1"), prepare(1, "SELECT 2"), prepare(2, "SELECT 3")))
        .containsExactly(OK, OK, 1461);
    client.close();
    RawClient other = raw();
    await().until(() -> other.send(prepare(1, "SELECT 1")).outcome() == OK);
  }

  @Test
  void aCursorGivesTheRowsOfItsOpeningAFewAtATime() {
    client.ok(prepare(1, "SELECT id FROM t ORDER BY id"));
    assertThat(client.ok(open(7, 1, 0)).types)
        .containsExactly(
            ServerMessage.COLUMN_METADATA,
            ServerMessage.FETCH_SUSPENDED,
            ServerMessage.STMT_EXECUTE_OK);
    client.rows("DELETE FROM t");
    assertThat(client.ok(fetch(7, 1)).rows).containsExactly("1");
    Reply toTheLast = client.ok(fetch(7, 3));
    assertThat(toTheLast.rows).containsExactly("2", "3", "4");
    assertThat(toTheLast.types).contains(ServerMessage.FETCH_SUSPENDED);
    assertThat(client.ok(fetch(7, 1)).types)
        .containsExactly(ServerMessage.FETCH_DONE, ServerMessage.STMT_EXECUTE_OK);
    assertThat(client.pipeline(fetch(7, 1), close(7), fetch(7, 1), close(7)))
        .containsExactly(5123, OK, 5111, 5111);
  }

  @Test
  void aCursorEndsWithItsStatementOrWithAnotherOnIt() {
    assertThat(
            client.pipeline(
                prepare(1, "SELECT id FROM t"),
                open(1, 1, 1),
                open(2, 1, 1),
                fetch(1, 1),
                deallocate(1),
                fetch(2, 1),
                open(3, 1, 1)))
        .containsExactly(OK, OK, OK, 5111, OK, 5111, 5110);
  }

  @Test
  void aCursorOnAWriteJustRunsIt() {
    client.ok(prepare(1, "DELETE FROM t"));
    assertThat(client.ok(open(1, 1, 0)).notices).containsExactly("ROWS_AFFECTED 4");
  }

  @Test
  void aSessionHasAtMost128Cursors() {
    for (int id = 1; id <= 129; id++) {
      assertThat(client.pipeline(prepare(id, "SELECT id FROM t"), open(id, id, 1)))
          .containsExactly(OK, id <= 128 ? OK : 1226);
    }
  }

  private static byte[] open(int cursor, int statement, int rows) {
    return frame(
        ClientMessage.CURSOR_OPEN,
        "cursor_id: "
            + cursor
            + " stmt { type: PREPARE_EXECUTE prepare_execute { stmt_id: "
            + statement
            + " } } fetch_rows: "
            + rows);
  }

  private static byte[] fetch(int cursor, int rows) {
    return frame(ClientMessage.CURSOR_FETCH, "cursor_id: " + cursor + " fetch_rows: " + rows);
  }

  private static byte[] close(int cursor) {
    return frame(ClientMessage.CURSOR_CLOSE, "cursor_id: " + cursor);
  }
}
