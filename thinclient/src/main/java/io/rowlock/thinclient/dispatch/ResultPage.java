package io.rowlock.thinclient.dispatch;

import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.query.memory.ClientAccount;
import io.rowlock.thinclient.reply.Allowance;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;

/** Some rows of a query, encoded as they are added: {@code n × (row), bool more}. */
public final class ResultPage implements Response {
  /** A page ends with the row that passes this size, even if the client asked for more rows. */
  private static final int FULL_BYTES = 4 << 20;

  /** A larger cell or row is not added without asking for its memory. */
  private static final int LARGE_BYTES = 2 * Allowance.FREE_BYTES;

  private final WireWriter cells = new WireWriter(256);
  private final int capacity;
  private final ThinSession client;
  private final Allowance allowance;

  /** What the large cells that its allowance does not cover add to the connection's backlog. */
  private long heldBytes;

  private int rows;
  private boolean more = true;

  /** Fails unless the size is positive. */
  ResultPage(int capacity, ThinSession client) {
    requireSize(capacity);
    this.client = client;
    this.allowance = client.newAllowance();
    this.capacity = capacity;
  }

  /** For a request that must not run if its answer cannot be given. */
  public static void requireSize(int capacity) {
    if (capacity <= 0) {
      throw Refusal.failed("The page size must be greater than 0, but is %d", capacity);
    }
  }

  public Allowance allowance() {
    return allowance;
  }

  /** How many more rows it takes. */
  public int room() {
    return rows == capacity || cells.size() >= FULL_BYTES || !allowance.covers(cells.size())
        ? 0
        : capacity - rows;
  }

  /**
   * Whether a stored row of this size may be read now. If an empty page says no, it must be filled
   * {@linkplain Allowance#repeat again}.
   */
  public boolean mayRead(int rowBytes) {
    if (rowBytes <= LARGE_BYTES) {
      return true;
    }
    long bytes = sizeWith(rowBytes);
    return rows == 0 ? allowance.admits(bytes, bytes) : room() > 0 && allowance.covers(bytes);
  }

  /** Once it is filled it is sent at once, and then counts as a backlog. */
  void repay() {
    client.responses().closeOnceSent(allowance);
    if (heldBytes > 0) {
      client.memory().release(heldBytes);
      heldBytes = 0;
    }
  }

  private long sizeWith(int addedBytes) {
    return cells.size() + (long) Allowance.COPIES * addedBytes;
  }

  public void addCell(DataObject cell) {
    if (cells.size() + (long) cell.size() > Response.MAX_BYTES) {
      throw Refusal.failed(
          "A row does not fit a response, which may hold %d bytes", Response.MAX_BYTES);
    }
    if (cell.size() > LARGE_BYTES && !allowance.covers(sizeWith(cell.size()))) {
      long counted = (long) ClientAccount.HEAP_WEIGHT * cell.size();
      client.memory().holdResult(counted);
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
