package io.rowlock.query.plan;

import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Parameter;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.function.Functions;
import io.rowlock.sql.value.SqlType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An expression with its names resolved, and what the optimizer wants to know about it. It equals
 * only itself; see {@link #isLike}.
 *
 * @param slots those that it reads, but for those of its own subqueries; never changed
 * @param operator the function that makes it from its operands; empty if it has none
 * @param test if it is a condition of its own that tests a subquery, and may become a join
 */
public record Bound(
    Expr expr,
    BitSet slots,
    Stability stability,
    String operator,
    List<Bound> operands,
    @Nullable SubqueryTest test,
    long weight,
    int depth) {
  public static final String CAST = "cast";

  private static final int BYTES_PER_PART = 64;
  private static final BitSet NO_SLOTS = new BitSet();

  /**
   * Views and aliases let a short statement stand for a tree that is far deeper, or exponentially
   * larger, than the parser allows. These bound the stack and the time that a row can cost.
   */
  private static final int MAX_DEPTH = 1000;

  private static final long MAX_WEIGHT = 10_000_000;

  /** What an expression's value depends on, from the least up. */
  public enum Stability {
    /** Its slots and the statement's start. Any thread can evaluate it. */
    PURE,
    /** Tables too, through a subquery. */
    STATEMENT,
    /** Each evaluation may differ, or has an effect. */
    VOLATILE
  }

  public Bound {
    if (depth > MAX_DEPTH || weight > MAX_WEIGHT) {
      throw PlanError.TOO_DEEP.error(
          "with its views and aliases spelt out, an expression is over "
              + MAX_DEPTH
              + " deep or has over "
              + MAX_WEIGHT
              + " parts");
    }
  }

  public static Bound of(Constant constant) {
    return leaf(constant, NO_SLOTS, Stability.PURE);
  }

  public static Bound of(Parameter parameter) {
    return leaf(parameter, NO_SLOTS, Stability.PURE);
  }

  public static Bound of(Slot slot) {
    BitSet slots = new BitSet(slot.index() + 1);
    slots.set(slot.index());
    return leaf(slot, slots, Stability.PURE);
  }

  public static Bound leaf(Expr expr, BitSet slots, Stability stability) {
    return new Bound(expr, slots, stability, "", List.of(), null, 1, 1);
  }

  public static Bound call(Expr expr, String operator, List<Bound> operands, Stability own) {
    BitSet slots = NO_SLOTS;
    Stability stability = own;
    long weight = 1;
    int depth = 0;
    for (Bound operand : operands) {
      if (slots.isEmpty()) {
        slots = operand.slots;
      } else if (!operand.slots.isEmpty()) {
        slots = (BitSet) slots.clone();
        slots.or(operand.slots);
      }
      stability = operand.stability.compareTo(stability) > 0 ? operand.stability : stability;
      weight += operand.weight;
      depth = Math.max(depth, operand.depth);
    }
    Expr quick =
        operator.equals("or") && stability == Stability.PURE
            ? Alternatives.keyed(expr, operands)
            : expr;
    return new Bound(quick, slots, stability, operator, operands, null, weight, depth + 1);
  }

  /** A call of a built-in operator. */
  public static Bound apply(String operator, List<Bound> operands) {
    return call(
        Functions.call(operator, exprs(operands)).orElseThrow(),
        operator,
        operands,
        Stability.PURE);
  }

  public static List<Expr> exprs(List<Bound> bounds) {
    List<Expr> exprs = new ArrayList<>(bounds.size());
    bounds.forEach(bound -> exprs.add(bound.expr));
    return exprs;
  }

  public static BitSet slotsOf(List<Bound> bounds) {
    BitSet all = new BitSet();
    bounds.forEach(bound -> all.or(bound.slots));
    return all;
  }

  public Bound withTest(SubqueryTest meaning) {
    return new Bound(expr, slots, stability, operator, operands, meaning, weight, depth);
  }

  public static Bound apply(String operator, Bound... operands) {
    return apply(operator, List.of(operands));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(this);
  }

  public boolean isPure() {
    return stability == Stability.PURE;
  }

  /** An estimate of the heap that these keep alive, their constants included. */
  public static long heapBytesOf(List<Bound> bounds) {
    long bytes = 0;
    for (Bound bound : bounds) {
      bytes +=
          BYTES_PER_PART
              + (bound.expr instanceof Constant constant
                  ? constant.value().heapBytes()
                  : heapBytesOf(bound.operands));
    }
    return bytes;
  }

  public SqlType type() {
    return expr.type();
  }

  /** The slot that it is, or -1. */
  public int slot() {
    return expr instanceof Slot slot ? slot.index() : -1;
  }

  public boolean isConstant() {
    return slots.isEmpty() && stability == Stability.PURE;
  }

  public boolean isVolatile() {
    return stability == Stability.VOLATILE;
  }

  public boolean reads(BitSet others) {
    return slots.intersects(others);
  }

  public boolean readsOnly(BitSet allowed) {
    for (int slot = slots.nextSetBit(0); slot >= 0; slot = slots.nextSetBit(slot + 1)) {
      if (!allowed.get(slot)) {
        return false;
      }
    }
    return true;
  }

  /** The conditions that it is the AND of. */
  public List<Bound> conjuncts() {
    return operator.equals("and")
        ? operands.stream().flatMap(operand -> operand.conjuncts().stream()).toList()
        : List.of(this);
  }

  /** Whether the two are spelt alike, and so have the same value. */
  @SuppressWarnings("ReferenceEquality") // A subquery is like nothing but itself.
  public boolean isLike(Bound other) {
    if (expr == other.expr || (slot() >= 0 && slot() == other.slot())) {
      return true;
    }
    if (expr instanceof Constant constant) {
      return constant.equals(other.expr);
    }
    return !operator.isEmpty()
        && operator.equals(other.operator)
        && type().equals(other.type())
        && operands.size() == other.operands.size()
        && IntStream.range(0, operands.size())
            .allMatch(i -> operands.get(i).isLike(other.operands.get(i)));
  }
}
