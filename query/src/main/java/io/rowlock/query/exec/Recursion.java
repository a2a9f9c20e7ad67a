package io.rowlock.query.exec;

import io.rowlock.query.spill.KeySet;
import io.rowlock.query.spill.RowBuffer;
import io.rowlock.sql.value.Value;
import java.util.Collections;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * A recursive common table, breadth first. Its step is run once for each row found so far, which it
 * reads from slots as a correlated subquery does. So the step looks rows up in an index, or in a
 * hash table that it builds only once.
 */
public final class Recursion implements RowSource {
  /**
   * @param slots those that the anchor and the step both fill
   * @param previousSlots those from which the step reads a row
   * @param identity of a row, if each may come only once
   * @param maxDepth how many generations the step may be run on
   */
  public record Shape(
      int[] slots, int[] previousSlots, @Nullable SortKey identity, long maxDepth) {}

  private final Execution execution;
  private final RowSource anchor;
  private final RowSource step;
  private final Shape shape;
  private final KeySet seen;
  private RowBuffer generation;
  private RowBuffer nextGeneration;
  private Iterator<Value[]> pending = Collections.emptyIterator();
  private @Nullable RowSource running;
  private long depth;

  public Recursion(Execution execution, RowSource anchor, RowSource step, Shape shape) {
    this.execution = execution;
    this.anchor = anchor;
    this.step = step;
    this.shape = shape;
    seen = new KeySet(execution.memory(), () -> execution.checkpoint(1));
    generation = new RowBuffer(execution.memory());
    nextGeneration = new RowBuffer(execution.memory());
  }

  @Override
  public void open() {
    nextGeneration = new RowBuffer(execution.memory());
    pending = Collections.emptyIterator();
    depth = 0;
    running = anchor;
    anchor.open();
  }

  @Override
  public boolean next() {
    while (running != null) {
      execution.checkpoint(1);
      if (!running.next()) {
        running.close();
        running = startStep();
      } else if (shape.identity == null || seen.add(shape.identity.of(execution))) {
        nextGeneration.add(execution.save(shape.slots));
        return true;
      }
    }
    return false;
  }

  @Override
  public void close() {
    if (running != null) {
      running.close();
      running = null;
    }
    generation.close();
    nextGeneration.close();
    seen.close();
  }

  /** Opens the step on the next row that it has not seen, if there is one. */
  private @Nullable RowSource startStep() {
    if (!pending.hasNext()) {
      if (nextGeneration.size() == 0) {
        return null;
      }
      if (++depth > shape.maxDepth) {
        throw ExecutionError.RECURSION_TOO_DEEP.error(depth);
      }
      generation.close();
      generation = nextGeneration;
      nextGeneration = new RowBuffer(execution.memory());
      pending = generation.iterator();
    }
    execution.restore(shape.previousSlots, pending.next());
    step.open();
    return step;
  }
}
