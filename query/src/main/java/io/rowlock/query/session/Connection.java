package io.rowlock.query.session;

import io.rowlock.query.account.Principal;
import io.rowlock.query.ast.Statement;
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
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A client's connection, as other sessions see it. Its own thread changes it; any may read it. */
public final class Connection implements AutoCloseable {
  /** How many finished statements it remembers. */
  private static final int HISTORY_LENGTH = 10;

  /** The wire protocol. */
  public enum Protocol {
    X,
    THIN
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
   * @param scannedAll whether it read a whole table with no index
   */
  public record Activity(
      long number,
      @Nullable Statement statement,
      boolean prepared,
      Instant start,
      boolean scannedAll) {}

  /**
   * A statement that the client has prepared.
   *
   * @param serial counts the connection's prepared statements from 1
   */
  public record Prepared(long serial, Supplier<String> sql) {}

  final Control control;

  private final Connections registry;
  private final long id;
  private final Protocol protocol;
  private final ScheduledExecutorService home;
  private final Map<String, String> status = new ConcurrentHashMap<>();
  private final Map<Long, Prepared> prepared = new ConcurrentHashMap<>();
  private final AtomicReferenceArray<Activity> history = new AtomicReferenceArray<>(HISTORY_LENGTH);

  private volatile @Nullable Principal principal;
  private volatile Map<String, String> attributes = Map.of();
  private volatile @Nullable String schema;
  private long statements;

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

  @Override
  public void close() {
    registry.remove(this);
  }

  /** Whether it has logged in with the same user name. */
  public boolean belongsTo(Principal other) {
    Principal own = principal;
    return own != null && own.account().user().equals(other.account().user());
  }

  void showSchema(@Nullable String current) {
    schema = current;
  }

  Activity started(Statement statement, boolean isPrepared, Instant now) {
    Activity activity = new Activity(++statements, statement, isPrepared, now, false);
    history.lazySet((int) (activity.number % HISTORY_LENGTH), activity);
    return activity;
  }

  void ended(Activity activity, boolean scannedAll) {
    history.compareAndSet(
        (int) (activity.number % HISTORY_LENGTH),
        activity,
        new Activity(activity.number, null, activity.prepared, activity.start, scannedAll));
  }
}
