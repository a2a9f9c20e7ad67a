package io.rowlock.query.exec;

/** LIMIT and OFFSET. */
public final class Slice extends SingleInputOperator {
  private final RowLimit rowLimit;
  private long read;

  public Slice(Execution execution, RowSource input, RowLimit rowLimit) {
    super(execution, input);
    this.rowLimit = rowLimit;
  }

  @Override
  public void open() {
    read = 0;
    if (rowLimit.count() > 0) {
      input.open();
    }
  }

  @Override
  public boolean next() {
    while (rowLimit.count() > 0 && read < rowLimit.end() && input.next()) {
      if (++read > rowLimit.offset()) {
        return true;
      }
    }
    return false;
  }
}
