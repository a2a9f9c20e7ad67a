package io.rowlock.frontend;

import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.query.variable.Variable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;

/** Holds one protocol's connections to {@code max_connections}. Thread-safe. */
public final class ConnectionLimit {
  private final GlobalVariables globals;
  private final AtomicInteger open = new AtomicInteger();
  private final LongAdder accepted = new LongAdder();
  private final LongAdder rejected = new LongAdder();

  public ConnectionLimit(GlobalVariables globals) {
    this.globals = globals;
  }

  /** Whether there is room for one more, which must then {@link #leave}. */
  public boolean tryEnter() {
    long limit = globals.settings().number(Variable.MYSQLX_MAX_CONNECTIONS);
    boolean admitted = open.getAndUpdate(count -> count < limit ? count + 1 : count) < limit;
    (admitted ? accepted : rejected).increment();
    return admitted;
  }

  public void leave() {
    open.decrementAndGet();
  }

  public int open() {
    return open.get();
  }

  public long accepted() {
    return accepted.sum();
  }

  public long rejected() {
    return rejected.sum();
  }
}
