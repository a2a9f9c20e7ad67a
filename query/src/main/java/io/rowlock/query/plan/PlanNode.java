package io.rowlock.query.plan;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.RowSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One step of a plan. It is immutable, and makes a new operator for each run. */
public record PlanNode(
    Operator operator, List<PlanNode> inputs, Estimate estimate, Description description) {
  /** Makes the step's operator. */
  @FunctionalInterface
  public interface Operator {
    /**
     * @param input makes that of the input with the given place. It is asked once for each at most
     */
    RowSource make(Execution execution, IntFunction<RowSource> input);
  }

  /**
   * How EXPLAIN shows a step.
   *
   * @param text null if it does not
   * @param remark what the tabular form says of the first table below it, or empty
   * @param access how it reads a table, if it does
   */
  public record Description(
      @Nullable Function<BoundText, String> text, String remark, @Nullable Access access) {
    public static final Description NONE = new Description(null, "", null);

    public static Description of(Function<BoundText, String> text, String remark) {
      return new Description(text, remark, null);
    }
  }

  /**
   * A read of one table.
   *
   * @param type MySQL's word for it, such as {@code ref} or {@code ALL}
   * @param index null if it reads all rows in no order that matters
   * @param keyed the conditions that choose what it reads
   * @param tested the other conditions
   * @param entries how many rows it expects to read at each opening
   * @param indexable whether any index could have narrowed it, or given its order
   * @param obvious whether no other way could be much better, whatever the table holds
   */
  public record Access(
      String table,
      String type,
      @Nullable String index,
      List<Bound> keyed,
      List<Bound> tested,
      double entries,
      boolean indexable,
      boolean obvious) {
    /** Whether it finds its rows by values of other rows. */
    public boolean isLookup() {
      return ShortLists.any(
          keyed,
          condition ->
              ShortLists.filter(condition.operands(), operand -> !operand.slots().isEmpty()).size()
                  > 1);
    }
  }

  /** This and all below it. One that several steps share is there once. */
  public List<PlanNode> all() {
    List<PlanNode> all = new ArrayList<>(List.of(this));
    Set<PlanNode> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int i = 0; i < all.size(); i++) {
      all.get(i).inputs.stream().filter(seen::add).forEach(all::add);
    }
    return all;
  }
}
