package io.rowlock.tools;

import java.time.Duration;

/**
 * Tells on standard error how far a long piece of work has come: on a terminal in one line that is
 * rewritten, and elsewhere in a line now and then. Short work prints nothing. For one thread.
 */
public final class Progress implements AutoCloseable {
  private static final Duration ON_TERMINAL = Duration.ofMillis(500);
  private static final Duration ELSEWHERE = Duration.ofSeconds(5);
  private static final String ERASE_LINE = "\r\033[K";

  private final Host host;
  private final String activity;
  private final String noun;
  private final long total;
  private long lastNanos = System.nanoTime();
  private boolean onScreen;

  /**
   * @param total how many there are of what the noun names, or 0 if that is not known
   */
  public Progress(Host host, String activity, String noun, long total) {
    this.host = host;
    this.activity = activity;
    this.noun = noun;
    this.total = total;
  }

  public void reach(long done) {
    long now = System.nanoTime();
    if (now - lastNanos >= (host.interactive() ? ON_TERMINAL : ELSEWHERE).toNanos()) {
      lastNanos = now;
      String line =
          activity
              + ": "
              + Printable.count(done, noun)
              + (total > 0 ? " (" + 100 * done / total + "%)" : "");
      onScreen = host.interactive();
      host.err().print(onScreen ? ERASE_LINE + line : line + "\n");
    }
  }

  /** Takes the line off the screen, to make way for another. */
  public void erase() {
    if (onScreen) {
      onScreen = false;
      host.err().print(ERASE_LINE);
    }
  }

  @Override
  public void close() {
    erase();
  }
}
