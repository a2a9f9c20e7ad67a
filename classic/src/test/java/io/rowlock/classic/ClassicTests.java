package io.rowlock.classic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.frontend.LoopbackServer;
import io.rowlock.protocol.classic.Capability;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;

/** One server for a class of tests, with an empty schema {@code s} for each. */
abstract class ClassicTests {
  static final String SERVER_PREPARES = "&useServerPrepStmts=true&emulateUnsupportedPstmts=false";

  static LoopbackServer server;

  private final List<AutoCloseable> clients = new ArrayList<>();

  @BeforeAll
  static void start() {
    server = LoopbackServer.start(ClassicFrontend::new);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @BeforeEach
  void makeSchema() {
    server.execute("CREATE DATABASE s");
  }

  @AfterEach
  void dropSchema() throws Exception {
    for (AutoCloseable client : clients) {
      client.close();
    }
    server.execute("DROP DATABASE IF EXISTS s");
  }

  /** Without TLS, unless the properties ask for it. */
  Connection connect(String properties) throws SQLException {
    Connection connection =
        DriverManager.getConnection(server.jdbcUrl("s") + "&sslMode=DISABLED" + properties);
    clients.add(connection);
    return connection;
  }

  RawClient raw(Capability... more) throws IOException {
    RawClient client = RawClient.root(server.mysqlPort(), more);
    clients.add(client);
    client.query("USE s").ok();
    return client;
  }

  static int run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
      return statement.getUpdateCount();
    }
  }

  static List<String> rows(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return rows(statement.executeQuery(sql));
    }
  }

  static List<String> rows(ResultSet result) throws SQLException {
    List<String> rows = new ArrayList<>();
    while (result.next()) {
      StringJoiner row = new StringJoiner("|");
      for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
        row.add(result.getString(i));
      }
      rows.add(row.toString());
    }
    return rows;
  }

  static void assertFails(int code, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            SQLException.class,
            failure -> assertThat(failure.getErrorCode()).as(failure.toString()).isEqualTo(code));
  }

  /** Makes the table {@code numbers}, with the ids from 0 to 999. */
  static void makeNumbers(Connection connection) throws SQLException {
    run(connection, "CREATE TABLE numbers (id INT PRIMARY KEY)");
    run(
        connection,
        IntStream.range(0, 1000)
            .mapToObj(i -> "(" + i + ")")
            .collect(Collectors.joining(",", "INSERT INTO numbers VALUES ", "")));
  }
}
