package io.rowlock.query.bind;

import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.RowLimit;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.object.ObjectFunctions;
import io.rowlock.query.plan.Assumptions;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.query.plan.PlanContext;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.SlotMeanings;
import io.rowlock.query.plan.Subquery;
import io.rowlock.query.table.Tables;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the binders share while they bind one statement. */
final class Binding {
  /** Views are spelt out at each mention, so a short text can name very many tables. */
  private static final int MAX_TABLES = 2000;

  private static final int MAX_SLOTS = 200_000;

  /** Of expressions in all. It bounds the heap that a plan takes. */
  private static final int MAX_PARTS = 1_000_000;

  private static final int BYTES_PER_PART = 400;

  /** An expression has a bit for each slot before those that it reads. */
  private static final int SLOTS_PER_PART = 2048;

  private static final int PARTS_PER_WORK = 8;

  /** Of query blocks within each other, through views too. It bounds the stack. */
  private static final int MAX_NESTING = 64;

  /**
   * The query of a subquery or derived table.
   *
   * @param outputs with the names and sources that they have in the query
   */
  record Nested(Logical.Derived rows, List<BoundQuery.Output> outputs, Bound.Stability stability) {}

  final PlanContext context;
  final Execution execution;
  final Assumptions assumptions;
  final Catalog catalog;
  final Tables tables;
  final ObjectFunctions objectFunctions;
  final List<TableUse> uses = new ArrayList<>(2);
  final List<Subquery> subqueries = new ArrayList<>(0);
  final SlotMeanings meanings = new SlotMeanings(uses, new HashMap<>(0), new HashMap<>(0));
  final CommonTableMentions commonTables = new CommonTableMentions();

  /** How tables are locked that have no locking clause; null if they are not. */
  TableUse.@Nullable Locking implicitLocking;

  /** Whether an expression has an effect, so that its rows cannot be left for later. */
  boolean hasEffects;

  /** The slots that the innermost nested query, or else the statement, reads. */
  private BitSet read = new BitSet();

  private boolean sawVolatile;
  private boolean sawLockingClause;
  private int slots;
  private int sources;
  private int nesting;
  private int parts;
  private long constantBytes;

  /** The first slot of the innermost nested query. */
  private int firstOwnSlot;

  Binding(
      PlanContext context,
      Execution execution,
      Assumptions assumptions,
      Catalog catalog,
      Tables tables,
      ObjectFunctions objectFunctions) {
    this.context = context;
    this.execution = execution;
    this.assumptions = assumptions;
    this.slots = execution.frame().length;
    this.catalog = catalog;
    this.tables = tables;
    this.objectFunctions = objectFunctions;
  }

  /** Gives out a run of slots, and returns the first. */
  int allocate(int count) {
    execution.checkpoint(1 + count / 16);
    if (count > MAX_SLOTS - slots) {
      throw PlanError.TOO_MANY_COLUMNS.error();
    }
    slots += count;
    return slots - count;
  }

  int slotCount() {
    return slots;
  }

  /** Roughly what the statement's trees and its plan take. */
  long heapBytes() {
    return constantBytes + (long) BYTES_PER_PART * (parts + slots / 4 + 8 * sources);
  }

  int sourceCount() {
    return sources;
  }

  void countSources(int count) {
    sources += count;
    if (sources > MAX_TABLES) {
      throw PlanError.TOO_MANY_TABLES.error(MAX_TABLES, "a statement");
    }
  }

  void countPart() {
    int before = parts;
    parts += 1 + slots / SLOTS_PER_PART;
    if (parts > MAX_PARTS) {
      throw PlanError.TOO_DEEP.error(
          "with its views and common tables spelt out, it has over " + MAX_PARTS + " parts");
    }
    if (parts / PARTS_PER_WORK > before / PARTS_PER_WORK) {
      execution.checkpoint(parts / PARTS_PER_WORK - before / PARTS_PER_WORK);
    }
  }

  void countConstant(Value value) {
    constantBytes += value.heapBytes();
  }

  /** Whether there are some, and all belong to enclosing blocks. */
  boolean areOuter(BitSet some) {
    return !some.isEmpty() && some.length() <= firstOwnSlot;
  }

  void markRead(BitSet some) {
    read.or(some);
  }

  void markVolatile() {
    sawVolatile = true;
    assumptions.forOneUse();
  }

  void markLockingClause() {
    sawLockingClause = true;
  }

  /** Those of the slots that something reads. */
  BitSet readAmong(BitSet some) {
    BitSet both = (BitSet) some.clone();
    both.and(read);
    return both;
  }

  /**
   * The rows of a FROM and a WHERE in their order and within their limit, locked if need be.
   *
   * @param explicit whether the statement asks for locks on them
   */
  Logical arranged(Logical.Join rows, List<OrderItem> order, RowLimit limit, boolean explicit) {
    Logical sorted = Logical.Sort.of(rows, order);
    return explicit || implicitLocking != null
        ? new Logical.Lock(sorted, limit, explicit)
        : Logical.Limit.of(sorted, limit);
  }

  <T> T deeper(Supplier<T> work) {
    if (++nesting > MAX_NESTING) {
      throw PlanError.TOO_DEEP.error(
          "its queries and views are nested over " + MAX_NESTING + " deep");
    }
    T result = work.get();
    nesting--;
    return result;
  }

  Nested nested(Supplier<BoundQuery> binder) {
    BitSet enclosing = read;
    boolean volatileBefore = sawVolatile;
    boolean lockingBefore = sawLockingClause;
    int enclosingFirstSlot = firstOwnSlot;
    firstOwnSlot = slots;
    read = new BitSet();
    sawVolatile = false;
    sawLockingClause = false;

    BoundQuery query = deeper(binder);
    BitSet outerSlots = read.get(0, firstOwnSlot);
    Logical.Derived rows =
        new Logical.Derived(
            project(query.rows(), query.values()), outerSlots, !sawVolatile && !sawLockingClause);
    // One that stands alone is run once, whatever it calls.
    Bound.Stability stability =
        sawVolatile && !outerSlots.isEmpty() ? Bound.Stability.VOLATILE : Bound.Stability.STATEMENT;

    enclosing.or(outerSlots);
    read = enclosing;
    firstOwnSlot = enclosingFirstSlot;
    sawVolatile |= volatileBefore;
    sawLockingClause |= lockingBefore;
    return new Nested(rows, query.outputs(), stability);
  }

  /** Computes the values into new slots. */
  Logical.Project project(Logical input, List<Bound> values) {
    int first = allocate(values.size());
    for (int i = 0; i < values.size(); i++) {
      meanings.values().put(first + i, values.get(i));
    }
    return new Logical.Project(input, values, first);
  }
}
