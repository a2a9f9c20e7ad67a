package io.rowlock.server.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.mysql.cj.protocol.x.XProtocolError;
import com.mysql.cj.xdevapi.DbDoc;
import com.mysql.cj.xdevapi.JsonArray;
import com.mysql.cj.xdevapi.JsonNumber;
import com.mysql.cj.xdevapi.JsonParser;
import com.mysql.cj.xdevapi.Session;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientException;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.transactions.TransactionConcurrency;
import org.apache.ignite.transactions.TransactionIsolation;

/** One way to run a transaction on the lists, through an official client. */
sealed interface Level {
  /** What a transaction can do. */
  interface Lists {
    List<Integer> read(String key);

    void append(String key, int element);
  }

  /** The clients of one thread. */
  record Clients(Connection jdbc, Session x, IgniteClient thin) {}

  /** False if the transaction lost a deadlock or failed its check, and was rolled back. */
  boolean run(Clients clients, Consumer<Lists> work);

  boolean readOnly();

  /** Whether two reads of a list that it has not changed must agree. */
  boolean repeatsReads();

  static List<Integer> listIn(DbDoc document) {
    return ((JsonArray) document.get("list"))
        .stream().map(element -> ((JsonNumber) element).getInteger()).toList();
  }

  /** Through JDBC. */
  record Jdbc(int isolation, boolean locksReads, boolean readOnly) implements Level {
    @Override
    public boolean repeatsReads() {
      return locksReads || isolation != Connection.TRANSACTION_READ_COMMITTED;
    }

    @Override
    public boolean run(Clients clients, Consumer<Lists> work) {
      Connection connection = clients.jdbc;
      try {
        connection.setTransactionIsolation(isolation);
        connection.setAutoCommit(false);
        work.accept(
            new Lists() {
              @Override
              public List<Integer> read(String key) {
                String column = key.hashCode() % 2 == 0 ? "_id" : "doc->>'$.name'";
                return listIn(
                    JsonParser.parseDoc(
                        execute(
                            connection,
                            "SELECT doc FROM lists WHERE "
                                + column
                                + " = ?"
                                + (locksReads ? " FOR SHARE" : ""),
                            key)));
              }

              @Override
              public void append(String key, int element) {
                execute(
                    connection,
                    "UPDATE lists SET doc = JSON_ARRAY_APPEND(doc, '$.list', "
                        + element
                        + ") WHERE _id = ?",
                    key);
              }
            });
        connection.commit();
        return true;
      } catch (SQLException | CompletionException failure) {
        assertThat(failure).hasMessageContaining("Deadlock");
        return false;
      }
    }

    /** Returns a query's first value. */
    private static String execute(Connection connection, String sql, String key) {
      try (PreparedStatement statement = connection.prepareStatement(sql)) {
        statement.setString(1, key);
        return statement.execute() && statement.getResultSet().next()
            ? statement.getResultSet().getString(1)
            : null;
      } catch (SQLException failure) {
        throw new CompletionException(failure);
      }
    }
  }

  /** Through Connector/J's X DevAPI. */
  record X(String isolation, boolean locksReads, boolean readOnly) implements Level {
    @Override
    public boolean repeatsReads() {
      return locksReads || !isolation.equals("READ COMMITTED");
    }

    @Override
    public boolean run(Clients clients, Consumer<Lists> work) {
      Session session = clients.x;
      var lists = session.getSchema("history").getCollection("lists");
      session.sql("SET TRANSACTION ISOLATION LEVEL " + isolation).execute();
      session.startTransaction();
      try {
        work.accept(
            new Lists() {
              @Override
              public List<Integer> read(String key) {
                // By a member that has no index half of the time, so that scans take part too.
                var find =
                    lists
                        .find(key.hashCode() % 2 == 0 ? "_id = :key" : "name = :key")
                        .bind("key", key);
                return listIn((locksReads ? find.lockShared() : find).execute().fetchOne());
              }

              @Override
              public void append(String key, int element) {
                lists
                    .modify("_id = :key")
                    .bind("key", key)
                    .arrayAppend("$.list", element)
                    .execute();
              }
            });
        session.commit();
        return true;
      } catch (XProtocolError failure) {
        assertThat(failure.getErrorCode()).as(failure.getMessage()).isEqualTo(1213);
        return false;
      }
    }
  }

  /** Through Ignite's Java client. */
  record Thin(TransactionConcurrency concurrency, TransactionIsolation isolation) implements Level {
    /** The two weaker optimistic modes may lose an update, so no append is safe in them. */
    @Override
    public boolean readOnly() {
      return concurrency == TransactionConcurrency.OPTIMISTIC
          && isolation != TransactionIsolation.SERIALIZABLE;
    }

    @Override
    public boolean repeatsReads() {
      return isolation != TransactionIsolation.READ_COMMITTED;
    }

    @Override
    public boolean run(Clients clients, Consumer<Lists> work) {
      ClientCache<String, String> cache = clients.thin.cache("history.lists");
      try (var transaction = clients.thin.transactions().txStart(concurrency, isolation)) {
        work.accept(
            new Lists() {
              @Override
              public List<Integer> read(String key) {
                return listIn(JsonParser.parseDoc(cache.get(key)));
              }

              @Override
              public void append(String key, int element) {
                String old;
                List<Integer> list;
                do {
                  old = cache.get(key);
                  list = new ArrayList<>(listIn(JsonParser.parseDoc(old)));
                  list.add(element);
                } while (!cache.replace(
                    key, old, "{\"name\": \"" + key + "\", \"list\": " + list + "}"));
              }
            });
        transaction.commit();
        return true;
      } catch (ClientException failure) {
        assertThat(failure.getMessage()).containsPattern("(?i)deadlock|Failed to prepare");
        return false;
      }
    }
  }
}
