package io.rowlock.bench.client;

import io.rowlock.query.account.Account;
import java.net.InetSocketAddress;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalLong;

/** Tables, through PostgreSQL's JDBC driver, with statements prepared once. */
public final class PostgresClient implements QueueClient {
  /** The user that a run connects as, with no password. */
  public static final String USER = "postgres";

  private final Connection connection;
  private final Map<String, PreparedStatement> prepared = new HashMap<>();

  public PostgresClient(InetSocketAddress address) throws SQLException {
    connection =
        DriverManager.getConnection(
            "jdbc:postgresql://"
                + address.getHostString()
                + ":"
                + address.getPort()
                + "/postgres?sslmode=disable&currentSchema="
                + SCHEMA,
            USER,
            "");
  }

  @Override
  public void createTables() throws SQLException {
    statement("DROP SCHEMA IF EXISTS " + SCHEMA + " CASCADE").execute();
    statement("CREATE SCHEMA " + SCHEMA).execute();
    statement(
            "CREATE TABLE accounts (id INT PRIMARY KEY, balance BIGINT, stamp BIGINT, filler TEXT)")
        .execute();
    statement("CREATE TABLE jobs (id BIGSERIAL PRIMARY KEY, filler TEXT)").execute();
  }

  @Override
  public void addAccounts(int from, int until) throws SQLException {
    statement(
            "INSERT INTO accounts SELECT id, 0, 0, '" + FILLER + "' FROM generate_series(?, ?) id",
            from,
            until - 1)
        .execute();
  }

  @Override
  public Account read(int id) throws SQLException {
    return account("SELECT balance, stamp, filler FROM accounts WHERE id = ?", id);
  }

  @Override
  public void write(int id, long stamp) throws SQLException {
    statement("UPDATE accounts SET stamp = ? WHERE id = ?", stamp, id).execute();
  }

  @Override
  public void transfer(int low, int high) throws SQLException {
    connection.setAutoCommit(false);
    String lock = "SELECT balance, stamp, filler FROM accounts WHERE id = ? FOR UPDATE";
    String set = "UPDATE accounts SET balance = ? WHERE id = ?";
    Account from = account(lock, low);
    Account to = account(lock, high);
    statement(set, from.balance() - 1, low).execute();
    statement(set, to.balance() + 1, high).execute();
    connection.setAutoCommit(true);
  }

  @Override
  public long totalBalance(int accounts) throws SQLException {
    return number("SELECT SUM(balance) FROM accounts").orElseThrow();
  }

  @Override
  public void enqueue(int jobs) throws SQLException {
    String one = "INSERT INTO jobs (filler) SELECT '" + FILLER + "'";
    (jobs == 1 ? statement(one) : statement(one + " FROM generate_series(1, ?)", jobs)).execute();
  }

  @Override
  public boolean claim() throws SQLException {
    connection.setAutoCommit(false);
    OptionalLong id =
        number("SELECT id, filler FROM jobs ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED");
    boolean claimed =
        id.isPresent()
            && statement("DELETE FROM jobs WHERE id = ?", id.getAsLong()).executeUpdate() == 1;
    connection.setAutoCommit(true);
    return claimed;
  }

  @Override
  public long countJobs() throws SQLException {
    return number("SELECT COUNT(*) FROM jobs").orElseThrow();
  }

  @Override
  public void pinSnapshot() throws SQLException {
    connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
    connection.setAutoCommit(false);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }

  private Account account(String sql, int id) throws SQLException {
    try (ResultSet row = statement(sql, id).executeQuery()) {
      row.next();
      return new Account(row.getLong(1), row.getLong(2));
    }
  }

  private OptionalLong number(String sql) throws SQLException {
    try (ResultSet row = statement(sql).executeQuery()) {
      return row.next() ? OptionalLong.of(row.getLong(1)) : OptionalLong.empty();
    }
  }

  private PreparedStatement statement(String sql, long... arguments) throws SQLException {
    PreparedStatement statement = prepared.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      prepared.put(sql, statement);
    }
    for (int i = 0; i < arguments.length; i++) {
      statement.setLong(i + 1, arguments[i]);
    }
    return statement;
  }
}
