package io.rowlock.query.session;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.AccountError;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;

/** The open connections of both protocols. Thread-safe. */
public final class Connections {
  private final Map<Long, Connection> open = new ConcurrentHashMap<>();
  final NamedLocks namedLocks = new NamedLocks();

  private final AtomicLong ids = new AtomicLong();

  /** Registers a connection, before it logs in. It must be closed. */
  public Connection open(
      Connection.Protocol protocol, ScheduledExecutorService home, Connection.Control control) {
    Connection connection = new Connection(this, ids.incrementAndGet(), protocol, home, control);
    open.put(connection.id(), connection);
    return connection;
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

  /**
   * Ends a connection or its running statement, a lock wait too. It completes, on that connection's
   * thread, once its frontend has been told.
   */
  public CompletableFuture<Void> kill(Principal killer, long id, boolean statementOnly) {
    Connection victim = open.get(id);
    if (victim == null) {
      throw SessionError.UNKNOWN_CONNECTION.error(id);
    }
    if (!victim.belongsTo(killer) && !killer.has(Privilege.SUPER, GrantTarget.SERVER)) {
      throw AccountError.NOT_OWNER.error(id);
    }
    return CompletableFuture.runAsync(
        statementOnly ? victim.control::cancelStatements : victim.control::kill, victim.home());
  }

  void remove(Connection connection) {
    open.remove(connection.id());
  }
}
