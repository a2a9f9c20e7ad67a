package io.rowlock.engine.thread;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Runs what must not be left undone: an undo, an unlock, an answer. */
public final class Cleanup {
  private static final int MAX_TRIES = 1000;
  private static final long PAUSE_NANOS = Duration.ofMillis(10).toNanos();

  private Cleanup() {}

  /**
   * A clean-up allocates next to nothing, but another thread may have taken the last byte of the
   * heap. That thread's statement is about to fail, so the clean-up is tried again.
   *
   * @param action can be repeated from the start, and captures nothing, so passing it is free
   */
  public static <T> void run(T subject, Consumer<T> action) {
    run(action, subject, Consumer::accept);
  }

  /** The same, for an action on two things. */
  public static <A, B> void run(A first, B second, BiConsumer<A, B> action) {
    for (int tries = 1; ; tries++) {
      try {
        action.accept(first, second);
        return;
      } catch (OutOfMemoryError full) {
        if (tries == MAX_TRIES) {
          throw full;
        }
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
  }
}
