package io.rowlock.thinclient.dispatch;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Reply;

/** Some rows of a query, encoded as they are added: {@code n × (row), bool more}. */
public final class Page implements Reply {
  /** A page ends with the row that passes this size, even if the client asked for more rows. */
  private static final int FULL_BYTES = 4 << 20;

  private final WireWriter cells = new WireWriter(256);
  private final int capacity;
  private int rows;
  private boolean more = true;

  /** Fails unless the size is positive. */
  public Page(int capacity) {
    requireSize(capacity);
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
    return cells.size() >= FULL_BYTES ? 0 : capacity - rows;
  }

  public void addCell(DataObject cell) {
    if (cells.size() + (long) cell.size() > Reply.MAX_BYTES) {
      throw Refusal.failed(
          "A row does not fit a response, which may hold %d bytes", Reply.MAX_BYTES);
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
    out.writeInt(rows).writeBytes(cells.array(), 0, cells.size()).writeBoolean(more);
  }
}
