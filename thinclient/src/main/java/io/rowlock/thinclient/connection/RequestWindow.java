package io.rowlock.thinclient.connection;

import io.netty.util.concurrent.EventExecutor;
import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.frontend.connection.Deadline;
import io.rowlock.frontend.connection.InputBuffer;
import io.rowlock.protocol.thin.Op;
import io.rowlock.thinclient.reply.Refusal;
import java.time.Duration;

/**
 * Bounds the requests of one connection that have started and not ended.
 *
 * <p>Past a first limit no more start, which slows a client that outruns the disk. But those
 * requests may all be waiting for a lock that only a later request can free, or their client may be
 * gone. So if none ends for a while more do start, and past a second limit they are refused.
 */
final class RequestWindow {
  private static final int PAUSE_REQUESTS = 4096;
  private static final int MAX_REQUESTS = 32_768;
  private static final long PAUSE_BYTES = 16L << 20;
  private static final long MAX_BYTES = 128L << 20;
  private static final Duration STALL_TIME = Duration.ofMillis(200);

  /** So many need no memory of the server's, and while that is scarce it pauses with them. */
  private static final int FEW_REQUESTS = 64;

  /** The heap of a request in progress, beside its frame. */
  private static final int REQUEST_BYTES = 1024;

  private final MemoryAccount account;
  private final Reservation backlog;
  private final Deadline stall;
  private final Runnable onOpen;
  private final long maxBytes;
  private int requests;
  private long heapBytes;
  private long bytes;
  private boolean stalled;

  /**
   * @param onOpen is run when it opens though no request has ended
   */
  RequestWindow(EventExecutor loop, MemoryAccount account, Runnable onOpen) {
    this.account = account;
    this.backlog = account.open(MemoryUse.BACKLOG);
    this.stall = new Deadline(loop);
    this.onOpen = onOpen;
    // Requests that wait for locks keep their memory, and one client must not hold it all so.
    this.maxBytes =
        Math.max(2 * PAUSE_BYTES, Math.min(account.limits().requestBytes() / 4, MAX_BYTES));
  }

  /** Whether another request may start. */
  boolean isOpen() {
    boolean few =
        requests < FEW_REQUESTS
            || (requests < PAUSE_REQUESTS && !account.isScarce(MemoryUse.BACKLOG));
    if (stalled || (few && bytes < PAUSE_BYTES)) {
      return true;
    }
    if (!stall.isSet()) {
      stall.set(
          STALL_TIME,
          () -> {
            stalled = true;
            onOpen.run();
          });
    }
    return false;
  }

  /** What ends a wait is always let in, and so is a heartbeat. */
  void requireRoom(int opCode) {
    if (!stalled
        || opCode == Op.END_TRANSACTION.code()
        || opCode == Op.CLOSE_RESOURCE.code()
        || opCode == Op.HEARTBEAT.code()) {
      return;
    }
    if (requests >= MAX_REQUESTS || bytes >= maxBytes) {
      throw Refusal.failed(
          "Too many requests of this connection are waiting: the limit is %d, or %d bytes",
          MAX_REQUESTS, maxBytes);
    }
    backlog.resize(countedBytes());
  }

  void started(int frameBytes) {
    requests++;
    bytes += frameBytes;
    heapBytes += heapOf(frameBytes);
    // While it is stalled, the next request asks for this memory and can be refused it.
    if (!stalled) {
      backlog.record(countedBytes());
    }
  }

  void ended(int frameBytes) {
    requests--;
    bytes -= frameBytes;
    heapBytes -= heapOf(frameBytes);
    backlog.record(countedBytes());
    stall.clear();
    stalled = false;
  }

  void close() {
    stall.close();
  }

  private long countedBytes() {
    return requests < FEW_REQUESTS ? 0 : heapBytes;
  }

  /** A large frame has a reservation of its own. */
  private static long heapOf(int frameBytes) {
    return REQUEST_BYTES + (frameBytes <= InputBuffer.SMALL_FRAME_BYTES ? 2L * frameBytes : 0);
  }
}
