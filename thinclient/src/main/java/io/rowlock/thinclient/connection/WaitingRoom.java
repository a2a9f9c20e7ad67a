package io.rowlock.thinclient.connection;

import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.memory.Backlog;
import io.rowlock.query.memory.ClientAccount;
import io.rowlock.query.memory.Parcel;
import io.rowlock.query.memory.Turn;
import io.rowlock.thinclient.reply.RequestQueue;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Holds a connection's large requests until they have their turns, and behind each the requests
 * that must not overtake it: those of the same transaction, or if it has none, others that have
 * none. The rest go ahead, since one of them may be the commit that the turn is waiting for.
 */
final class WaitingRoom {
  /** Where requests go from here. */
  interface Door {
    /** Takes over the turn, unless it throws. */
    void start(byte[] frame, @Nullable Turn turn);

    void refuse(long requestId, Throwable reason);

    /** There is room again. */
    void readOn();
  }

  /** A long value is on the heap at least so many times on its way into a row. */
  private static final int COPIES = 5;

  private static final int MAX_REQUESTS = 4096;
  private static final long MAX_BYTES = 128L << 20;
  private static final int REQUEST_BYTES = 256;

  /**
   * The line of requests that are in no transaction, which no transaction's id can be taken for.
   */
  private static final long NO_TRANSACTION = Long.MAX_VALUE;

  /** For requests that nothing sent before them could be relied on to affect. */
  private static final long NO_LINE = Long.MIN_VALUE;

  private static final class Line {
    final RequestQueue order = new RequestQueue();
    int length;
  }

  private final ClientAccount memory;
  private final Backlog backlog;
  private final Door door;
  private final Map<Long, Line> lines = new HashMap<>();
  private final Set<Turn> awaited = new HashSet<>();
  private int requests;
  private long bytes;
  private long heapBytes;
  private boolean closed;

  WaitingRoom(ClientAccount memory, Door door) {
    this.memory = memory;
    this.backlog = new Backlog(memory);
    this.door = door;
  }

  boolean hasRoom() {
    return requests < MAX_REQUESTS && bytes < MAX_BYTES;
  }

  /**
   * False for a small request that may start at once.
   *
   * @param frame the whole frame, or the head of a large one
   */
  boolean takes(byte[] frame, @Nullable Parcel large) {
    if (large == null && lines.isEmpty()) {
      return false;
    }
    WireReader in = new WireReader(frame);
    Op op = Op.of(in.readShort());
    long requestId = in.readLong();
    long key = lineOf(op, in, large != null);
    if (large == null && !lines.containsKey(key)) {
      return false;
    }
    Line line = lines.computeIfAbsent(key, fresh -> new Line());
    line.length++;
    int size = large == null ? frame.length : large.size();
    count(1, size, frame.length);
    var unused =
        line.order
            .add(
                () ->
                    large == null
                        ? CompletableFuture.completedFuture(start(frame, null))
                        : startInTurn(large))
            .whenComplete(
                (started, failure) -> {
                  if (large != null) {
                    large.close();
                  }
                  if (--line.length == 0) {
                    lines.remove(key);
                  }
                  count(-1, size, frame.length);
                  if (failure != null) {
                    door.refuse(requestId, failure);
                  }

                  door.readOn();
                });
    return true;
  }

  /** Fails the requests that are waiting for their turns. */
  void cancel() {
    List.copyOf(awaited).forEach(turn -> turn.refuse(ExecutionError.INTERRUPTED.error()));
  }

  void close() {
    closed = true;
    cancel();
  }

  private CompletableFuture<Boolean> startInTurn(Parcel large) {
    requireOpen();
    Turn turn = memory.askTurn(large.footprint().peakBytes(), (long) COPIES * large.size());
    awaited.add(turn);
    return turn.granted()
        .thenApply(granted -> start(large.take(), turn))
        .whenComplete(
            (started, failure) -> {
              awaited.remove(turn);
              if (failure != null) {
                turn.close();
              }
            });
  }

  private boolean start(byte[] frame, @Nullable Turn turn) {
    requireOpen();
    door.start(frame, turn);
    return true;
  }

  private void requireOpen() {
    if (closed) {
      throw ExecutionError.INTERRUPTED.error();
    }
  }

  private void count(int sign, int size, int onHeap) {
    requests += sign;
    bytes += (long) sign * size;
    heapBytes += (long) sign * (REQUEST_BYTES + onHeap);
    var unused = backlog.set(heapBytes);
  }

  private static long lineOf(@Nullable Op op, WireReader in, boolean large) {
    if (op == Op.END_TRANSACTION) {
      return in.readInt();
    }
    boolean reads =
        op == Op.GET || op == Op.GET_ALL || op == Op.CONTAINS_KEY || op == Op.CONTAINS_KEYS;
    Integer transactionId =
        op != null && op.mayJoinTransaction() ? CacheHeader.read(in).transactionId() : null;
    if (transactionId != null) {
      return transactionId;
    }
    return !large && (reads || op == Op.START_TRANSACTION || op == Op.HEARTBEAT)
        ? NO_LINE
        : NO_TRANSACTION;
  }
}
