package io.rowlock.query.database;

import io.rowlock.engine.disk.FileDisk;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import io.rowlock.engine.thread.Workers;
import io.rowlock.query.account.Peer;
import io.rowlock.query.account.Principal;
import io.rowlock.query.account.Proof;
import io.rowlock.query.modify.Changes;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.result.Result;
import io.rowlock.query.result.Rows;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.query.session.Session;
import io.rowlock.sql.ast.Password;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.Value;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.awaitility.Awaitility;

/** The real query layer over a real store in a folder, with sessions that a test can drive. */
public final class TestDatabase implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Path folder;
  private final Supplier<Store> stores;
  private final UnaryOperator<DatabaseOptions> tuning;
  private final List<Client> clients = new ArrayList<>();
  private final List<ScheduledExecutorService> loops =
      List.of(
          Executors.newSingleThreadScheduledExecutor(),
          Executors.newSingleThreadScheduledExecutor());
  private final Workers workers = new Workers(2);
  private Store store;
  private Database database;

  public TestDatabase(Path folder) {
    this(folder, options -> options);
  }

  public TestDatabase(Path folder, UnaryOperator<DatabaseOptions> tuning) {
    this(
        folder,
        tuning,
        () -> Store.open(FileDisk.open(folder), StoreOptions.defaults().withRowTierBytes(0)));
  }

  public TestDatabase(Path folder, UnaryOperator<DatabaseOptions> tuning, Supplier<Store> stores) {
    this.stores = stores;
    this.folder = folder;
    this.tuning = tuning;
    open();
  }

  public Database opened() {
    return database;
  }

  public Store store() {
    return store;
  }

  /** A session of root in the schema {@code test}, which is made if it is missing. */
  public Client connect() {
    Client client = connect("root", "");
    client.run("CREATE DATABASE IF NOT EXISTS test");
    client.run("USE test");
    return client;
  }

  public Client connect(String user, String password) {
    Principal principal =
        join(
            database
                .accounts()
                .logIn(
                    user,
                    new Peer("127.0.0.1", true, true),
                    new Proof.Clear(new Password(password))));
    Client client = new Client(principal, loops.get(clients.size() % loops.size()));
    clients.add(client);
    return client;
  }

  public Set<Long> waitingConnections() {
    return database.transactions().locks().waiters().stream()
        .map(LockOwner::connectionId)
        .collect(Collectors.toSet());
  }

  /** Closes every session and the store, and opens it again. */
  public void restart() {
    stop();
    open();
  }

  @Override
  public void close() {
    stop();
    workers.close();
    loops.forEach(ExecutorService::shutdown);
  }

  /** Waits for the future, and throws its failure as it is. */
  public static <T> T join(CompletableFuture<T> future) {
    try {
      return future.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
    } catch (CompletionException failure) {
      throw failure.getCause() instanceof RuntimeException cause ? cause : failure;
    }
  }

  private void open() {
    store = stores.get();
    database =
        Databases.open(
            store, workers, tuning.apply(DatabaseOptions.defaults(folder.resolve("tmp"))));
  }

  private void stop() {
    clients.forEach(Client::close);
    clients.clear();
    Awaitility.await("every lock to be freed")
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .until(() -> database.transactions().locks().size() == 0);
    store.close();
  }

  /** What a statement gave, with all its rows read. */
  public record Outcome(
      List<List<ResultColumn>> columns,
      List<List<Value[]>> rowSets,
      Changes changes,
      List<Warning> warnings) {
    /** The rows of the first result set: values separated by commas, and rows by bars. */
    public String text() {
      return rowSets.get(0).stream()
          .map(
              row ->
                  Stream.of(row)
                      .map(value -> value.inZone(ZoneId.systemDefault()).text())
                      .collect(Collectors.joining(", ")))
          .collect(Collectors.joining(" | "));
    }
  }

  /** One session. */
  public final class Client implements AutoCloseable, Connection.Control {
    private final Connection connection;
    private final Session session;

    private Client(Principal principal, ScheduledExecutorService loop) {
      connection = database.connections().open(Connection.Protocol.X, loop, this);
      connection.setPrincipal(principal);
      session = new Session(database, connection, Syntax.MYSQL);
    }

    public long id() {
      return connection.id();
    }

    /** Runs something on the session's thread. */
    public <T> CompletableFuture<T> call(Function<Session, CompletableFuture<T>> work) {
      return CompletableFuture.completedFuture(session).thenComposeAsync(work, connection.home());
    }

    public CompletableFuture<Outcome> start(String sql, Value... arguments) {
      return call(
          own ->
              own.parse(sql)
                  .thenCompose(
                      parsed ->
                          Statements.execute(
                              own,
                              parsed.statement(),
                              Stream.of(arguments).map(Constant::of).toList()))
                  .thenCompose(Client::read));
    }

    public Outcome run(String sql, Value... arguments) {
      return join(start(sql, arguments));
    }

    /** See {@link Outcome#text}. */
    public String query(String sql, Value... arguments) {
      return run(sql, arguments).text();
    }

    @Override
    public void cancelStatements() {
      session.cancel();
    }

    @Override
    public void kill() {
      session.close();
      connection.close();
    }

    @Override
    public void close() {
      join(CompletableFuture.runAsync(this::kill, connection.home()));
    }

    private static CompletableFuture<Outcome> read(Result result) {
      List<List<Value[]>> rowSets = new ArrayList<>();
      CompletableFuture<?> done = CompletableFuture.completedFuture(null);
      for (Rows rows : result.rowSets()) {
        done = done.thenCompose(before -> rows.fetchAll()).thenAccept(rowSets::add);
      }
      return done.thenApply(
          all ->
              new Outcome(
                  result.rowSets().stream().map(Rows::columns).toList(),
                  rowSets,
                  result.changes(),
                  List.copyOf(result.warnings())));
    }
  }
}
