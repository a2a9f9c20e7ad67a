package io.rowlock.thinclient.connection;

import io.rowlock.protocol.thin.Op;
import io.rowlock.query.memory.Backlog;
import io.rowlock.query.memory.ClientAccount;
import io.rowlock.query.memory.ClientMemory;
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
final class RequestWindow {
  private static final int PAUSE_REQUESTS = 4096;
  private static final int MAX_REQUESTS = 32_768;

  private static final long PAUSE_BYTES = 16L << 20;
  private static final long MAX_BYTES = 128L << 20;
  private static final long STALL_MILLIS = 200;

  /** While memory is short, the connection stops reading with so many. */
  private static final int FEW_REQUESTS = 64;

  /** The heap of a request in progress, beside its frame. */
  private static final int REQUEST_BYTES = 1024;

  /** So much is not counted as a backlog. */
  private static final long FREE_BYTES = 128 << 10;

  private final ScheduledExecutorService home;
  private final Runnable readOn;
  private final ClientAccount memory;
  private final Backlog backlog;
  private int requests;
  private long heapBytes;
  private long bytes;
  private long ended;
  private boolean watching;
  private boolean stalled;

  RequestWindow(ScheduledExecutorService home, ClientAccount memory, Runnable readOn) {
    this.memory = memory;
    this.backlog = new Backlog(memory);
    this.home = home;
    this.readOn = readOn;
  }

  /** If not, {@code readOn} is run after a while, unless a request ends first. */
  boolean mayRead() {
    boolean few = requests < FEW_REQUESTS || (requests < PAUSE_REQUESTS && !memory.isTight());
    if (stalled || (few && bytes < PAUSE_BYTES)) {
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

  /** What ends a wait is always let in, and so is a heartbeat. */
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
    count(heapOf(frameBytes));
  }

  void ended(int frameBytes) {
    requests--;
    bytes -= frameBytes;
    count(-heapOf(frameBytes));
    ended++;
    stalled = false;
  }

  /** A large frame has its turn to answer for it. */
  private static long heapOf(int frameBytes) {
    return REQUEST_BYTES + (frameBytes <= ClientMemory.SMALL_FRAME_BYTES ? 2L * frameBytes : 0);
  }

  private void count(long change) {
    heapBytes += change;
    var unused = backlog.set(Math.max(0, heapBytes - FREE_BYTES));
  }
}
