package io.rowlock.engine.memory;

/** One connection's reservations. Closing it gives them all back. Thread-safe. */
public final class MemoryAccount implements AutoCloseable {
  final ServerMemory server;

  // Guarded by the server's monitor.
  final ServerMemory.Counts used = new ServerMemory.Counts();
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

  @Override
  public void close() {
    server.close(this);
  }
}
