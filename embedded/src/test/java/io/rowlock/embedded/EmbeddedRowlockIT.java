package io.rowlock.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedRowlockIT {
  @Test
  void severalRunAtOnceAndLeaveNothingBehind() throws Exception {
    Class.forName("com.mysql.cj.jdbc.AbandonedConnectionCleanupThread");
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    Path folder;

    try (EmbeddedRowlock first = EmbeddedRowlock.start();
        EmbeddedRowlock second = EmbeddedRowlock.start()) {
      folder = first.dataFolder();
      query(first.jdbcUrl(), "CREATE TABLE t (name VARCHAR(9) PRIMARY KEY)");
      query(first.jdbcUrl(), "INSERT INTO t VALUES ('Åsa')");
      assertThatThrownBy(() -> query(second.jdbcUrl(), "SELECT * FROM t"))
          .hasMessageContaining("doesn't exist");

      // These use each library that has moved to another package.
      assertThat(
              query(
                  first.jdbcUrl() + "&sslMode=REQUIRED",
                  "SELECT name FROM t WHERE name = 'asa' AND name REGEXP 's' AND JSON_SCHEMA_VALID('{\"type\": \"array\"}', '[1]')"))
          .isEqualTo("Åsa");
      try (Session session =
          new SessionFactory().getSession(first.xUrl() + "?xdevapi.compression=REQUIRED")) {
        assertThat(session.sql("SELECT name FROM test.t").execute().fetchOne().getString(0))
            .isEqualTo("Åsa");
      }
    }

    assertThat(folder).doesNotExist();
    // A thread that has said that it has ended takes a moment to do so.
    await()
        .atMost(Duration.ofMillis(500))
        .pollInSameThread()
        .untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet()).isSubsetOf(before));
  }

  @Test
  void aGivenFolderIsKeptAndHasOneServerAtATime(@TempDir Path folder) throws SQLException {
    try (EmbeddedRowlock rowlock = EmbeddedRowlock.start(folder)) {
      query(rowlock.jdbcUrl("my shop"), "CREATE TABLE t AS SELECT 7 AS n");
      assertThatThrownBy(() -> EmbeddedRowlock.start(folder))
          .isInstanceOf(IllegalStateException.class)
          .hasMessageContaining("Rowlock cannot start");
    }

    try (EmbeddedRowlock rowlock = EmbeddedRowlock.start(folder)) {
      assertThat(query(rowlock.jdbcUrl(), "SELECT n FROM `my shop`.t")).isEqualTo("7");
    }
  }

  @Nested
  @ExtendWith(RowlockExtension.class)
  class OnAClass {
    @RepeatedTest(2)
    void itsTestsShareOneServer(EmbeddedRowlock rowlock, RepetitionInfo repetition)
        throws SQLException {
      assertThat(countOneMore(rowlock)).isEqualTo(repetition.getCurrentRepetition());
    }
  }

  @Nested
  class InAField {
    @RegisterExtension final RowlockExtension extension = new RowlockExtension();

    @RepeatedTest(2)
    void eachTestHasItsOwn(EmbeddedRowlock rowlock) throws SQLException {
      assertThat(rowlock).isSameAs(extension.server());
      assertThat(countOneMore(rowlock)).isOne();
    }
  }

  private static int countOneMore(EmbeddedRowlock rowlock) throws SQLException {
    query(rowlock.jdbcUrl(), "CREATE TABLE IF NOT EXISTS visits (n INT)");
    query(rowlock.jdbcUrl(), "INSERT INTO visits VALUES (1)");
    return Integer.parseInt(query(rowlock.jdbcUrl(), "SELECT COUNT(*) FROM visits"));
  }

  private static String query(String url, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement()) {
      return statement.execute(sql) && statement.getResultSet().next()
          ? statement.getResultSet().getString(1)
          : null;
    }
  }
}
