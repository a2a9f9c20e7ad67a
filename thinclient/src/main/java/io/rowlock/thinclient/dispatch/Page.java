package io.rowlock.thinclient.dispatch;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.query.memory.MemoryAccount;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Reply;

/** Some rows of a query, encoded as they are added: {@code n × (row), bool more}. */
public final class Page implements Reply {
  /** A page ends with the row that passes this size, even if the client asked for more rows. */
  private static final int FULL_BYTES = 4 << 20;

  /** Past this size it grows by as much again, and only while the server has memory to spare. */
  private static final int STEP_BYTES = 64 << 10;

  private final WireWriter cells = new WireWriter(256);
  private final int capacity;
  private final MemoryAccount memory;
  private long borrowedBytes;

  /** What its large cells add to the connection's backlog. */
  private long heldBytes;

  private int rows;
  private boolean more = true;

  /** Fails unless the size is positive. */
  Page(int capacity, MemoryAccount memory) {
    requireSize(capacity);
    this.memory = memory;
    this.capacity = capacity;
  }

  /** For a request that must not run if its answer cannot be given. */
  public static void requireSize(int capacity) {
    if (capacity <= 0) {
      throw Refusal.failed("The page size must be greater than 0, but is %d", capacity);
    }
  }

  /** How many more rows it takes. */
  public int room() {
    return rows == capacity || cells.size() >= FULL_BYTES || !mayGrow() ? 0 : capacity - rows;
  }

  /** Once it is filled it is sent at once, and then counts as a backlog. */
  void repay() {
    if (borrowedBytes > 0) {
      memory.giveBack(borrowedBytes);
      borrowedBytes = 0;
    }
    if (heldBytes > 0) {
      memory.release(heldBytes);
      heldBytes = 0;
    }
  }

  private boolean mayGrow() {
    long lacking = cells.size() - borrowedBytes;
    if (lacking < STEP_BYTES) {
      return true;
    }
    boolean lent = memory.tryBorrow(lacking);
    borrowedBytes += lent ? lacking : 0;
    return lent;
  }

  public void addCell(DataObject cell) {
    if (cells.size() + (long) cell.size() > Reply.MAX_BYTES) {
      throw Refusal.failed(
          "A row does not fit a response, which may hold %d bytes", Reply.MAX_BYTES);
    }
    if (cell.size() > 2 * STEP_BYTES) {
      long counted = (long) MemoryAccount.HEAP_WEIGHT * cell.size();
      memory.holdResult(counted);
      heldBytes += counted;
    }
    cells.writeObject(cell);
  }

  public void endRow() {
    rows++;
  }

  /** Says that no row follows it. */
  public void markLast() {
    more = false;
  }

  public boolean isLast() {
    return !more;
  }

  @Override
  public void writeTo(WireWriter out) {
    out.reserve(Integer.BYTES + cells.size() + 1)
        .writeInt(rows)
        .writeBytes(cells.array(), 0, cells.size())
        .writeBoolean(more);
  }
}
