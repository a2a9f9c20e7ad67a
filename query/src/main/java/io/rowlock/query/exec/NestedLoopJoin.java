package io.rowlock.query.exec;

/** For each left row, the rows of the right input, which is opened anew and sees that row. */
public final class NestedLoopJoin extends SingleInputOperator {
  private final RowSource right;
  private final JoinKind kind;
  private final int[] rightSlots;
  private boolean rightIsOpen;
  private boolean matched;

  public NestedLoopJoin(
      Execution execution, RowSource left, RowSource right, JoinKind kind, int[] rightSlots) {
    super(execution, left);
    this.right = right;
    this.kind = kind;
    this.rightSlots = rightSlots;
  }

  @Override
  public boolean next() {
    while (true) {
      if (!rightIsOpen) {
        if (!input.next()) {
          return false;
        }
        right.open();
        rightIsOpen = true;
        matched = false;
      }
      boolean found = right.next();
      matched |= found;
      if (!found || kind.stopsAtFirst()) {
        closeRight();
      }
      if (!matched && kind.pads()) {
        execution.clear(rightSlots);
        return true;
      }
      if (found && kind != JoinKind.ANTI) {
        return true;
      }
    }
  }

  @Override
  public void close() {
    closeRight();
    input.close();
  }

  private void closeRight() {
    if (rightIsOpen) {
      right.close();
      rightIsOpen = false;
    }
  }
}
