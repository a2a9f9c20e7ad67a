package io.rowlock.query.exec;

/** An operator with one input, which it opens and closes with itself. */
abstract class Stage implements RowSource {
  final Execution execution;
  final RowSource input;

  Stage(Execution execution, RowSource input) {
    this.execution = execution;
    this.input = input;
  }

  @Override
  public void open() {
    input.open();
  }

  @Override
  public void close() {
    input.close();
  }
}
