package io.rowlock.thinclient.dispatch;

import io.rowlock.engine.memory.MemoryAccount;
import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.query.result.Rows;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;

/** Some rows of a query, encoded as they are added: {@code n × (row), bool more}. */
public final class ResultPage implements Response {
  /** A page ends with the row that passes this size, even if the client asked for more rows. */
  private static final int FULL_BYTES = 4 << 20;

  /** The same while memory for results is scarce. */
  private static final int SMALL_BYTES = 32 << 10;

  private final WireWriter cells = new WireWriter(256);
  private final int capacity;
  private final MemoryAccount account;
  private final Reservation memory;

  private int rows;
  private boolean more = true;

  /** Fails unless the size is positive. */
  ResultPage(int capacity, MemoryAccount account) {
    requireSize(capacity);
    this.account = account;
    this.memory = account.open(MemoryUse.RESULT);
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
    boolean full =
        cells.size() >= FULL_BYTES
            || (cells.size() >= SMALL_BYTES && account.isScarce(MemoryUse.RESULT));
    return full ? 0 : capacity - rows;
  }

  /** Once it is filled it is sent at once, and then counts as a backlog. */
  void releaseMemory() {
    memory.close();
  }

  public void addCell(DataObject cell) {
    if (cells.size() + (long) cell.size() > Response.MAX_BYTES) {
      throw Refusal.failed(
          "A row does not fit a response, which may hold %d bytes", Response.MAX_BYTES);
    }
    memory.resize(cells.size() + (long) Rows.COPIES * cell.size());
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
