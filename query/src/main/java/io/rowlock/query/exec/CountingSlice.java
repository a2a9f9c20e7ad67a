package io.rowlock.query.exec;

/** A limit that reads on to the end of its input, and counts all rows for {@code FOUND_ROWS()}. */
public final class CountingSlice extends SingleInputOperator {
  private final RowLimit rowLimit;
  private long read;

  public CountingSlice(Execution execution, RowSource input, RowLimit rowLimit) {
    super(execution, input);
    this.rowLimit = rowLimit;
  }

  @Override
  public void open() {
    read = 0;
    input.open();
  }

  @Override
  public boolean next() {
    while (input.next()) {
      if (++read > rowLimit.offset() && read <= rowLimit.end()) {
        return true;
      }
      execution.foundRows().incrementAndGet();
    }
    return false;
  }
}
