package io.rowlock.query.exec;

/** Gives the rows of one input at its first openings, and after that the same rows from another. */
public final class Handover implements RowSource {
  private final RowSource later;
  private RowSource current;
  private long openingsLeft;

  public Handover(RowSource first, long openings, RowSource later) {
    this.later = later;
    current = first;
    openingsLeft = openings;
  }

  @Override
  public void open() {
    if (openingsLeft-- == 0) {
      current = later;
    }
    current.open();
  }

  @Override
  public boolean next() {
    return current.next();
  }

  @Override
  public void close() {
    current.close();
  }
}
