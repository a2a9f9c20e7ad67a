package io.rowlock.query.memory;

import io.rowlock.sql.error.MemoryError;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lets large requests run, first come first served, while their footprints fit a limit. One that is
 * larger than the limit runs alone. Thread-safe.
 *
 * <p>A running request may wait for a lock whose holder has a request in this queue, and then
 * neither would ever end. So when the queue stands still behind a lock wait, a connection that
 * others wait for is let in over the limit, or else refused. Waits that the lock table does not
 * know end with a refusal too, later.
 */
final class Turnstile {
  static final Duration PATIENCE = Duration.ofSeconds(60);

  private static final Duration STANDSTILL = Duration.ofMillis(200);

  /** So many requests may be over the limit at once. */
  private static final int MAX_OVERDRAFTS = 2;

  final long limitBytes;

  private final long ceilingBytes;
  private final Supplier<LockWaits> lockWaits;
  private final LongSupplier nanoClock;
  private final Set<Turn> waiting = new LinkedHashSet<>();
  private final Set<Turn> running = new HashSet<>();
  private final Set<Turn> overdrafts = new HashSet<>();
  private long usedBytes;

  /** When the first of the queue became the first, by being let in or by finding it empty. */
  private long movedNanos;

  private LockWaits knownWaits = new LockWaits(Set.of(), Set.of());
  private long knownNanos;

  /**
   * @param ceilingBytes what the running requests cannot do without never passes this
   */
  Turnstile(
      long limitBytes, long ceilingBytes, Supplier<LockWaits> lockWaits, LongSupplier nanoClock) {
    this.limitBytes = limitBytes;
    this.ceilingBytes = ceilingBytes;
    this.lockWaits = lockWaits;
    this.nanoClock = nanoClock;
    this.knownNanos = nanoClock.getAsLong();
  }

  /** Whether it may run at once. */
  synchronized boolean enter(Turn turn) {

    if (waiting.isEmpty() && fits(turn)) {
      start(turn);
      return true;
    }
    if (waiting.isEmpty()) {
      movedNanos = nanoClock.getAsLong();
    }
    waiting.add(turn);
    return false;
  }

  synchronized void leave(Turn turn) {
    if (running.remove(turn)) {
      usedBytes -= turn.bytes;
      overdrafts.remove(turn);
    }
    waiting.remove(turn);
    admitInOrder();
  }

  /** Whether it goes on waiting. To be called on the turn's thread. */
  boolean review(Turn turn) {
    String refusal;
    synchronized (this) {
      if (!waiting.contains(turn)) {
        return false;
      }
      refusal = resolve(turn);
      if (refusal == null) {
        return waiting.contains(turn);
      }
    }
    turn.refuse(
        MemoryError.NO_ROOM.error(refusal + ". The request has not run, and can be sent again"));
    return false;
  }

  synchronized long usedBytes() {
    return usedBytes;
  }

  synchronized int waitingCount() {
    return waiting.size();
  }

  /** Lets it in out of order if that is due. Returns why it must be refused, if it must. */
  private @Nullable String resolve(Turn turn) {
    long now = nanoClock.getAsLong();
    if (now - movedNanos < STANDSTILL.toNanos()) {
      return null;
    }
    if (now - knownNanos >= STANDSTILL.toNanos()) {
      knownWaits = lockWaits.get();
      knownNanos = now;
    }
    if (running.stream().anyMatch(each -> knownWaits.waiting().contains(each.connectionId))) {
      if (fits(turn)) {
        admit(turn);
        return null;
      }
      if (knownWaits.blocking().contains(turn.connectionId)) {
        return overdraw(turn);
      }
    }
    return now - movedNanos < PATIENCE.toNanos()
        ? null
        : "other large requests have held the memory for " + PATIENCE.toSeconds() + " seconds";
  }

  private @Nullable String overdraw(Turn turn) {
    long least = turn.leastBytes + running.stream().mapToLong(each -> each.leastBytes).sum();
    if (overdrafts.size() < MAX_OVERDRAFTS && least <= ceilingBytes) {
      overdrafts.add(turn);
      admit(turn);
      return null;
    }
    // What waits for no lock will end by itself, and make room.
    return running.stream().allMatch(each -> knownWaits.waiting().contains(each.connectionId))
        ? "the large requests that hold it wait for locks"
        : null;
  }

  private void admitInOrder() {
    while (!waiting.isEmpty() && fits(waiting.iterator().next())) {
      admit(waiting.iterator().next());
      movedNanos = nanoClock.getAsLong();
    }
  }

  private boolean fits(Turn turn) {
    return usedBytes + turn.bytes <= limitBytes;
  }

  private void admit(Turn turn) {
    waiting.remove(turn);
    start(turn);
    turn.grant();
  }

  private void start(Turn turn) {
    running.add(turn);
    usedBytes += turn.bytes;
  }
}
