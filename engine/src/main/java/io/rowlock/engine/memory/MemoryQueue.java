package io.rowlock.engine.memory;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * The requests that wait for memory, first come first served. Guarded by the server's monitor.
 *
 * <p>Those that have begun go before those that have not, since they give memory back only by
 * ending. Small ones have a line of their own, since they draw on a margin that large ones cannot.
 */
final class MemoryQueue {
  private final Deque<MemoryWait> continuing = new ArrayDeque<>();
  private final Deque<MemoryWait> small = new ArrayDeque<>();
  private final Deque<MemoryWait> large = new ArrayDeque<>();
  private volatile int size;

  /** On any thread. */
  int size() {
    return size;
  }

  /** Whether a newcomer may have its memory now, if there is room. */
  boolean isOpenTo(MemoryWait wait) {
    Deque<MemoryWait> line = lineOf(wait);
    return wait.continuing() || (line.isEmpty() && (line == small || continuing.isEmpty()));
  }

  /**
   * @param first for the one that all others may be waiting for
   */
  void add(MemoryWait wait, boolean first) {
    if (first) {
      lineOf(wait).addFirst(wait);
    } else {
      lineOf(wait).addLast(wait);
    }
    wait.account().waits.add(wait);
    size = continuing.size() + small.size() + large.size();
  }

  /** False if it is no longer there. */
  boolean remove(MemoryWait wait) {
    boolean found = wait.account().waits.remove(wait) && lineOf(wait).remove(wait);
    size = continuing.size() + small.size() + large.size();
    return found;
  }

  /** Those that are next. */
  List<MemoryWait> heads() {
    return Stream.of(continuing.isEmpty() ? large : continuing, small)
        .filter(line -> !line.isEmpty())
        .map(Deque::getFirst)
        .toList();
  }

  private Deque<MemoryWait> lineOf(MemoryWait wait) {
    if (wait.size() <= ServerMemory.SMALL_BYTES) {
      return small;
    }
    return wait.continuing() ? continuing : large;
  }
}
