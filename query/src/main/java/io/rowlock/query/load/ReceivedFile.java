package io.rowlock.query.load;

import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.query.spill.RowBuffer;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.Iterator;

/**
 * A client's file, kept whole so that each attempt at the statement can read it from the start. It
 * takes the memory of a sort, and spills as one does. One thread at a time.
 */
public final class ReceivedFile implements AutoCloseable {
  /** So that reading it back takes little memory, whatever pieces it came in. */
  private static final int MAX_PIECE_BYTES = 64 * 1024;

  private final WorkSpace.Share memory;
  private final RowBuffer pieces;
  private final long limitBytes;
  private long bytes;

  public ReceivedFile(WorkSpace workSpace, MemoryAccount account) {
    memory = workSpace.newShare(account);
    pieces = new RowBuffer(memory);
    limitBytes = account.limits().transactionBytes();
  }

  /** It may write to the disk. */
  public void append(byte[] piece) {
    bytes += piece.length;
    if (bytes > limitBytes) {
      throw LoadError.FILE_TOO_LARGE.error(limitBytes);
    }
    for (int from = 0; from < piece.length; from += MAX_PIECE_BYTES) {
      int until = Math.min(piece.length, from + MAX_PIECE_BYTES);
      pieces.add(new Value[] {Value.of(Arrays.copyOfRange(piece, from, until))});
    }
  }

  @Override
  public void close() {
    pieces.close();
    memory.close();
  }

  Iterator<Value[]> pieces() {
    return pieces.iterator();
  }
}
