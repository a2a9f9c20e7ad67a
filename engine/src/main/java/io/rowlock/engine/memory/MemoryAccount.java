package io.rowlock.engine.memory;

import java.util.ArrayList;
import java.util.List;

/** One connection's reservations. Closing it gives them all back. Thread-safe. */
public final class MemoryAccount implements AutoCloseable {
  final ServerMemory server;

  // Changed under the server's monitor.
  final ServerMemory.Counts used = new ServerMemory.Counts();
  final List<MemoryWait> waits = new ArrayList<>(0);
  boolean closed;

  MemoryAccount(ServerMemory server) {
    this.server = server;
  }

  public MemoryLimits limits() {
    return server.limits();
  }

  /** A reservation of no bytes so far. */
  public Reservation open(MemoryUse use) {
    return new Reservation(this, use);
  }

  /**
   * Whether all connections together have taken a third of the use's limit. What only makes things
   * faster, such as reading ahead, should then stay small.
   */
  public boolean isScarce(MemoryUse use) {
    return server.usedBytes(use) > limits().of(use) / 3;
  }

  /** Whether a request of any connection is waiting for memory. */
  public boolean isContended() {
    return server.waitingCount() > 0;
  }

  /** Whether a request of this connection is waiting for memory. */
  public boolean isWaiting() {
    return !server.waitsOf(this).isEmpty();
  }

  /** Fails this connection's requests that are waiting for memory. */
  public void cancelWaits(RuntimeException reason) {
    server.waitsOf(this).forEach(wait -> server.refuse(wait, reason));
  }

  @Override
  public void close() {
    server.close(this);
  }
}
