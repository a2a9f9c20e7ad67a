package io.rowlock.query.session;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.query.database.Statements;
import io.rowlock.query.database.TestDatabase;
import io.rowlock.query.result.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TimeLimitTest {
  @Test
  void timeThatRunsOutWhileTheFirstRowsAreOnTheirWayStopsTheRest(@TempDir Path folder) {
    try (TestDatabase database = new TestDatabase(folder)) {
      TestDatabase.Client client = database.connect();
      client.run("CREATE TABLE t (a INT)");
      client.run("INSERT INTO t VALUES " + "(1), ".repeat(99) + "(1)");
      Result unread =
          TestDatabase.join(
              client.call(
                  session ->
                      session
                          .parse("SELECT x.a FROM t x, t y, t z")
                          .thenCompose(
                              parsed ->
                                  Statements.execute(session, parsed.statement(), List.of()))));

      CompletableFuture<?> rest =
          client.call(
              session -> {
                CompletableFuture<Result> late = new CompletableFuture<>();
                CompletableFuture<Result> watched = new TimeLimit(session, 1).watch(late);
                // Timers run in the order in which they are due.
                var unused =
                    session
                        .connection()
                        .home()
                        .schedule(() -> late.complete(unread), 2, TimeUnit.MILLISECONDS);
                return watched.thenCompose(result -> result.rowSets().get(0).fetch(1));
              });

      assertThatThrownBy(() -> TestDatabase.join(rest))
          .hasMessageContaining("maximum statement execution time");
    }
  }
}
