package io.rowlock.query.exec;

import java.util.List;

/** The rows of each input in turn. All fill the same slots. */
public final class Concatenation implements RowSource {
  private final List<RowSource> inputs;
  private int current;

  public Concatenation(List<RowSource> inputs) {
    this.inputs = inputs;
  }

  @Override
  public void open() {
    current = 0;
    inputs.get(0).open();
  }

  @Override
  public boolean next() {
    while (!inputs.get(current).next()) {
      if (current == inputs.size() - 1) {
        return false;
      }
      inputs.get(current++).close();
      inputs.get(current).open();
    }
    return true;
  }

  @Override
  public void close() {
    inputs.get(current).close();
  }
}
