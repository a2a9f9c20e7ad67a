package io.rowlock.query.exec;

import io.rowlock.query.spill.Sorter;
import io.rowlock.query.spill.WorkSpace;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * EXCEPT and INTERSECT: the rows of the first input, as far as each further input lacks them or has
 * them too. All inputs fill the same slots.
 *
 * <p>The first input's rows are counted in a hash table until memory runs out. Other rows of any
 * input are then sorted, on disk if need be, and counted one run of equal rows at a time.
 */
public final class SetMatching implements RowSource {
  private static final int TALLY_BYTES = 160;

  private final Execution execution;
  private final List<RowSource> inputs;
  private final SortKey key;
  private final int[] slots;
  private final boolean intersects;
  private final boolean distinct;
  private final Map<RowKey, Tally> tallies = new LinkedHashMap<>();
  private long bytes;

  /** Its rows end with the number of their input. */
  private @Nullable Sorter overflow;

  private Iterator<Tally> hashed = Collections.emptyIterator();
  private Iterator<Sorter.Keyed> sorted = Collections.emptyIterator();
  private Sorter.@Nullable Keyed lookahead;
  private Value[] row = {};
  private long repeats;

  public SetMatching(
      Execution execution,
      List<RowSource> inputs,
      SortKey key,
      int[] slots,
      boolean intersects,
      boolean distinct) {
    this.execution = execution;
    this.inputs = inputs;
    this.key = key;
    this.slots = slots;
    this.intersects = intersects;
    this.distinct = distinct;
  }

  @Override
  public void open() {
    for (int number = 0; number < inputs.size(); number++) {
      RowSource input = inputs.get(number);
      for (input.open(); input.next(); ) {
        count(number);
      }
      input.close();
    }
    hashed = tallies.values().iterator();
    sorted = overflow == null ? Collections.emptyIterator() : overflow.sorted();
    lookahead = sorted.hasNext() ? sorted.next() : null;
    repeats = 0;
  }

  @Override
  public boolean next() {
    while (repeats == 0) {
      Tally tally = hashed.hasNext() ? hashed.next() : nextSorted();
      if (tally == null) {
        return false;
      }
      execution.checkpoint(1);
      row = tally.row;
      repeats = tally.survivors(inputs.size());
    }
    repeats--;
    execution.checkpoint(1);
    execution.restore(slots, row);
    return true;
  }

  @Override
  public void close() {
    execution.memory().remove(bytes);
    bytes = 0;
    tallies.clear();
    if (overflow != null) {
      overflow.close();
      overflow = null;
    }
  }

  private void count(int input) {
    byte[] identity = key.of(execution);
    Tally tally = tallies.get(new RowKey(identity));
    if (tally != null) {
      tally.add(input);
    } else if (overflow != null) {
      Value[] numbered = Arrays.copyOf(execution.save(slots), slots.length + 1);
      numbered[slots.length] = Value.of(input);
      overflow.add(identity, numbered);
    } else if (input == 0) {
      tally = new Tally(execution.save(slots));
      tally.add(input);
      tallies.put(new RowKey(identity), tally);
      long size = TALLY_BYTES + identity.length + WorkSpace.sizeOf(tally.row);
      bytes += size;
      if (!execution.memory().add(size)) {
        overflow = execution.newSorter(Long.MAX_VALUE);
      }
    }
  }

  private @Nullable Tally nextSorted() {
    Sorter.Keyed first = lookahead;
    if (first == null) {
      return null;
    }
    Tally tally = new Tally(first.row());
    while (lookahead != null && Arrays.equals(lookahead.key(), first.key())) {
      execution.checkpoint(1);
      tally.add((int) lookahead.row()[slots.length].toLong());
      lookahead = sorted.hasNext() ? sorted.next() : null;
    }
    return tally;
  }

  /** How often one row occurs. It is told of the inputs in their order. */
  private final class Tally {
    final Value[] row;
    private int input;
    private long inInput;
    private long survivors;

    Tally(Value[] row) {
      this.row = row;
    }

    void add(int from) {
      if (from != input) {
        survivors = survivors(from);
        input = from;
        inInput = 0;
      }
      inInput = distinct ? 1 : inInput + 1;
    }

    /** How many copies are left after so many inputs. */
    long survivors(int inputCount) {
      if (intersects && inputCount > input + 1) {
        return 0;
      }
      if (input == 0) {
        return inInput;
      }
      return intersects ? Math.min(survivors, inInput) : Math.max(0, survivors - inInput);
    }
  }
}
