package io.rowlock.query.plan;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.LockingRead;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.exec.Slice;
import io.rowlock.query.exec.Sort;
import io.rowlock.query.exec.SortKey;
import io.rowlock.query.exec.TableScan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The FROM and WHERE of a query or a write: finds its rows, orders them, and locks them. */
final class QueryBlock {
  private final Planning planning;
  private final JoinTree.Inner tree;
  private final List<JoinTree> leaves;

  QueryBlock(Planning planning, JoinTree from, List<Bound> where) {
    this.planning = planning;
    this.tree = OuterJoins.simplify(JoinTree.Inner.of(List.of(from), where));
    this.leaves = tree.leaves();
  }

  JoinTree.Inner tree() {
    return tree;
  }

  boolean isJoin() {
    return leaves.size() > 1;
  }

  /** Its one table, if it is just that. */
  JoinTree.@Nullable Stored soleTable() {
    return !isJoin() && leaves.get(0) instanceof JoinTree.Stored table ? table : null;
  }

  /** The slots that a row of the block must keep. Every expression must have been bound. */
  int[] carried() {
    return planning.carried(tree.slots());
  }

  /** Whether an index gives the first row in this order without a sort. */
  boolean canGive(List<OrderItem> order) {
    JoinTree.Stored table = soleTable();
    return table != null
        && new PathChooser(planning, table, tree.allConditions()).choose(order, true).inOrder();
  }

  /** Every expression must have been bound. */
  RowSource rows(List<OrderItem> wanted, RowLimit rowLimit) {
    Execution execution = planning.execution;
    List<OrderItem> order = ShortLists.filter(wanted, item -> !item.value().isConstant());
    JoinPlanner joins = new JoinPlanner(planning, tree, order, rowLimit);
    RowSource rows = joins.plan(tree, new ArrayList<>(), false);
    List<TableScan> locked = ShortLists.filter(joins.scans(), TableScan::locksRows);
    SortKey sort = joins.isInOrder() ? null : OrderItem.keyOf(order);
    if (sort != null) {
      // Any number of rows may be skipped, or turn out to have changed.
      rows =
          new Sort(
              execution, rows, sort, carried(), locked.isEmpty() ? rowLimit.end() : Long.MAX_VALUE);
    }
    if (locked.isEmpty()) {
      return Slice.of(execution, rows, rowLimit);
    }
    boolean matters =
        (!order.isEmpty() || !rowLimit.equals(RowLimit.ALL))
            && !ShortLists.any(order, item -> item.value().isVolatile());
    return new LockingRead(
        execution,
        rows,
        locked,
        isJoin() ? null : locked.get(0),
        new LockingRead.Order(matters, sort, joins.leader()),
        rowLimit,
        planning.context.rules().locksAllReads(),
        carried());
  }
}
