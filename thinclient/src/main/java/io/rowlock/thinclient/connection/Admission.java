package io.rowlock.thinclient.connection;

import io.rowlock.protocol.thin.Op;
import io.rowlock.thinclient.reply.Refusal;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * Bounds the requests of one connection that have started and not ended.
 *
 * <p>Past a first limit the connection stops reading, which slows a client that outruns the disk.
 * But those requests may all be waiting for a lock that only a later request can free, or their
 * client may be gone. So if none ends for a while it reads on, and past a second limit refuses.
 */
final class Admission {
  static final int PAUSE_REQUESTS = 4096;
  static final int MAX_REQUESTS = 32_768;

  private static final long PAUSE_BYTES = 16L << 20;
  private static final long MAX_BYTES = 128L << 20;
  private static final long STALL_MILLIS = 200;

  private final ScheduledExecutorService home;
  private final Runnable readOn;
  private int requests;
  private long bytes;
  private long ended;
  private boolean watching;
  private boolean stalled;

  Admission(ScheduledExecutorService home, Runnable readOn) {
    this.home = home;
    this.readOn = readOn;
  }

  /** If not, {@code readOn} is run after a while, unless a request ends first. */
  boolean mayRead() {
    if (stalled || (requests < PAUSE_REQUESTS && bytes < PAUSE_BYTES)) {
      return true;
    }
    if (!watching) {
      watching = true;
      long endedBefore = ended;
      var unused =
          home.schedule(
              () -> {
                watching = false;
                stalled = ended == endedBefore;
                readOn.run();
              },
              STALL_MILLIS,
              TimeUnit.MILLISECONDS);
    }
    return false;
  }

  /** What ends a wait is always let in. */
  void requireRoom(int opCode) {
    if ((requests >= MAX_REQUESTS || bytes >= MAX_BYTES)
        && opCode != Op.END_TRANSACTION.code()
        && opCode != Op.CLOSE_RESOURCE.code()
        && opCode != Op.HEARTBEAT.code()) {
      throw Refusal.failed(
          "Too many requests of this connection are waiting: the limit is %d, or %d bytes",
          MAX_REQUESTS, MAX_BYTES);
    }
  }

  void started(int frameBytes) {
    requests++;
    bytes += frameBytes;
  }

  void ended(int frameBytes) {
    requests--;
    bytes -= frameBytes;
    ended++;
    stalled = false;
  }
}
