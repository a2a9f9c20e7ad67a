package io.rowlock.xplugin;

import static io.rowlock.xplugin.Frames.statement;
import static io.rowlock.xplugin.Reply.OK;
import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.xdevapi.Session;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Long pipelines, large results and compression. */
class StreamingTest extends XTest {
  /** A billion rows of a kilobyte: far more than any buffer or heap. */
  private static final String ENDLESS = "SELECT REPEAT('x', 1000) FROM t a, t b, t c";

  @BeforeEach
  void addRows() {
    sql("CREATE TABLE t (id INT PRIMARY KEY)");
    sql(
        "INSERT INTO t VALUES "
            + IntStream.range(0, 1000)
                .mapToObj(id -> "(" + id + ")")
                .collect(Collectors.joining(",")));
  }

  @Test
  void aLongPipelineBehindALockWaitIsAnsweredInOrder() {
    Session holder = transaction();
    sql(holder, "DELETE FROM t WHERE id = 0");
    RawClient client = raw();
    client.write(statement("SELECT id FROM t WHERE id = 0 FOR UPDATE"));
    server.awaitWaiters(1);
    String padding = " ".repeat(2000);
    byte[][] frames =
        IntStream.range(0, 1000)
            .mapToObj(n -> statement("SELECT ?" + padding, n))
            .toArray(byte[][]::new);
    CompletableFuture<Boolean> written =
        inBackground(
            () -> {
              client.write(frames);
              return true;
            });
    holder.rollback();
    assertThat(client.read().rows).containsExactly("0");
    for (int n = 0; n < frames.length; n++) {
      assertThat(client.read().rows).containsExactly("" + n);
    }
    written.join();
  }

  @Test
  void aResultOfManyBatchesArrivesWholeAndInOrder() {
    assertThat(raw().rows("SELECT a.id * 100 + b.id FROM t a JOIN t b ON b.id < 100 ORDER BY 1"))
        .isEqualTo(IntStream.range(0, 100_000).mapToObj(Integer::toString).toList());
  }

  @Test
  void aClientThatDoesNotReadIsClosedAfterTheWriteTimeout() {
    RawClient client = raw();
    assertThat(
            client.pipeline(
                statement("SET mysqlx_write_timeout = 1"),
                statement("BEGIN"),
                statement("DELETE FROM t WHERE id = 0")))
        .containsOnly(OK);
    client.write(statement(ENDLESS));
    assertThat(sql("SELECT id FROM t WHERE id = 0 FOR UPDATE")).containsExactly("0");
    assertThat(client.readToEnd().rows.size()).isBetween(1, 100_000);
  }

  @Test
  void killQueryStopsAResultThatIsOnItsWay() {
    RawClient client = raw();
    String id = client.rows("SELECT CONNECTION_ID()").get(0);
    client.write(statement("SELECT 1"), statement(ENDLESS));
    client.read(); // It was sent when the second statement had begun.
    sql("KILL QUERY " + id);
    assertThat(client.read().outcome()).isEqualTo(1317);
    assertThat(client.rows("SELECT 2")).containsExactly("2");
  }

  @Test
  void killQueryStopsABackup() throws IOException {
    sql("CREATE TABLE big (id INT PRIMARY KEY, body LONGBLOB)");
    sql("INSERT INTO big SELECT id, REPEAT('x', 100000) FROM t WHERE id < 50");
    // A Unix socket holds far less than that, so the backup waits for its reader.
    try (RawClient client = RawClient.connect(server.socket()).logIn("s")) {
      String id = client.rows("SELECT CONNECTION_ID()").get(0);
      client.write(statement("SELECT 1"), Frames.admin("backup", Map.of()));
      client.read();
      sql("KILL QUERY " + id);
      assertThat(client.read().outcome()).isEqualTo(1317);
      assertThat(client.rows("SELECT 2")).containsExactly("2");
    }
  }

  @Test
  void anErrorCanFollowRows() {
    RawClient client = raw();
    Reply reply =
        client.send(statement("SELECT REPEAT('x', 2000), 9223372036854774900 + id FROM t"));
    assertThat(reply.outcome()).isEqualTo(1690);
    assertThat(reply.rows).isNotEmpty();
    assertThat(client.rows("SELECT 2")).containsExactly("2");
  }

  @ParameterizedTest
  @CsvSource({
    "DEFLATE_STREAM,''",
    "LZ4_MESSAGE,'&xdevapi.compression-extensions=lz4_message:net.jpountz.lz4.LZ4FrameInputStream:net.jpountz.lz4.LZ4FrameOutputStream'"
  })
  void connectorJCompressesBothWays(String algorithm, String extension) {
    Session compressed =
        connect(
            server.xUrl()
                + "/s?xdevapi.compression=REQUIRED&xdevapi.compression-algorithms="
                + algorithm.toLowerCase(Locale.ROOT)
                + extension);
    assertThat(sql(compressed, "SHOW STATUS LIKE 'Mysqlx_compression_algorithm'"))
        .containsExactly("Mysqlx_compression_algorithm|" + algorithm);
    for (int length : new int[] {300, 5000, 200_000, 300}) {
      String text = "abc".repeat(length);
      assertThat(sql(compressed, "SELECT CONCAT(?, id) FROM t WHERE id < 3", text))
          .containsExactly(text + 0, text + 1, text + 2);
    }
    assertThat(sql(compressed, "SELECT id FROM t")).hasSize(1000);
  }
}
