package io.rowlock.query.prepared;

import io.rowlock.engine.memory.Reservation;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Session;
import io.rowlock.query.session.SessionError;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.AccountCommand;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One session's prepared statements, by their ids. It belongs to the connection's thread. */
public final class PreparedStatements<D> implements AutoCloseable {
  /** How large the requests that prepared them may be in all. */
  private static final long MAX_BYTES = 64 << 20;

  /** The heap that the shortest one takes. */
  private static final int OVERHEAD_BYTES = 512;

  private final Session session;
  private final Reservation memory;
  private final AtomicInteger serverCount;
  private final Map<Long, PreparedStatement<D>> statements = new HashMap<>();
  private long serial;
  private long bytes;
  private boolean closed;

  public PreparedStatements(Session session) {
    this.session = session;
    this.memory = session.connection().sessionMemory();
    this.serverCount = session.database().connections().preparedCount();
  }

  /**
   * Fails if the statement names what does not exist or may not be used, or if there is no room. A
   * statement that had the id is gone even then.
   *
   * @param sql its text, for the list of prepared statements
   * @return the columns that it will give, as far as they are known
   */
  public List<ResultColumn> add(long id, PreparedStatement<D> prepared, Supplier<String> sql) {
    remove(id);
    List<ResultColumn> columns = session.check(prepared.statement());
    addChecked(id, prepared, sql);
    return columns;
  }

  /** The same under an id that is free, for a statement whose names the caller has checked. */
  void addChecked(long id, PreparedStatement<D> prepared, Supplier<String> sql) {
    if (closed) {
      throw ExecutionError.INTERRUPTED.error();
    }
    if (bytes + prepared.sizeBytes() > MAX_BYTES) {
      throw SessionError.PREPARED_TOO_LARGE.error(MAX_BYTES);
    }
    long allowed = session.database().globals().settings().number(Variable.MAX_PREPARED_STMT_COUNT);
    memory.add(heapOf(prepared));
    if (serverCount.incrementAndGet() > allowed) {
      memory.add(-heapOf(prepared));
      serverCount.decrementAndGet();
      throw SessionError.TOO_MANY_PREPARED.error(allowed);
    }
    bytes += prepared.sizeBytes();
    statements.put(id, prepared);
    // An account command may hold a password, and others can see this text.
    Supplier<String> shown = prepared.statement() instanceof AccountCommand ? () -> "" : sql;
    session.connection().prepared().put(id, new Connection.Prepared(++serial, shown));
  }

  public @Nullable PreparedStatement<D> find(long id) {
    return statements.get(id);
  }

  public List<Long> ids() {
    return List.copyOf(statements.keySet());
  }

  /** Whether there was one. */
  public boolean remove(long id) {
    PreparedStatement<D> prepared = statements.remove(id);
    if (prepared != null) {
      bytes -= prepared.sizeBytes();
      memory.add(-heapOf(prepared));
      serverCount.decrementAndGet();
      session.connection().prepared().remove(id);
    }
    return prepared != null;
  }

  @Override
  public void close() {
    closed = true;
    ids().forEach(this::remove);
  }

  private static long heapOf(PreparedStatement<?> prepared) {
    return OVERHEAD_BYTES + prepared.heapBytes();
  }
}
