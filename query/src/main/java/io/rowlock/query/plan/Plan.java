package io.rowlock.query.plan;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.RowSource;
import java.util.SortedMap;
import java.util.function.BiFunction;

/**
 * A statement that is ready to run. It is immutable, so any number of threads may run it at once.
 *
 * @param subqueries by their numbers. Those that have become joins are missing
 * @param scansAll whether it reads some table whole, for want of an index
 */
public record Plan(
    BoundStatement statement,
    PlanNode root,
    SortedMap<Integer, PlanNode> subqueries,
    boolean scansAll) {
  /** Makes its operators for one run, and returns the topmost. */
  public RowSource open(Execution execution) {
    return open(execution, (node, operator) -> operator);
  }

  /**
   * @param wrapper may put another operator around that of each step
   */
  public RowSource open(Execution execution, BiFunction<PlanNode, RowSource, RowSource> wrapper) {
    execution.allocate(statement.slotCount());
    execution.setStrict(statement.strict());
    if (!subqueries.isEmpty()) {
      RowSource[] made = new RowSource[subqueries.lastKey() + 1];
      execution.setSubqueries(
          number -> {
            if (made[number] == null) {
              made[number] = make(requireNonNull(subqueries.get(number)), execution, wrapper);
            }
            return made[number];
          });
    }
    return make(root, execution, wrapper);
  }

  private static RowSource make(
      PlanNode node, Execution execution, BiFunction<PlanNode, RowSource, RowSource> wrapper) {
    return wrapper.apply(
        node,
        node.operator()
            .make(execution, place -> make(node.inputs().get(place), execution, wrapper)));
  }
}
