package io.rowlock.server.monitor;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockOwner;
import io.rowlock.engine.lock.LockTable;
import io.rowlock.engine.store.StoreStatistics;
import io.rowlock.engine.tx.Transaction;
import io.rowlock.engine.tx.TransactionManager;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Connections;
import io.rowlock.query.session.Database;
import io.rowlock.query.session.StatementText;
import io.rowlock.query.system.LockNames;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers an {@link Overview} of what an account could also find with SQL. It reads rows, so it
 * belongs to one thread that may block.
 */
public final class OverviewReader {
  /** The oldest connections and transactions are listed. */
  static final int MAX_ROWS = 200;

  /** More would make no picture. */
  static final int MAX_WAITS = 40;

  private static final int MAX_BLOCKERS = 8;
  private static final int MAX_TEXT_LENGTH = 300;

  /** What a connection calls itself, by preference. */
  private static final List<String> PROGRAM_ATTRIBUTES = List.of("program_name", "_client_name");

  private record Owned(Connection connection, Transaction transaction) {}

  private final Monitor monitor;
  private final Database database;
  private final TableSizes tables;

  public OverviewReader(Monitor monitor) {
    this.monitor = monitor;
    this.database = monitor.database;
    this.tables = new TableSizes(database);
  }

  public Overview take(Principal viewer) {
    Connections connections = database.connections();
    TransactionManager transactions = database.transactions();
    StoreStatistics store = transactions.store().statistics();
    return new Overview(
        monitor.run(),
        viewer.account().user(),
        monitor.uptime().toMillis(),
        new Overview.Counts(
            Stream.of(Connection.Protocol.values()).mapToLong(connections::requests).sum(),
            store.lastCommit(),
            transactions.counts().deadlocks()),
        monitor.timeCommits().recent(),
        first(connections.visibleTo(viewer), MAX_ROWS, OverviewReader::clientOf),
        viewer.has(Privilege.PROCESS, GrantTarget.SERVER) ? locking(viewer) : null,
        tables.visibleTo(viewer),
        store.dataFileBytes());
  }

  /** Asks each event loop about its own connections, and waits for the answers. */
  static <T> List<T> askAtHome(
      List<Connection> connections, Function<List<Connection>, T> question) {
    return connections.stream().collect(Collectors.groupingBy(Connection::home)).entrySet().stream()
        .map(
            own ->
                CompletableFuture.supplyAsync(() -> question.apply(own.getValue()), own.getKey()))
        .toList()
        .stream()
        .map(CompletableFuture::join)
        .toList();
  }

  /** A thin connection runs many at once, so none can be told to be a given transaction's. */
  static @Nullable String soleStatementOf(@Nullable Connection connection) {
    return connection == null || connection.protocol() == Connection.Protocol.THIN
        ? null
        : statementOf(connection);
  }

  static String nameOf(LockNames names, LockKey key) {
    return LogText.cut(names.describe(key), MAX_TEXT_LENGTH);
  }

  static <A, B> Overview.Some<B> first(List<A> all, int limit, Function<A, B> describe) {
    return new Overview.Some<>(all.stream().limit(limit).map(describe).toList(), all.size());
  }

  private Overview.Locking locking(Principal viewer) {
    LockTable locks = database.transactions().locks();
    Set<LockOwner> waiters = locks.waiters();
    List<Overview.Some<Overview.Open>> byLoop =
        askAtHome(database.connections().all(), own -> transactionsOf(own, viewer, waiters));
    List<Overview.Open> oldest =
        byLoop.stream()
            .flatMap(some -> some.rows().stream())
            .sorted(Comparator.comparingLong(open -> open.party().transaction()))
            .limit(MAX_ROWS)
            .toList();

    LockNames names = new LockNames(database);
    List<Overview.Wait> waits =
        waiters.stream()
            .sorted(Comparator.comparingLong(LockOwner::id))
            .map(locks::waitOf)
            .filter(Objects::nonNull)
            .limit(MAX_WAITS)
            .map(
                wait ->
                    new Overview.Wait(
                        partyOf(wait.owner()),
                        nameOf(names, wait.key()),
                        first(wait.blockers(), MAX_BLOCKERS, this::partyOf)))
            .toList();
    return new Overview.Locking(
        new Overview.Some<>(oldest, byLoop.stream().mapToInt(Overview.Some::total).sum()),
        new Overview.Some<>(waits, waits.size() < MAX_WAITS ? waits.size() : waiters.size()),
        monitor.deadlocks.describe());
  }

  /** On the connections' thread. */
  private static Overview.Some<Overview.Open> transactionsOf(
      List<Connection> connections, Principal viewer, Set<LockOwner> waiters) {
    List<Owned> all =
        connections.stream()
            .flatMap(
                connection ->
                    connection.transactions().stream().map(each -> new Owned(connection, each)))
            .sorted(Comparator.comparingLong(each -> each.transaction.owner().id()))
            .toList();
    return first(
        all,
        MAX_ROWS,
        each -> {
          Duration idle = each.connection.idleTimeOf(each.transaction);
          return new Overview.Open(
              TransactionOwner.of(each.transaction.owner(), each.connection),
              each.transaction.age().toMillis(),
              idle.isZero() ? null : idle.toMillis(),
              waiters.contains(each.transaction.owner()),
              each.transaction.lockCount(),
              soleStatementOf(each.connection),
              each.connection.mayBeEndedBy(viewer));
        });
  }

  private TransactionOwner partyOf(LockOwner owner) {
    return TransactionOwner.of(owner, database.connections().find(owner.connectionId()));
  }

  private static Overview.Client clientOf(Connection connection) {
    Principal principal = connection.principal();
    return new Overview.Client(
        connection.id(),
        TransactionOwner.protocolOf(connection.protocol()),
        principal == null ? null : principal.account().user(),
        principal == null ? null : principal.host(),
        PROGRAM_ATTRIBUTES.stream()
            .map(connection.attributes()::get)
            .filter(Objects::nonNull)
            .map(name -> LogText.cut(name, MAX_TEXT_LENGTH))
            .findFirst()
            .orElse(null),
        connection.age().toMillis(),
        statementOf(connection));
  }

  private static @Nullable String statementOf(Connection connection) {
    StatementText statement = connection.runningStatement();
    return statement == null
        ? null
        : LogText.cut(statement.start(MAX_TEXT_LENGTH + 1), MAX_TEXT_LENGTH);
  }
}
