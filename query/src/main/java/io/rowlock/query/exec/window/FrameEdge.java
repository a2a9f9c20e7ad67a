package io.rowlock.query.exec.window;

import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/**
 * One end of a frame, which lies between two rows. It never moves back as the current row moves on.
 * Immutable.
 */
public abstract class FrameEdge {
  public static final FrameEdge PARTITION_START = at(partition -> () -> 0);
  public static final FrameEdge PARTITION_END = at(partition -> partition::size);
  public static final FrameEdge BEFORE_PEERS = peers(false);
  public static final FrameEdge AFTER_PEERS = peers(true);

  FrameEdge() {}

  /** Tells, for the partition's current row, how many of its rows come before the edge. */
  abstract LongSupplier in(Partition partition);

  /** How many rows after the start of the current one it lies, if that is fixed. */
  OptionalLong rowsAhead() {
    return OptionalLong.empty();
  }

  /** The edge so many rows after the start of the current row, or before it if negative. */
  public static FrameEdge rowsAhead(long rows) {
    return new FrameEdge() {
      @Override
      LongSupplier in(Partition partition) {
        return () ->
            Math.max(
                0, partition.position() + Math.min(rows, partition.size() - partition.position()));
      }

      @Override
      OptionalLong rowsAhead() {
        return OptionalLong.of(rows);
      }
    };
  }

  /**
   * An edge at some distance from the current row's value in the order. That of a row whose value
   * is NULL is the edge of its peers.
   *
   * @param bound of the current row's value in slot 0; NULL if that is beyond the type's range
   * @param isBefore whether the value in slot 0 comes before an edge at the bound in slot 1
   * @param following whether the bound lies after the current row
   * @param end whether this is the end of a frame
   */
  public static FrameEdge atDistance(
      Expr bound, Expr isBefore, boolean nullsFirst, boolean following, boolean end) {
    return at(
        partition -> {
          Search search = new Search(partition);
          Environment quiet = partition.execution.withoutWarnings();
          Value[] slots = {Value.NULL, Value.NULL};
          Predicate<Value[]> before =
              row -> {
                slots[0] = row[Partition.ORDER_VALUE];
                if (slots[0].isNull()) {
                  return nullsFirst;
                }
                return slots[1].isNull() ? following : isBefore.evaluate(slots, quiet).isTrue();
              };
          return () -> {
            slots[0] = partition.current()[Partition.ORDER_VALUE];
            if (slots[0].isNull()) {
              return search.toPeers(end);
            }
            slots[1] = bound.evaluate(slots, quiet);
            return search.passing(before);
          };
        });
  }

  private static FrameEdge peers(boolean after) {
    return at(
        partition -> {
          Search search = new Search(partition);
          return () -> search.toPeers(after);
        });
  }

  private static FrameEdge at(Function<Partition, LongSupplier> locator) {
    return new FrameEdge() {
      @Override
      LongSupplier in(Partition partition) {
        return locator.apply(partition);
      }
    };
  }

  /** Looks for an edge from where it was last found. */
  private static final class Search {
    private final Partition partition;
    private final Partition.Cursor cursor;
    private long passed;

    Search(Partition partition) {
      this.partition = partition;
      this.cursor = partition.newCursor();
    }

    long toPeers(boolean after) {
      long firstBeyond = partition.current()[Partition.PEER_GROUP].toLong() + (after ? 1 : 0);
      return passing(row -> row[Partition.PEER_GROUP].toLong() < firstBeyond);
    }

    long passing(Predicate<Value[]> isBefore) {
      while (passed < partition.size() && isBefore.test(cursor.at(passed))) {
        passed++;
      }
      return passed;
    }
  }
}
