package io.rowlock.classic;

import com.mysql.cj.jdbc.JdbcConnection;
import io.rowlock.engine.lock.LockTable;
import io.rowlock.frontend.LoopbackServer;
import io.rowlock.query.database.Interleavings;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** The scripts through Connector/J. Every other session prepares its statements on the server. */
class JdbcInterleavingTest extends Interleavings {
  private static final ExecutorService THREADS = Executors.newCachedThreadPool();
  private static LoopbackServer server;

  private boolean prepares;

  @BeforeAll
  static void start() {
    server = LoopbackServer.start(ClassicFrontend::new);
  }

  @AfterAll
  static void stop() {
    server.close();
    THREADS.shutdown();
  }

  @Override
  protected LockTable locks() {
    return server.database().transactions().locks();
  }

  @Override
  protected Party connect() throws SQLException {
    Connection connection =
        DriverManager.getConnection(
            server.jdbcUrl("test")
                + "&createDatabaseIfNotExist=true&sslMode=DISABLED&useAffectedRows=true&jdbcCompliantTruncation=false&useServerPrepStmts="
                + prepares);
    prepares = !prepares;
    return new Party(
        connection.unwrap(JdbcConnection.class).getId(),
        sql -> CompletableFuture.supplyAsync(() -> outcome(connection, sql), THREADS),
        () -> connection.abort(Runnable::run));
  }

  private static String outcome(Connection connection, String sql) {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      if (!statement.execute()) {
        return statement.getUpdateCount() + " changed";
      }
      List<String> rows = ClassicTests.rows(statement.getResultSet());
      return rows.isEmpty()
          ? "no rows"
          : rows.stream()
              .map(row -> row.replace("|", ", ").replace("null", "NULL"))
              .collect(Collectors.joining(" | "));
    } catch (SQLException failure) {
      return "error " + failure.getErrorCode();
    }
  }
}
