package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.admin;
import static io.rowlock.xplugin.Frames.frame;
import static io.rowlock.xplugin.Frames.literal;
import static io.rowlock.xplugin.Frames.operator;
import static io.rowlock.xplugin.Frames.statement;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.mysql.cj.xdevapi.Expression;
import com.mysql.cj.xdevapi.InsertResult;
import com.mysql.cj.xdevapi.RowResult;
import com.mysql.cj.xdevapi.SqlResult;
import com.mysql.cj.xdevapi.Table;
import com.mysql.cj.xdevapi.Type;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.message.XResultset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TablesTest extends XTest {
  @Test
  void rowsAreInsertedSelectedUpdatedAndDeleted() {
    sql(
        "CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, name VARCHAR(9), n INT DEFAULT 5, j JSON)");
    Table table = schema.getTable("t");
    InsertResult inserted =
        table
            .insert("name", "j")
            .values("a", json("{'k': 1}"))
            .values("b", null)
            .values("b", null)
            .execute();
    assertThat(inserted.getAutoIncrementValue()).isEqualTo(1);
    assertThat(inserted.getAffectedItemsCount()).isEqualTo(3);

    assertThat(
            table
                .update()
                .set("n", Expression.expr("n - 6"))
                .where("j->'$.k' = :k")
                .bind("k", 1)
                .execute()
                .getAffectedItemsCount())
        .isEqualTo(1);
    assertThat(
            rows(
                table
                    .select("name", "sum(n) AS total")
                    .groupBy("name")
                    .having("total < 99")
                    .orderBy("total DESC")
                    .execute()))
        .containsExactly("b|10", "a|-1");
    table.delete().where("name = 'B'").orderBy("id DESC").limit(1).execute();
    assertThat(rows(table.select("id", "j->'$.k' AS k").execute()))
        .containsExactly("1|1", "2|null");
  }

  @Test
  void documentOperationsWorkOnAJsonColumn() {
    sql("CREATE TABLE t (n INT DEFAULT 5, j JSON)");
    sql("INSERT INTO t VALUES (1, '{\"old\": 1}')");
    String in = "operation { source { name: 'j' document_path { type: MEMBER value: ";
    raw()
        .ok(
            frame(
                ClientMessage.UPDATE,
                "collection { name: 't' } data_model: TABLE "
                    + in
                    + "'new' } } operation: ITEM_SET value "
                    + literal(true)
                    + " } "
                    + in
                    + "'old' } } operation: ITEM_REMOVE } "
                    + "operation { source { name: 'n' } operation: SET value "
                    + operator("default")
                    + " }"));
    assertThat(sql("SELECT n, CAST(j AS CHAR) FROM t")).containsExactly(json("5|{'new': true}"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '~',
      textBlock =
          """
      TINYINT           => -128                         => TINYINT   => -128
      SMALLINT          => 32767                        => SMALLINT  => 32767
      MEDIUMINT         => -1                           => MEDIUMINT => -1
      INT               => 0                            => INT       => 0
      BIGINT            => -9223372036854775808         => BIGINT    => -9223372036854775808
      BIGINT UNSIGNED   => 18446744073709551615         => BIGINT    => 18446744073709551615
      DECIMAL(30, 4)    => -12345678901234567890.05     => DECIMAL   => -12345678901234567890.0500
      DECIMAL(3, 2)     => 0                            => DECIMAL   => 0.00
      FLOAT             => 1.5                          => FLOAT     => 1.5
      DOUBLE            => -2.25                        => DOUBLE    => -2.25
      BIT(9)            => b'100000001'                 => BIT       => 257
      CHAR(3)           => 'é😀'                        => STRING    => é😀
      VARCHAR(3)        => ''                           => STRING    => ~~
      TEXT CHARSET latin1 => 'é'                        => STRING    => é
      ENUM('a', 'b')    => 'b'                          => ENUM      => b
      SET('a', 'b', 'c') => 'c,a'                       => SET       => a,c
      DATE              => '2020-02-29'                 => DATE      => 2020-02-29
      TIME(6)           => '-100:02:03.000004'          => TIME      => -100:02:03.000004
      DATETIME(3)       => '2020-01-02 03:04:05.678'    => DATETIME  => 2020-01-02 03:04:05.678
      TIMESTAMP         => '2020-01-02 03:00:01'        => TIMESTAMP => 2020-01-02 03:00:01
      JSON              => '[1, "a"]'                   => JSON      => [1, "a"]
      """)
  void everyTypeReachesTheClient(String type, String literal, Type reported, String text) {
    sql("CREATE TABLE t (v " + type + " NULL)");
    sql("INSERT INTO t VALUES (" + literal + "), (NULL)");
    RowResult result = schema.getTable("t").select().execute();
    assertThat(result.getColumns().get(0).getType()).isEqualTo(reported);
    assertThat(rows(result))
        .satisfiesExactly(
            value -> assertThat(value).startsWith(text),
            value -> assertThat(value).isEqualTo("null"));
  }

  @Test
  void metadataAndValuesAreThoseOfMySql() {
    sql(
        "CREATE TABLE t (id INT UNSIGNED AUTO_INCREMENT PRIMARY KEY, b BINARY(2) UNIQUE, y YEAR, at TIMESTAMP NULL)");
    RawClient client = raw();
    client.rows("SET time_zone = '+00:00'");
    client.rows("INSERT INTO t VALUES (1, 'x', 2020, '2020-01-02 01:00:00')");
    client.rows("SET time_zone = '+02:00'");
    Reply reply = client.ok(statement("SELECT id AS k, b, y, at, 10 FROM t AS u"));
    assertThat(reply.rows).containsExactly("1|x\0|2020|e40f010203|10");
    assertThat(reply.columns)
        .map(
            column ->
                column.getType()
                    + " "
                    + column.getLength()
                    + " "
                    + Integer.toHexString(column.getFlags()))
        .containsExactly("UINT 10 130", "BYTES 2 41", "UINT 4 0", "DATETIME 19 1", "SINT 2 10");
    XResultset.ColumnMetaData id = reply.columns.get(0);
    assertThat(
            Stream.of(
                    id.getName(),
                    id.getOriginalName(),
                    id.getTable(),
                    id.getOriginalTable(),
                    id.getSchema())
                .map(ByteString::toStringUtf8))
        .containsExactly("k", "id", "u", "t", "s");
    assertThat(
            client
                .ok(
                    frame(
                        ClientMessage.STMT_EXECUTE,
                        "stmt: 'SELECT id FROM t' compact_metadata: true"))
                .columns
                .get(0)
                .hasName())
        .isFalse();
  }

  @Test
  void repliesCarryMySqlsNoticesInMySqlsOrder() {
    sql("CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, n INT)");
    RawClient client = raw();
    assertThat(client.ok(statement("INSERT INTO t (n) VALUES (1), (2)")).notices)
        .containsExactly("ROWS_AFFECTED 2", "GENERATED_INSERT_ID 1", "PRODUCED_MESSAGE");
    assertThat(client.ok(statement("UPDATE t SET n = 2")).notices)
        .containsExactly("ROWS_AFFECTED 2", "PRODUCED_MESSAGE");
    assertThat(
            client.ok(
                    frame(
                        ClientMessage.UPDATE,
                        "collection { name: 't' } data_model: TABLE operation { source { name: 'n' } operation: SET value "
                            + literal(2)
                            + " }"))
                .notices)
        .containsExactly("PRODUCED_MESSAGE", "ROWS_AFFECTED 0");
    assertThat(client.ok(statement("SELECT 1 / 0")).notices)
        .containsExactly("LOCAL WARNING 1365", "ROWS_AFFECTED 0");
    client.ok(admin("disable_notices", Map.of("notice", "warnings")));
    assertThat(client.ok(statement("SELECT 1 / 0")).notices).containsExactly("ROWS_AFFECTED 0");
  }

  @Test
  void argumentsStayValuesEvenWhereTheGrammarHasNoParameters() {
    String hostile = "?'); DROP TABLE t; -- \\";
    sql("CREATE TABLE t (v VARCHAR(40) DEFAULT ? /* ? */ COMMENT '?')", hostile);
    sql("INSERT INTO t VALUES (DEFAULT), (?)", hostile);
    assertThat(sql("SELECT v FROM t")).containsExactly(hostile, hostile);
    assertThat(
            raw()
                .pipeline(
                    statement("SELECT ?"),
                    statement("SELECT ?", 1, 2),
                    statement("SELECT ?", List.of(1)),
                    statement("SELECT 1; SELECT 2"),
                    statement(""),
                    frame(ClientMessage.STMT_EXECUTE, "stmt: 'SELECT `\\377`'"),
                    frame(ClientMessage.STMT_EXECUTE, "stmt: 'x' namespace: 'other'")))
        .containsExactly(1064, 5015, 5003, 1064, 1065, 1300, 5162);
  }

  @Test
  void aProcedureGivesSeveralResultSets() {
    sql("CREATE PROCEDURE p() BEGIN SELECT 1; SELECT 'a', 'b'; END");
    SqlResult result = session.sql("CALL p()").execute();
    assertThat(rows(result)).containsExactly("1");
    assertThat(result.nextResult()).isTrue();
    assertThat(rows(result)).containsExactly("a|b");
    assertThat(result.nextResult()).isFalse();
  }
}
