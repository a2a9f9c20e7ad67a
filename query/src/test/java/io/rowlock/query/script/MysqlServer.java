package io.rowlock.query.script;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.jdbc.StatementImpl;
import com.mysql.cj.jdbc.result.ResultSetInternalMethods;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;

/** A real MySQL, through its classic protocol. Like the X Plugin, it counts the rows matched. */
final class MysqlServer implements SqlServer {
  private static final String OPTIONS =
      "?sslMode=DISABLED&allowPublicKeyRetrieval=true&useAffectedRows=false&jdbcCompliantTruncation=false&tinyInt1isBit=false&connectionCollation=utf8mb4_0900_ai_ci";

  /** The warnings that some syntax is deprecated, which Rowlock does not give. */
  private static final Set<Integer> DEPRECATIONS = Set.of(1287, 1681);

  private final int port;
  private Connection connection;

  MysqlServer(int port) {
    this.port = port;
    restart();
    run("DROP DATABASE " + SCHEMA);
    restart();
  }

  static Connection connect(int port, String user, String password) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:mysql://127.0.0.1:" + port + "/" + OPTIONS, user, password);
  }

  @Override
  public Answer run(String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.setEscapeProcessing(false);
      List<String> columns = new ArrayList<>();
      List<List<String>> rowSets = new ArrayList<>();
      for (boolean more = statement.execute(sql); more; more = statement.getMoreResults()) {
        rowSets.add(read(statement.getResultSet(), columns));
      }
      ResultSetInternalMethods last = statement.unwrap(StatementImpl.class).getResultSetInternal();
      String changes =
          last == null
              ? ""
              : Answer.changes(last.getUpdateCount(), last.getUpdateID(), last.getServerInfo());
      List<Integer> warnings = new ArrayList<>();
      int deprecations = 0;
      for (SQLWarning each = sql.matches("(?i)SHOW (WARN|ERR).*") ? null : statement.getWarnings();
          each != null;
          each = each.getNextWarning()) {
        if (DEPRECATIONS.contains(each.getErrorCode())) {
          deprecations++;
        } else {
          warnings.add(each.getErrorCode());
        }
      }
      if (deprecations > 0) {
        changes = changes.replaceFirst("Warnings: \\d+", "Warnings: " + warnings.size());
      }
      return new Answer(columns, rowSets, changes, warnings, 0, "");
    } catch (SQLException failure) {
      return Answer.failure(
          failure.getErrorCode() == 0 ? -1 : failure.getErrorCode(),
          // The driver puts these words before some of the server's messages.
          failure.getMessage().replace("Data truncation: ", ""));
    }
  }

  @Override
  public Answer logIn(String user, String password) {
    try {
      Connection next = connect(port, user, password);
      if (connection != null) {
        connection.close();
      }
      connection = next;
      return run("DO 0");
    } catch (SQLException failure) {
      return Answer.failure(failure.getErrorCode(), failure.getMessage());
    }
  }

  @Override
  public void restart() {
    assertThat(logIn("root", "").message()).isEmpty();
    run("CREATE DATABASE IF NOT EXISTS " + SCHEMA);
    run("USE " + SCHEMA);
  }

  @Override
  public void close() {
    restart();
    run("DROP DATABASE " + SCHEMA);
    try {
      connection.close();
    } catch (SQLException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private static List<String> read(ResultSet rows, List<String> columns) throws SQLException {
    ResultSetMetaData shape = rows.getMetaData();
    for (int i = 1; i <= shape.getColumnCount(); i++) {
      columns.add(shape.getColumnLabel(i));
    }
    List<String> lines = new ArrayList<>();
    while (rows.next()) {
      StringJoiner line = new StringJoiner(", ");
      for (int i = 1; i <= shape.getColumnCount(); i++) {
        line.add(text(rows.getBytes(i), shape.getColumnType(i)));
      }
      lines.add(line.toString());
    }
    return lines;
  }

  private static String text(byte[] sent, int type) {
    if (sent == null) {
      return "NULL";
    }
    return switch (type) {
      case Types.BIT -> new BigInteger(1, sent).toString();
      case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY -> Answer.ofBytes(sent);
      case Types.REAL, Types.DOUBLE ->
          Answer.ofReal(Double.parseDouble(new String(sent, UTF_8)), type == Types.REAL);
      default -> new String(sent, UTF_8);
    };
  }
}
