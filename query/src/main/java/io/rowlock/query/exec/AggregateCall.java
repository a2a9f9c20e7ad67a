package io.rowlock.query.exec;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.spill.Sorter;
import io.rowlock.sql.codec.KeyWriter;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.Accumulator;
import io.rowlock.sql.function.Aggregate;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One aggregate of a query block, whose result goes into a slot.
 *
 * @param order the order in which it wants its rows, or null for any
 */
public record AggregateCall(
    Aggregate function, List<Expr> arguments, boolean distinct, @Nullable SortKey order, int slot) {
  private static final int SEEN_BYTES = 96;

  /** The aggregate's state for one group. */
  final class Progress {
    private final Execution execution;
    private final Accumulator accumulator = function.start();

    /**
     * Holds the rows back if they must be distinct or ordered: the arguments, then the sort key.
     */
    private @Nullable Sorter held;

    /**
     * The distinct arguments that have been added, until memory ran out. Null for an aggregate
     * whose result would show in which order they came.
     */
    private final @Nullable Set<RowKey> seen;

    private long seenBytes;

    Progress(Execution execution) {
      this.execution = execution;
      seen =
          distinct && order == null && function.type().kind().isNumeric() ? new HashSet<>() : null;
      held =
          seen == null && (distinct || order != null) ? execution.newSorter(Long.MAX_VALUE) : null;
    }

    void addCurrentRow() {
      Value[] values = execution.evaluate(arguments);
      byte[] identity = distinct ? identity(values) : null;
      if (seen != null && seen.contains(new RowKey(requireNonNull(identity)))) {
        return;
      }
      if (held == null) {
        accumulator.add(values, execution);
        if (identity != null) {
          remember(identity);
        }
        return;
      }

      byte[] place = order == null ? new byte[0] : order.of(execution);
      Value[] row = Arrays.copyOf(values, values.length + 1);
      row[values.length] = Value.of(place);
      held.add(identity != null ? identity : place, row);
    }

    private void remember(byte[] identity) {
      requireNonNull(seen).add(new RowKey(identity));
      seenBytes += SEEN_BYTES + identity.length;
      // It leaves half of the memory to the sort that takes over.
      if (!execution.memory().add(SEEN_BYTES + identity.length)
          || seenBytes > execution.memory().limitBytes() / 2) {
        held = execution.newSorter(Long.MAX_VALUE);
      }
    }

    /** What its accumulator holds. Rows that are held back count themselves. */
    long retainedBytes() {
      return accumulator.retainedBytes();
    }

    boolean grows() {
      return distinct || held != null || retainedBytes() > 0;
    }

    Value finish() {
      execution.memory().remove(seenBytes);
      seenBytes = 0;

      if (held != null) {
        try (Sorter rows = distinct ? withoutDuplicates(held) : held) {
          rows.sorted()
              .forEachRemaining(
                  entry -> {
                    execution.checkpoint(1);
                    accumulator.add(Arrays.copyOf(entry.row(), arguments.size()), execution);
                    execution.reserve(retainedBytes());
                  });
        }
      }
      return accumulator.result(execution);
    }

    private Sorter withoutDuplicates(Sorter byIdentity) {
      Sorter byPlace = execution.newSorter(Long.MAX_VALUE);
      try (byIdentity) {
        byte[] last = null;
        for (Iterator<Sorter.Keyed> rows = byIdentity.sorted(); rows.hasNext(); ) {
          Sorter.Keyed entry = rows.next();
          if (!Arrays.equals(entry.key(), last)) {
            byPlace.add(entry.row()[arguments.size()].bytes(), entry.row());
            last = entry.key();
          }
        }
      }
      return byPlace;
    }

    private byte[] identity(Value[] values) {
      KeyWriter key = new KeyWriter();
      for (int i = 0; i < values.length; i++) {
        key.append(values[i], arguments.get(i).type(), false);
      }
      return key.toBytes();
    }
  }
}
