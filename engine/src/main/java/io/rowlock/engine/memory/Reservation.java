package io.rowlock.engine.memory;

/** The heap that one transaction, statement or session holds. For one thread at a time. */
public final class Reservation implements AutoCloseable {
  /**
   * The server is asked only when the size has moved by this much. So the first step is free, and
   * what is small is never refused.
   */
  public static final long STEP_BYTES = 16 * 1024;

  private final MemoryAccount account;
  private final MemoryUse use;
  private long bytes;
  private long grantedBytes;

  Reservation(MemoryAccount account, MemoryUse use) {
    this.account = account;
    this.use = use;
  }

  public long bytes() {
    return bytes;
  }

  /** False, with nothing changed, if there is no room. Shrinking always succeeds. */
  public boolean tryResize(long size) {
    long change = size - grantedBytes;
    if (change > STEP_BYTES) {
      if (!account.server.take(account, use, change, size)) {
        return false;
      }
      grantedBytes = size;
    } else if (change < 0 && (size == 0 || change < -STEP_BYTES)) {
      account.server.giveBack(account, use, -change);
      grantedBytes = size;
    }
    bytes = size;
    return true;
  }

  /**
   * @throws MemoryException if there is no room
   */
  public void resize(long size) {
    if (!tryResize(size)) {
      throw new MemoryException(use, size, account.limits());
    }
  }

  /** As {@link #resize}, by a difference, which may be negative. */
  public void add(long change) {
    resize(bytes + change);
  }

  /** Gives everything back. It may be used again. */
  @Override
  public void close() {
    resize(0);
  }
}
