package io.rowlock.query.memory;

import io.rowlock.sql.error.MemoryError;
import java.util.concurrent.ScheduledExecutorService;
import org.slf4j.LoggerFactory;

/**
 * One connection's share of the {@link ClientMemory}. It belongs to the connection's thread, but
 * for the methods that say otherwise. Closing it gives back all but its turns and parcels.
 */
public final class ClientAccount implements AutoCloseable {
  /** A backlog on the heap counts so many times, since the heap has other work too. */
  public static final int HEAP_WEIGHT = 3;

  /** What is kept is reserved in steps of this size, and the first is free. */
  private static final long STEP_BYTES = 8 * 1024;

  /** The last quarter of the pool is for the connections that keep no more than this. */
  private static final long MODEST_BYTES = 256 * 1024;

  /** Set under the latch of the backlogs. */
  volatile boolean closed;

  private final ClientMemory memory;
  private final long connectionId;
  private final ScheduledExecutorService home;
  private volatile Runnable eviction = () -> {};
  private long keptBytes;
  private long reservedBytes;

  /** Guarded by this. */
  private long spareBytes;

  ClientAccount(ClientMemory memory, long connectionId, ScheduledExecutorService home) {
    this.memory = memory;
    this.connectionId = connectionId;
    this.home = home;
  }

  /**
   * Says how to close the connection at once. That is asked for on any thread, perhaps from inside
   * another connection's request, but never from inside one of its own.
   */
  public void onEviction(Runnable closeNow) {
    eviction = closeNow;
  }

  public Parcel newParcel(int size) {
    return new Parcel(memory, size);
  }

  /**
   * Queues a large request, or fails if it could never run.
   *
   * @param likelyBytes a generous estimate of its heap
   * @param leastBytes what it cannot do without
   */
  public Turn askTurn(long likelyBytes, long leastBytes) {
    return askTurn(memory.turnstileFor(likelyBytes), likelyBytes, leastBytes);
  }

  /** As {@link #askTurn(long, long)}, for a request that has found its result to be large. */
  public Turn askResultTurn(long likelyBytes, long leastBytes) {
    return askTurn(memory.resultTurnstileFor(likelyBytes), likelyBytes, leastBytes);
  }

  private Turn askTurn(Turnstile turnstile, long likelyBytes, long leastBytes) {
    requirePossible(leastBytes);
    Turn turn = new Turn(turnstile, connectionId, home, likelyBytes, leastBytes);
    turn.ask();
    return turn;
  }

  /** Fails if one request cannot have so much, even alone. On any thread. */
  public void requirePossible(long leastBytes) {
    memory.requirePossible(leastBytes);
  }

  /** Counts something that outlasts its request, or fails. */
  public void keep(long bytes) {
    long missing = keptBytes + bytes - reservedBytes - STEP_BYTES;
    if (missing > 0 && !closed) {
      long more = Math.max(missing, STEP_BYTES);
      long limit = memory.kept.limitBytes;
      if (!memory.kept.tryTake(more, keptBytes + bytes <= MODEST_BYTES ? limit : limit / 4 * 3)) {
        throw MemoryError.NO_ROOM.error(
            "the prepared statements, cursors, variables and transactions of all connections may take "
                + limit
                + " bytes. Close some, or raise --request-memory");
      }
      reservedBytes += more;
    }
    keptBytes += bytes;
  }

  /** Undoes {@link #keep}. */
  public void forget(long bytes) {
    keptBytes -= bytes;
    if (reservedBytes > keptBytes + 2 * STEP_BYTES || (keptBytes == 0 && reservedBytes > 0)) {
      memory.kept.giveBack(reservedBytes - keptBytes);
      reservedBytes = keptBytes;
    }
  }

  /** Asks for memory that would only make things faster. On any thread. */
  public synchronized boolean tryBorrow(long bytes) {
    boolean lent = !closed && !isTight() && memory.spare.tryTake(bytes);
    spareBytes += lent ? bytes : 0;
    return lent;
  }

  /** Undoes {@link #tryBorrow}. On any thread. */
  public synchronized void giveBack(long bytes) {
    long owed = Math.min(bytes, spareBytes);
    spareBytes -= owed;
    memory.spare.giveBack(owed);
  }

  /**
   * Adds to its backlog, and closes connections if that makes too much in all. On any thread.
   *
   * @return false if this connection is to be closed, and nothing more should be held for it
   */
  public boolean hold(long bytes) {
    for (ClientAccount victim : memory.backlogs.grow(this, bytes)) {
      LoggerFactory.getLogger(ClientAccount.class)
          .info(
              "Closing connection {}: it is behind with its reading, and memory for that has run out",
              victim.connectionId);
      if (victim == this) {
        home.execute(eviction);
      } else {
        victim.eviction.run();
      }
    }
    return !closed;
  }

  /**
   * As {@link #hold}, for a result that can still be dropped: it fails the request, and then holds
   * nothing.
   */
  public void holdResult(long bytes) {
    if (memory.backlogs.isSwamped() || !hold(bytes)) {
      throw MemoryError.NO_ROOM.error("too many large results have yet to be read");
    }
  }

  /** Undoes {@link #hold}. On any thread. */
  public void release(long bytes) {
    memory.backlogs.shrink(this, bytes);
  }

  /** Whether backlogs are so large that everybody should keep theirs small. On any thread. */
  public boolean isTight() {
    return memory.backlogs.isTight();
  }

  void afterPendingTasks(Runnable task) {
    home.execute(task);
  }

  @Override
  public void close() {
    memory.backlogs.forget(this);
    giveBack(Long.MAX_VALUE);
    memory.kept.giveBack(reservedBytes);
    reservedBytes = 0;
  }
}
