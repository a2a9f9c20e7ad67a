package io.rowlock.server.monitor;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mysql.cj.xdevapi.Session;
import com.mysql.cj.xdevapi.SessionFactory;
import io.rowlock.server.ServerOptions;
import io.rowlock.server.TestServer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.apache.ignite.Ignition;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.configuration.ClientConfiguration;

/** A server with the collection {@code shop.jobs}, and official clients to act on it. */
public final class Scene implements AutoCloseable {
  public final TestServer server;
  public final Session admin;

  private final ExecutorService background = Executors.newCachedThreadPool();
  private final List<IgniteClient> thinClients = new ArrayList<>();

  /** Kept, since the garbage collector closes the socket of a session that nobody holds. */
  private final List<Session> sessions = new CopyOnWriteArrayList<>();

  public Scene(Duration slowStatement, Duration idleTransaction) {
    server =
        TestServer.startWith(
            new ServerOptions.Times(slowStatement, idleTransaction, Duration.ofMinutes(2)));
    admin = x();
    admin
        .createSchema("shop")
        .createCollection("jobs")
        .add("{\"_id\": \"a\"}", "{\"_id\": \"b\"}", "{\"_id\": \"c\"}")
        .execute();
  }

  public Session x() {
    Session session = new SessionFactory().getSession(server.xUrl() + "?sslMode=DISABLED");
    sessions.add(session);
    return session;
  }

  public IgniteClient thin() {
    IgniteClient client =
        Ignition.startClient(new ClientConfiguration().setAddresses(server.thinAddress()));
    thinClients.add(client);
    return client;
  }

  /** A session whose open transaction has locked this job. */
  public Session holding(String id) {
    Session session = x();
    session.startTransaction();
    lock(session, id);
    return session;
  }

  public static void lock(Session session, String id) {
    session
        .sql("SELECT doc FROM shop.jobs WHERE _id = '" + id + "' FOR UPDATE")
        .execute()
        .fetchAll();
  }

  /** Starts work that is going to be the server's next waiter, and returns once so many wait. */
  public Future<?> waiting(int waiters, Runnable work) {
    Future<?> running = start(work);
    server.awaitWaiters(waiters);
    return running;
  }

  public Future<?> start(Runnable work) {
    return background.submit(work);
  }

  /** A thin transaction with this label that writes these jobs in turn, and commits. */
  public Runnable thinWriter(String label, String... ids) {
    IgniteClient client = thin();
    return () -> {
      try (var transaction = client.transactions().withLabel(label).txStart()) {
        Stream.of(ids).forEach(id -> client.cache("shop.jobs").put(id, "{\"state\": \"done\"}"));
        transaction.commit();
      }
    };
  }

  /** Has an X transaction lose a deadlock to a thin one with this label. */
  public void deadlock(String label) throws Exception {
    try (Session victim = holding("a")) {
      Future<?> winner = waiting(1, thinWriter(label, "b", "a"));
      assertThatThrownBy(() -> lock(victim, "b")).hasMessageContaining("Deadlock");
      winner.get();
    }
  }

  @Override
  public void close() {
    thinClients.forEach(IgniteClient::close);
    server.close();
    background.shutdownNow();
    sessions.clear();
  }
}
