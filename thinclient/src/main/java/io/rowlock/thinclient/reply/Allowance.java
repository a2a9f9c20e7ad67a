package io.rowlock.thinclient.reply;

import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.memory.ClientAccount;
import io.rowlock.query.memory.Turn;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The heap that one response may take while it is being built. A little is free, and more is
 * borrowed while the server has memory to spare. Past that the request stops before it has changed
 * anything, waits for a turn of the size that it has found it needs, and runs again.
 *
 * <p>The asking methods are for whichever thread builds the response, and the others for the
 * connection's.
 */
public final class Allowance implements AutoCloseable {
  /** So much needs nobody's leave, and more is borrowed in steps of at least this size. */
  public static final int FREE_BYTES = 64 << 10;

  /** A value is on the heap so many times on its way from its row into a response. */
  public static final int COPIES = 3;

  private final ClientAccount memory;
  private final Set<Allowance> waiting;
  private @Nullable Turn turn;
  private long turnBytes;
  private long borrowedBytes;

  /** What the last run wanted and did not have, or 0. */
  private long wantedBytes;

  /**
   * @param waiting it is in this set while it waits for a turn
   */
  public Allowance(ClientAccount memory, Set<Allowance> waiting) {
    this.memory = memory;
    this.waiting = waiting;
  }

  /** Asks whether the response may take so much in all. It can do without. */
  public boolean covers(long bytes) {
    long lacking = bytes - turnBytes - borrowedBytes;
    if (lacking < FREE_BYTES) {
      return true;
    }
    boolean lent = memory.tryBorrow(lacking);
    borrowedBytes += lent ? lacking : 0;
    return lent;
  }

  /**
   * Asks for what it cannot do without. If not, the run must end with nothing changed, and its
   * result is not used.
   *
   * @param likelyBytes what the whole run is expected to take, which is no less
   */
  public boolean admits(long bytes, long likelyBytes) {
    wantedBytes = covers(bytes) ? 0 : likelyBytes;
    return wantedBytes == 0;
  }

  /** Starts the run again for as long as it was not {@linkplain #admits admitted}. */
  public <T> CompletableFuture<T> repeat(Supplier<CompletableFuture<T>> run) {
    return run.get()
        .thenCompose(
            result ->
                wantedBytes == 0
                    ? CompletableFuture.completedFuture(result)
                    : awaitTurn().thenCompose(granted -> repeat(run)));
  }

  /** Fails the request, if it is waiting for a turn. */
  public void cancel() {
    if (turn != null) {
      turn.refuse(ExecutionError.INTERRUPTED.error());
    }
  }

  /** Whether it has anything to give back. */
  public boolean holdsMemory() {
    return turn != null || borrowedBytes > 0;
  }

  @Override
  public void close() {
    memory.giveBack(borrowedBytes);
    borrowedBytes = 0;
    if (turn != null) {
      turn.close();
      turn = null;
    }
  }

  /** It waits holding nothing. A guess that was too low is at least doubled, so few runs do. */
  private CompletableFuture<Turn> awaitTurn() {
    close();
    turnBytes = Math.max(wantedBytes, 2 * turnBytes);
    wantedBytes = 0;
    turn = memory.askResultTurn(turnBytes, Math.min(turnBytes, Response.MAX_BYTES));
    waiting.add(this);
    return turn.granted().whenComplete((granted, failure) -> waiting.remove(this));
  }
}
