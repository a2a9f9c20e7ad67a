package io.rowlock.frontend.listen;

import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;
import org.slf4j.LoggerFactory;

/**
 * Holds the clients of all ports together to what the process's limit on open files leaves. The
 * store must always be able to open its next log file. Thread-safe.
 */
public final class SocketLimit {
  /** Kept for the store, temporary files and the JVM, along with a sixteenth of the limit. */
  private static final int RESERVED_FILES = 128;

  /** So many are always let in, and the system is not asked: asking would slow every start. */
  private static final int ALWAYS_ALLOWED = 16;

  private final LongSupplier maxOpenFiles;
  private long allowed = -1;
  private int open;
  private boolean warned;

  public SocketLimit() {
    this(SocketLimit::maxOpenFilesOfProcess);
  }

  SocketLimit(LongSupplier maxOpenFiles) {
    this.maxOpenFiles = maxOpenFiles;
  }

  /** Whether there is room for one more, which must then {@link #leave}. */
  synchronized boolean tryEnter() {
    if (open < ALWAYS_ALLOWED || open < allowed()) {
      open++;
      return true;
    }
    if (!warned) {
      warned = true;
      LoggerFactory.getLogger(SocketLimit.class)
          .warn(
              "Refusing clients while {} are connected: the limit on open files leaves no more. Raise ulimit -n",
              open);
    }
    return false;
  }

  synchronized void leave() {
    open--;
    // It warns again only once the crowd has gone.
    warned &= open > allowed / 2;
  }

  private long allowed() {
    if (allowed < 0) {
      long files = maxOpenFiles.getAsLong();
      allowed = Math.max(0, files - files / 16 - RESERVED_FILES);
    }
    return allowed;
  }

  private static long maxOpenFilesOfProcess() {
    long files =
        ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
            ? unix.getMaxFileDescriptorCount()
            : -1;
    return files < 0 ? Long.MAX_VALUE : files;
  }
}
