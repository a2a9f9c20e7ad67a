package io.rowlock.query.exec;

/** LIMIT and OFFSET. */
public final class Slice extends Stage {
  private final Window window;
  private long read;

  private Slice(Execution execution, RowSource input, Window window) {
    super(execution, input);
    this.window = window;
  }

  public static RowSource of(Execution execution, RowSource input, Window window) {
    return window.equals(Window.ALL) ? input : new Slice(execution, input, window);
  }

  @Override
  public void open() {
    read = 0;
    if (window.count() > 0) {
      input.open();
    }
  }

  @Override
  public boolean next() {
    while (window.count() > 0 && read < window.end() && input.next()) {
      if (++read > window.offset()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public PlanNode describe() {
    return PlanNode.of("Limit: " + window, "", input);
  }
}
