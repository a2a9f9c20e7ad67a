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
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.value.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

  /** Of windows that are named or have an order of their own. It bounds the stack too. */
  private static final int MAX_WINDOWS = 127;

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

  /** The clauses whose subqueries are being bound, innermost first. */
  final Deque<Binder> enclosingClauses = new ArrayDeque<>(0);

  /** The blocks in which the arguments of an aggregate are being bound. */
  final Deque<Scope> insideAggregates = new ArrayDeque<>(0);

  /**
   * For the result of each aggregate that a subquery gave to an outer block, a slot of that block.
   */
  private final Map<Integer, Integer> outerAggregates = new HashMap<>(0);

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
  private int windows;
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

  void countWindow() {
    if (++windows > MAX_WINDOWS) {
      throw PlanError.TOO_DEEP.error("it has over " + MAX_WINDOWS + " windows");
    }
  }

  void warn(QueryException problem) {
    assumptions.forOneUse();
    execution.warn(Warning.of(problem));
  }

  boolean isNested() {
    return nesting > 0;
  }

  /** Runs the binder without marking what it reads. */
  <T> T unmarked(Supplier<T> binder) {
    BitSet marked = read;
    read = new BitSet();
    T result = binder.get();
    read = marked;
    return result;
  }

  /**
   * The clause of the enclosing block that the innermost of the slots belongs to, if it is in one.
   */
  @Nullable Binder clauseOwning(BitSet some) {
    int innermost = some.length() - 1;
    return innermost < 0 || innermost >= firstOwnSlot
        ? null
        : enclosingClauses.stream()
            .filter(clause -> clause.scope.slots().get(innermost))
            .findFirst()
            .orElse(null);
  }

  /** Notes that a subquery reads an aggregate of the block that has the other slot. */
  void markOuterAggregate(int result, int slotOfBlock) {
    outerAggregates.put(result, slotOfBlock);
    read.set(result);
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
    outerAggregates.forEach(
        (result, slotOfBlock) -> {
          if (read.get(result) && slotOfBlock < firstOwnSlot) {
            outerSlots.set(result);
          }
        });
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
