package io.rowlock.query.session;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.ServerMemory;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.AccountError;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import java.time.Duration;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The open connections of all protocols. Thread-safe. */
public final class Connections {
  private final Map<Long, Connection> open = new ConcurrentHashMap<>();
  private final ServerMemory memory;
  private final LongAdder writeTimeouts = new LongAdder();

  private final AtomicInteger preparedCount = new AtomicInteger();
  private final AtomicLong ids = new AtomicLong();
  private final Map<Connection.Protocol, LongAdder> requests =
      new EnumMap<>(Connection.Protocol.class);

  volatile SlowRequests slowRequests = (connection, time, what) -> {};
  volatile long slowNanos = Long.MAX_VALUE;

  public Connections(ServerMemory memory) {
    this.memory = memory;
    for (Connection.Protocol protocol : Connection.Protocol.values()) {
      requests.put(protocol, new LongAdder());
    }
  }

  /** What they may make the server hold. */
  public ServerMemory memory() {
    return memory;
  }

  /** The figures of that memory, by their names in SHOW STATUS. */
  public Map<String, LongSupplier> memoryFigures() {
    LongSupplier backlog = () -> memory.usedBytes(MemoryUse.BACKLOG);
    return Map.of(
        "Rowlock_request_bytes", () -> memory.usedBytes(MemoryUse.REQUEST),
        "Rowlock_requests_waiting", memory::waitingCount,
        // No request waits on disk. The name stays for the programs that read it.
        "Rowlock_request_disk_bytes", () -> 0,
        "Rowlock_read_ahead_bytes",
            () -> Math.max(0, memory.usedBytes(MemoryUse.RESULT) - backlog.getAsLong()),
        "Rowlock_session_bytes", () -> memory.usedBytes(MemoryUse.SESSION),
        "Rowlock_backlog_bytes", backlog,
        "Rowlock_backlog_evictions", writeTimeouts::sum);
  }

  /** How many statements their sessions have prepared in all. */
  public AtomicInteger preparedCount() {
    return preparedCount;
  }

  /** Counts a connection that is closed because its client does not read. */
  public void countWriteTimeout() {
    writeTimeouts.increment();
  }

  /** Registers a connection, before it logs in. It must be closed. */
  public Connection open(
      Connection.Protocol protocol, ScheduledExecutorService home, Connection.Control control) {
    Connection connection = new Connection(this, ids.incrementAndGet(), protocol, home, control);
    open.put(connection.id(), connection);
    return connection;
  }

  public @Nullable Connection find(long id) {
    return open.get(id);
  }

  /** Oldest first. */
  public List<Connection> all() {
    return open.values().stream().sorted(Comparator.comparingLong(Connection::id)).toList();
  }

  /** Those that somebody may see: with the PROCESS privilege all, else those of the same user. */
  public List<Connection> visibleTo(Principal viewer) {
    boolean seesAll = viewer.has(Privilege.PROCESS, GrantTarget.SERVER);
    return all().stream().filter(connection -> seesAll || connection.belongsTo(viewer)).toList();
  }

  /** How many there have been. */
  public long total() {
    return ids.get();
  }

  /** How many requests there have been. */
  public long requests(Connection.Protocol protocol) {
    return requestsOf(protocol).sum();
  }

  /** From now on, tells the listener of requests that take at least so long. */
  public void watchSlowRequests(Duration threshold, SlowRequests listener) {
    slowRequests = listener;
    slowNanos = threshold.toNanos();
  }

  /**
   * Ends a connection or its running statement, a lock wait too. It completes, on that connection's
   * thread, once its frontend has been told.
   */
  public CompletableFuture<Void> kill(Principal killer, long id, boolean statementOnly) {
    Connection victim = victimOf(killer, id);
    return CompletableFuture.runAsync(
        statementOnly ? victim.control::cancelStatements : victim.control::kill, victim.home());
  }

  private Connection victimOf(Principal killer, long id) {
    Connection victim = open.get(id);
    if (victim == null) {
      throw SessionError.UNKNOWN_CONNECTION.error(id);
    }
    if (!victim.mayBeEndedBy(killer)) {
      throw AccountError.NOT_OWNER.error(id);
    }
    return victim;
  }

  LongAdder requestsOf(Connection.Protocol protocol) {
    return requireNonNull(requests.get(protocol));
  }

  void remove(Connection connection) {
    open.remove(connection.id());
  }
}
