package io.rowlock.query.session;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.tx.Transaction;
import io.rowlock.engine.tx.TransactionGroup;
import io.rowlock.engine.tx.TransactionManager;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.sql.error.MemoryError;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A client's connection, as other sessions see it. Its own thread changes it; any may read it. */
public final class Connection implements AutoCloseable {
  /**
   * A long string is on the heap at least so many times on its way through a statement into a row.
   */
  public static final int WRITE_COPIES = 4;

  /** How many finished statements it remembers. */
  private static final int HISTORY_LENGTH = 10;

  /** No report of a slow statement needs more of its text. */
  private static final int MAX_SLOW_TEXT = 4096;

  /** The wire protocol. */
  public enum Protocol {
    X,
    THIN,
    CLASSIC
  }

  /** What KILL does. The frontend implements it, and it is called on the connection's thread. */
  public interface Control {
    void cancelStatements();

    void kill();
  }

  /**
   * A statement that runs or has run.
   *
   * @param statement null once it has ended, so that its data is not kept
   * @param startNanos by {@link System#nanoTime}
   * @param scannedAll whether it read a whole table with no index
   */
  public record Activity(
      long number,
      @Nullable StatementText statement,
      boolean prepared,
      Instant start,
      long startNanos,
      boolean scannedAll) {}

  /**
   * A statement that the client has prepared.
   *
   * @param serial counts the connection's prepared statements from 1
   */
  public record Prepared(long serial, Supplier<String> sql) {}

  final Control control;

  private final Connections registry;
  private final LongAdder requests;
  private final long id;
  private final Protocol protocol;
  private final MemoryAccount memory;
  private final Reservation sessionMemory;
  private final ScheduledExecutorService home;
  private final Map<String, String> status = new ConcurrentHashMap<>();
  private final Map<Long, Prepared> prepared = new ConcurrentHashMap<>();
  private final AtomicReferenceArray<Activity> history = new AtomicReferenceArray<>(HISTORY_LENGTH);

  private volatile @Nullable Principal principal;
  private volatile Map<String, String> attributes = Map.of();
  private volatile @Nullable String schema;
  private long statements;

  private final long openedNanos = System.nanoTime();
  private final TransactionGroup transactions = new TransactionGroup();

  // For a protocol that has one request at a time.
  private boolean answering;
  private long answeredNanos = openedNanos;

  Connection(
      Connections registry,
      long id,
      Protocol protocol,
      ScheduledExecutorService home,
      Control control) {
    this.registry = registry;
    this.id = id;
    this.protocol = protocol;
    this.home = home;
    this.control = control;
    this.requests = registry.requestsOf(protocol);
    this.memory = registry.memory().open();
    this.sessionMemory = memory.open(MemoryUse.SESSION);
  }

  public long id() {
    return id;
  }

  public Protocol protocol() {
    return protocol;
  }

  /** The one thread on which its sessions and transactions live. */
  public ScheduledExecutorService home() {
    return home;
  }

  /** Where its transactions, statements and sessions reserve memory. */
  public MemoryAccount memory() {
    return memory;
  }

  /** What its own thread keeps between requests, such as prepared statements and cursors. */
  public Reservation sessionMemory() {
    return sessionMemory;
  }

  /** Fails with 1153 if a request that cannot do with less heap could never run. On any thread. */
  public void requirePossible(long leastBytes) {
    long most = memory.limits().totalBytes();
    if (leastBytes > most) {
      throw MemoryError.REQUEST_TOO_LARGE.error((leastBytes >> 20) + 1, most >> 20);
    }
  }

  /** Null while it is not logged in. */
  public @Nullable Principal principal() {
    return principal;
  }

  public void setPrincipal(@Nullable Principal principal) {
    this.principal = principal;
  }

  /** What the client says about itself. */
  public Map<String, String> attributes() {
    return attributes;
  }

  public void setAttributes(Map<String, String> attributes) {
    this.attributes = Collections.unmodifiableMap(new LinkedHashMap<>(attributes));
  }

  /** Its own lines of SHOW STATUS, such as {@code Mysqlx_ssl_cipher}. The frontend fills it. */
  public Map<String, String> status() {
    return status;
  }

  /** By the client's ids. The frontend fills it. */
  public Map<Long, Prepared> prepared() {
    return prepared;
  }

  /** The current schema of the session that last ran a statement. */
  public @Nullable String schema() {
    return schema;
  }

  /** Its latest statements, oldest first. */
  public List<Activity> history() {
    return IntStream.range(0, HISTORY_LENGTH)
        .mapToObj(history::get)
        .filter(Objects::nonNull)
        .sorted(Comparator.comparingLong(Activity::number))
        .toList();
  }

  /** The newest statement, if it is still running. */
  public @Nullable StatementText runningStatement() {
    List<Activity> latest = history();
    return latest.isEmpty() ? null : latest.get(latest.size() - 1).statement;
  }

  public Duration age() {
    return Duration.ofNanos(System.nanoTime() - openedNanos);
  }

  /**
   * Begins one of its transactions. For its own thread, like all that follow.
   *
   * @param label the client's name for it, or empty
   */
  public Transaction begin(TransactionManager manager, String label) {
    return transactions.add(manager.begin(home, memory, id, label));
  }

  /** Those that are open, newest first. */
  public List<Transaction> transactions() {
    return transactions.open();
  }

  /** For how long the client has left one of them alone. */
  public Duration idleTimeOf(Transaction transaction) {
    Duration quiet =
        answering || memory.isWaiting()
            ? Duration.ZERO
            : Duration.ofNanos(System.nanoTime() - answeredNanos);
    Duration idle = transaction.idleTime();
    return quiet.compareTo(idle) < 0 ? quiet : idle;
  }

  /** Counts a request of a protocol that has many at a time, each with its own transaction. */
  public void countRequest() {
    requests.increment();
  }

  /** Counts a request of a protocol that has one at a time. Any keeps its transaction in use. */
  public void requestStarted() {
    countRequest();
    answering = true;
  }

  public void requestEnded() {
    answering = false;
    answeredNanos = System.nanoTime();
  }

  /** Whether a request that started then, by {@link System#nanoTime}, is one to report. */
  public boolean isSlow(long startNanos) {
    return System.nanoTime() - startNanos >= registry.slowNanos;
  }

  public void reportSlow(long startNanos, Supplier<String> what) {
    registry.slowRequests.took(this, Duration.ofNanos(System.nanoTime() - startNanos), what);
  }

  @Override
  public void close() {
    registry.remove(this);
    memory.close();
  }

  /** Whether it has logged in with the same user name. */
  public boolean belongsTo(Principal other) {
    Principal own = principal;
    return own != null && own.account().user().equals(other.account().user());
  }

  /** Whether somebody may end it or its work: with SUPER anybody's, else one's own user's. */
  public boolean mayBeEndedBy(Principal other) {
    return belongsTo(other) || other.has(Privilege.SUPER, GrantTarget.SERVER);
  }

  void showSchema(@Nullable String current) {
    schema = current;
  }

  Activity started(StatementText statement, boolean isPrepared, Instant now) {
    Activity activity =
        new Activity(++statements, statement, isPrepared, now, System.nanoTime(), false);
    history.lazySet((int) (activity.number % HISTORY_LENGTH), activity);
    return activity;
  }

  void ended(Activity activity, boolean scannedAll) {
    history.compareAndSet(
        (int) (activity.number % HISTORY_LENGTH),
        activity,
        new Activity(
            activity.number,
            null,
            activity.prepared,
            activity.start,
            activity.startNanos,
            scannedAll));
    if (isSlow(activity.startNanos)) {
      reportSlow(
          activity.startNanos, () -> requireNonNull(activity.statement).start(MAX_SLOW_TEXT));
    }
  }
}
