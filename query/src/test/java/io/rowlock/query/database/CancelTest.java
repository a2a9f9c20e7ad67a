package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.query.result.Result;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.parser.Parser;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CancelTest {
  /**
   * While a write commits, its first batch of rows is complete and its future is not. A query that
   * has just ended its first batch on a worker leaves the same gap.
   */
  @Test
  void aKillThatComesAsTheFirstBatchEndsStopsTheRest(@TempDir Path folder) {
    try (TestDatabase database = new TestDatabase(folder)) {
      TestDatabase.Client client = database.connect();
      client.run("CREATE TABLE t (id INT PRIMARY KEY)");
      client.run(
          "INSERT INTO t VALUES "
              + IntStream.range(0, 100)
                  .mapToObj(id -> "(" + id + ")")
                  .collect(Collectors.joining(",")));
      Statement write =
          Parser.parse("DELETE FROM t RETURNING REPEAT('x', 20000)", Syntax.MYSQL).statement();
      CompletableFuture<?> rows =
          client.call(
              session -> {
                CompletableFuture<Result> running = Statements.execute(session, write, List.of());
                assertThat(running).isNotDone();
                session.cancel();
                return running.thenCompose(result -> result.rowSets().get(0).fetchAll());
              });
      assertThatThrownBy(() -> TestDatabase.join(rows)).hasMessageContaining("interrupted");
    }
  }
}
