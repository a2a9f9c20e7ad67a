package io.rowlock.xplugin.connection;

import io.rowlock.frontend.connection.Offload;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.Compression;
import io.rowlock.protocol.x.Frame;
import io.rowlock.protocol.x.FrameException;
import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.exec.Failures;
import io.rowlock.query.memory.ClientAccount;
import io.rowlock.query.memory.Footprint;
import io.rowlock.query.memory.Parcel;
import io.rowlock.query.memory.Turn;
import io.rowlock.sql.error.QueryException;
import io.rowlock.xplugin.error.FatalError;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Gets a connection's large frame its turn, and holds that until the frame has been answered. */
final class Admission {
  /**
   * A long string is on the heap at least so many times: in the frame, the message and the value.
   */
  private static final int COPIES = 3;

  /** That of a document is parsed once more. */
  private static final int DOCUMENT_COPIES = 5;

  /** The least heap for a protobuf field. */
  private static final int FIELD_BYTES = 32;

  /** The least heap for a value of a document. */
  private static final int VALUE_BYTES = 24;

  /** A smaller frame cannot have so many fields that they matter. */
  private static final int MIN_COUNTED_BYTES = 1 << 20;

  /** After these have been refused unread, the messages that follow still mean what they did. */
  private static final Set<ClientMessage> SELF_CONTAINED =
      EnumSet.of(
          ClientMessage.STMT_EXECUTE,
          ClientMessage.FIND,
          ClientMessage.INSERT,
          ClientMessage.UPDATE,
          ClientMessage.DELETE,
          ClientMessage.EXECUTE);

  private final ClientAccount memory;
  private final Offload offload;
  private @Nullable Parcel payload;
  private @Nullable Turn turn;
  private long heldBytes;

  Admission(ClientAccount memory, Offload offload) {
    this.memory = memory;
    this.offload = offload;
  }

  /** Takes over the frame, and gives it back once it may run. */
  CompletableFuture<Frame> admit(Inbox.Large frame, long maxFrameBytes) {
    Parcel parcel = frame.payload();
    payload = parcel;
    ClientMessage type = ClientMessage.withId(frame.type());
    return CompletableFuture.completedFuture(parcel)
        .thenCompose(same -> ask(type, parcel, maxFrameBytes).granted())
        .thenCompose(
            granted ->
                offload.compute(parcel.size(), () -> new Frame(frame.type(), load(type, parcel))))
        .exceptionally(
            failure -> {
              if (failure.getCause() instanceof FrameException malformed) {
                throw malformed;
              }
              QueryException error = Failures.explain(failure);
              throw type == null || SELF_CONTAINED.contains(type) ? error : new FatalError(error);
            });
  }

  /**
   * For a client that is behind with its reading. It may stay so for long, so its turn goes to the
   * next, and its statement counts as a backlog.
   */
  void makeWay() {
    if (turn != null && payload != null && turn.granted().isDone()) {
      turn.close();
      turn = null;
      heldBytes =
          ClientAccount.HEAP_WEIGHT
              * Math.min(payload.footprint().keptBytes(), 16L * payload.size());
      var unused = memory.hold(heldBytes);
    }
  }

  /** Fails a frame that is waiting for its turn. */
  void cancel() {
    if (turn != null) {
      turn.refuse(ExecutionError.INTERRUPTED.error());
    }
  }

  /** For when any frame has been answered or has failed. */
  void end() {
    if (payload != null) {
      payload.close();
      payload = null;
      memory.release(heldBytes);
      heldBytes = 0;
      if (turn != null) {
        turn.close();
        turn = null;
      }
    }
  }

  private Turn ask(@Nullable ClientMessage type, Parcel parcel, long maxFrameBytes) {
    if (type == ClientMessage.COMPRESSION) {
      long expanded = Compression.expandedSizeOf(parcel.head(), parcel.size());
      // One that claims too much is refused before it is expanded.
      long bytes = (long) COPIES * parcel.size() + Math.min(expanded, maxFrameBytes);
      turn = memory.askTurn(bytes, bytes);
    } else {
      turn = memory.askTurn(parcel.footprint().peakBytes(), leastBytes(type, parcel));
    }
    return turn;
  }

  private byte[] load(@Nullable ClientMessage type, Parcel parcel) {
    byte[] bytes = parcel.take();
    if (type != null && type != ClientMessage.COMPRESSION && bytes.length >= MIN_COUNTED_BYTES) {
      memory.requirePossible(
          leastBytes(type, parcel) + (long) FIELD_BYTES * type.countFields(bytes));
    }
    return bytes;
  }

  /** The documents of an insert are all parsed before the first is stored. */
  private static long leastBytes(@Nullable ClientMessage type, Parcel parcel) {
    if (type == ClientMessage.INSERT) {
      return (long) DOCUMENT_COPIES * parcel.size() + VALUE_BYTES * parcel.footprint().commas();
    }
    boolean mayWrite = type == ClientMessage.UPDATE || type == ClientMessage.EXECUTE;
    return (long) (mayWrite ? Footprint.WRITE_COPIES : COPIES) * parcel.size();
  }
}
