package io.rowlock.query.plan;

import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.tx.View;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.Projection;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.modify.LazyWriter;
import io.rowlock.query.object.ObjectFunctions;
import io.rowlock.query.table.Tables;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the parts of the planner share while they plan one statement. */
final class Planning {
  /** Common tables and views are planned at each mention, so a short text can name very many. */
  private static final int MAX_TABLES = 2000;

  private static final int MAX_SLOTS = 200_000;

  /** Of expressions in all. It bounds the heap that a plan takes, at a few hundred bytes a part. */
  private static final int MAX_PARTS = 1_000_000;

  /** An expression has a bit for each slot before those that it reads. */
  private static final int SLOTS_PER_PART = 2048;

  private static final int PARTS_PER_WORK = 8;

  /** Of query blocks within each other, through views too. It bounds the stack. */
  private static final int MAX_NESTING = 64;

  /** The query of a subquery or derived table, and the slots of enclosing blocks that it reads. */
  record Nested(QueryPlan query, BitSet outerSlots, Bound.Stability stability) {}

  final PlanContext context;
  final Execution execution;
  final Assumptions assumptions;
  final Catalog catalog;
  final Tables tables;
  final ObjectFunctions objectFunctions;
  final List<TableUse> uses = new ArrayList<>(2);

  /** Those in expressions, for EXPLAIN. */
  final List<RowSource> subqueries = new ArrayList<>(0);

  /** How tables are locked that have no locking clause; null if they are not. */
  TableUse.@Nullable Locking implicitLocking;

  /** Whether an expression has an effect, so that its rows cannot be left for later. */
  boolean hasEffects;

  /** Whether some table is read whole, with no index. */
  boolean scansAll;

  /** The slots that the innermost nested query, or else the statement, reads. */
  private BitSet read = new BitSet();

  private @Nullable LazyWriter writing;
  private boolean sawVolatile;
  private int slots;
  private int sources;
  private int nesting;
  private int parts;

  /** The first slot of the innermost nested query. */
  private int firstOwnSlot;

  Planning(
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

  void countSource() {
    if (++sources > MAX_TABLES) {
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

  /** Whether the innermost nested query has read a row of an enclosing block so far. */
  boolean isCorrelated() {
    return read.previousSetBit(firstOwnSlot - 1) >= 0;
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

  /** Those of the slots that something reads. */
  BitSet readAmong(BitSet some) {
    BitSet both = (BitSet) some.clone();
    both.and(read);
    return both;
  }

  /** Of these slots, those that a row must keep through a sort or a buffer. */
  int[] carried(BitSet some) {
    BitSet kept = readAmong(some);
    for (TableUse use : uses) {
      if (use.locking() != null && some.get(use.keySlot())) {
        // Its guard and its place in a scan may need any column of an index.
        use.table()
            .secondaryIndexes()
            .forEach(
                index ->
                    index
                        .definition()
                        .parts()
                        .forEach(part -> kept.set(use.firstSlot() + part.column())));
        kept.set(use.keySlot(), use.commitSlot() + 1);
      }
    }
    int[] found = new int[kept.cardinality()];
    for (int i = 0, slot = -1; i < found.length; i++) {
      slot = kept.nextSetBit(slot + 1);
      found[i] = slot;
    }
    return found;
  }

  /**
   * Settles how the table's rows are locked, once its block's locking clauses have been applied.
   */
  TableUse.@Nullable Locking lockingOf(TableUse use) {
    if (use.locking() == null && implicitLocking != null) {
      use.lockRows(implicitLocking);
    }
    return use.locking();
  }

  /** For an estimate. Only the session's transaction can count the rows of a temporary table. */
  long rowCount(TreeId table) {
    if (!table.isTemporary() || !execution.isRunning()) {
      return tables.rowCount(table);
    }
    try (View view = execution.attempt().newest()) {
      return view.rowCount(table);
    }
  }

  LazyWriter writing() {
    if (writing == null) {
      writing = new LazyWriter(execution, tables, context.rules().foreignKeyChecks());
    }
    return writing;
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

  Nested nested(Supplier<QueryPlan> planner) {
    BitSet enclosing = read;
    boolean volatileBefore = sawVolatile;
    int enclosingFirstSlot = firstOwnSlot;
    firstOwnSlot = slots;
    read = new BitSet();
    sawVolatile = false;
    QueryPlan query = deeper(planner);
    BitSet outerSlots = read.get(0, firstOwnSlot);
    // One that stands alone is run once, whatever it calls.
    Bound.Stability stability =
        sawVolatile && !outerSlots.isEmpty() ? Bound.Stability.VOLATILE : Bound.Stability.STATEMENT;
    enclosing.or(outerSlots);
    read = enclosing;
    firstOwnSlot = enclosingFirstSlot;
    sawVolatile |= volatileBefore;
    return new Nested(query, outerSlots, stability);
  }

  /** Computes the values into new slots. */
  Projected project(RowSource input, List<Expr> values) {
    int first = allocate(values.size());
    List<Slot> columns =
        IntStream.range(0, values.size())
            .mapToObj(
                i ->
                    new Slot(
                        first + i,
                        values.get(i).type(),
                        values.get(i).nullable(),
                        values.get(i).coercibility()))
            .toList();
    return new Projected(new Projection(execution, input, values, first), columns);
  }

  /** Rows that are just these slots. */
  record Projected(RowSource rows, List<Slot> columns) {
    int[] slots() {
      return columns.stream().mapToInt(Slot::index).toArray();
    }
  }
}
