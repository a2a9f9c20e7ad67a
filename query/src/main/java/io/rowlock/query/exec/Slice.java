package io.rowlock.query.exec;

/** LIMIT and OFFSET. */
public final class Slice extends SingleInputOperator {
  private final RowLimit rowLimit;
  private long read;

  private Slice(Execution execution, RowSource input, RowLimit rowLimit) {
    super(execution, input);
    this.rowLimit = rowLimit;
  }

  public static RowSource of(Execution execution, RowSource input, RowLimit rowLimit) {
    return rowLimit.equals(RowLimit.ALL) ? input : new Slice(execution, input, rowLimit);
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

  @Override
  public PlanNode describe() {
    return PlanNode.of("Limit: " + rowLimit, "", input);
  }
}
