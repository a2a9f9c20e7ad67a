package io.rowlock.query.exec;

import org.jspecify.annotations.Nullable;

/** For each left row, the rows of the right input, which is opened anew and sees that row. */
public final class NestedLoopJoin extends SingleInputOperator {
  private final RowSource right;
  private final int @Nullable [] paddedSlots;
  private boolean rightIsOpen;
  private boolean matched;

  /**
   * @param paddedSlots for an outer join, the right input's slots: they are NULL for a left row
   *     that has no partner
   */
  public NestedLoopJoin(
      Execution execution, RowSource left, RowSource right, int @Nullable [] paddedSlots) {
    super(execution, left);
    this.right = right;
    this.paddedSlots = paddedSlots;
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
      if (right.next()) {
        matched = true;
        return true;
      }
      closeRight();
      if (!matched && paddedSlots != null) {
        execution.clear(paddedSlots);
        return true;
      }
    }
  }

  @Override
  public void close() {
    closeRight();
    input.close();
  }

  @Override
  public PlanNode describe() {
    return PlanNode.of(paddedSlots == null ? "Inner join" : "Left join", "", input, right);
  }

  private void closeRight() {
    if (rightIsOpen) {
      right.close();
      rightIsOpen = false;
    }
  }
}
