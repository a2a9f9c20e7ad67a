package io.rowlock.query.exec;

import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.lock.WaitPolicy;
import io.rowlock.query.table.Table;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * One mention of a table in a statement, and its slots: one a column, then the row's key and the
 * commit that wrote it. Those two are NULL in a row that an outer join has padded.
 */
public final class TableUse {
  /** How the rows that a statement returns are locked. */
  public record Locking(LockMode mode, WaitPolicy policy) {}

  private final Table table;
  private final String alias;
  private final int firstSlot;
  private @Nullable Locking locking;
  private boolean assumesTextIds;

  public TableUse(Table table, String alias, int firstSlot) {
    this.table = table;
    this.alias = alias;
    this.firstSlot = firstSlot;
  }

  public static int slotsFor(Table table) {
    return table.width() + 2;
  }

  public Table table() {
    return table;
  }

  public String alias() {
    return alias;
  }

  public int firstSlot() {
    return firstSlot;
  }

  public int keySlot() {
    return firstSlot + table.width();
  }

  public int commitSlot() {
    return keySlot() + 1;
  }

  /** Null if its rows are read from a snapshot. */
  public @Nullable Locking locking() {
    return locking;
  }

  /** Only while its statement is being bound. Plans are shared between threads afterwards. */
  public void lockRows(Locking locking) {
    this.locking = locking;
  }

  /** Whether the primary key is in the order of {@code $._id}. A plan that asks relies on it. */
  public boolean assumeTextIds() {
    assumesTextIds |= table.hasOnlyTextIds();
    return assumesTextIds;
  }

  /** Whether an id that is no string may have come since the plan was made. */
  public boolean isAssumptionBroken() {
    return assumesTextIds && !table.hasOnlyTextIds();
  }

  public BitSet slots() {
    BitSet slots = new BitSet();
    slots.set(firstSlot, commitSlot() + 1);
    return slots;
  }

  /** The columns whose slots are among these. */
  public BitSet columnsIn(BitSet slots) {
    return slots.get(firstSlot, keySlot());
  }
}
