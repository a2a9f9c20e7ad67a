package io.rowlock.query.exec.window;

import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.Aggregate;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.LongBinaryOperator;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * A window function over arguments of known types. Immutable. Each costs a constant amount for a
 * row, however wide its frame, unless its value holds the whole frame.
 */
public final class WindowFunction {
  /** Gives the function's value for a partition's current row. It is asked for each row in turn. */
  @FunctionalInterface
  interface Starter {
    /**
     * @param firstArgument where in each row the values of the arguments start
     */
    Supplier<Value> start(Partition partition, int firstArgument);
  }

  /** Frames of up to so many rows give floating-point results that match a plain aggregate's. */
  private static final int NARROW_FRAME_ROWS = 32;

  private final SqlType type;
  private final boolean nullable;
  final List<Expr> arguments;

  private final boolean looksAround;

  final Starter starter;

  private WindowFunction(
      SqlType type, boolean nullable, List<Expr> arguments, boolean looksAround, Starter starter) {
    this.type = type;
    this.nullable = nullable;
    this.arguments = arguments;
    this.looksAround = looksAround;
    this.starter = starter;
  }

  public SqlType type() {
    return type;
  }

  public boolean nullable() {
    return nullable;
  }

  /** Whether it needs any row of the partition besides the current one. */
  public boolean looksAround() {
    return looksAround;
  }

  /** An expression's value in the current row. */
  public static WindowFunction current(Expr value) {
    return new WindowFunction(
        value.type(),
        value.nullable(),
        List.of(value),
        false,
        (partition, first) -> () -> partition.current()[first]);
  }

  public static WindowFunction rowNumber() {
    return counting(false, (partition, unused) -> () -> Value.ofUnsigned(partition.position() + 1));
  }

  public static WindowFunction rank() {
    return counting(
        false,
        (partition, unused) -> {
          LongSupplier before = new RowsBeforePeers(partition);
          return () -> Value.ofUnsigned(before.getAsLong() + 1);
        });
  }

  public static WindowFunction denseRank() {
    return counting(
        false,
        (partition, unused) ->
            () -> Value.ofUnsigned(partition.current()[Partition.PEER_GROUP].toLong() + 1));
  }

  public static WindowFunction percentRank() {
    return fraction(
        (partition, unused) -> {
          LongSupplier before = new RowsBeforePeers(partition);
          return () ->
              Value.of((double) before.getAsLong() / (double) Math.max(1, partition.size() - 1));
        });
  }

  public static WindowFunction cumulativeDistribution() {
    return fraction(
        (partition, unused) -> {
          LongSupplier through = FrameEdge.AFTER_PEERS.in(partition);
          return () -> Value.of((double) through.getAsLong() / (double) partition.size());
        });
  }

  /** The rows that are left over go to the first buckets, one each. */
  public static WindowFunction ntile(long buckets) {
    return counting(
        true,
        (partition, unused) ->
            () -> {
              long small = partition.size() / buckets;
              long large = partition.size() % buckets;
              long position = partition.position();
              return Value.ofUnsigned(
                  1
                      + (position < large * (small + 1)
                          ? position / (small + 1)
                          : (position - large) / small));
            });
  }

  /**
   * LEAD, or LAG if the rows are negative.
   *
   * @param fallback of the same type as the value, for the current row
   */
  public static WindowFunction shifted(Expr value, long rows, Expr fallback) {
    return new WindowFunction(
        value.type(),
        value.nullable() || fallback.nullable(),
        List.of(value, fallback),
        true,
        (partition, first) -> {
          Partition.Cursor cursor = partition.newCursor();
          return () -> {
            long position = partition.position();
            return rows >= -position && rows < partition.size() - position
                ? cursor.at(position + rows)[first]
                : partition.current()[first + 1];
          };
        });
  }

  /** The value in the frame's row of this number, from one. */
  public static WindowFunction nthValue(Expr value, long number, FrameEdge start, FrameEdge end) {
    return inFrame(
        value, start, end, (from, until) -> number <= until - from ? from + number - 1 : -1);
  }

  public static WindowFunction lastValue(Expr value, FrameEdge start, FrameEdge end) {
    return inFrame(value, start, end, (from, until) -> from < until ? until - 1 : -1);
  }

  public static WindowFunction aggregate(
      Aggregate aggregate, List<Expr> arguments, FrameEdge start, FrameEdge end) {
    boolean grows = start == FrameEdge.PARTITION_START;
    boolean recomputes =
        !aggregate.merges() || (aggregate.type().equals(SqlType.DOUBLE) && isNarrow(start, end));
    return new WindowFunction(
        aggregate.type(),
        aggregate.nullable(),
        arguments,
        !grows || !end.rowsAhead().equals(OptionalLong.of(1)),
        (partition, first) -> {
          FrameAggregate.Input input =
              new FrameAggregate.Input(aggregate, partition, first, arguments.size());
          FrameAggregate frame =
              grows
                  ? new FrameAggregate.Growing(input)
                  : recomputes ? new FrameAggregate.Recomputed(input) : new SlidingAggregate(input);
          LongSupplier from = start.in(partition);
          LongSupplier until = end.in(partition);
          return () -> frame.over(from.getAsLong(), until.getAsLong());
        });
  }

  private static boolean isNarrow(FrameEdge start, FrameEdge end) {
    return start.rowsAhead().isPresent()
        && end.rowsAhead().isPresent()
        && (double) end.rowsAhead().getAsLong() - (double) start.rowsAhead().getAsLong()
            <= NARROW_FRAME_ROWS;
  }

  /**
   * @param choice from the frame's edges, the position of a row, or -1 for none
   */
  private static WindowFunction inFrame(
      Expr value, FrameEdge start, FrameEdge end, LongBinaryOperator choice) {
    return new WindowFunction(
        value.type(),
        true,
        List.of(value),
        true,
        (partition, first) -> {
          Partition.Cursor cursor = partition.newCursor();
          LongSupplier from = start.in(partition);
          LongSupplier until = end.in(partition);
          return () -> {
            long position = choice.applyAsLong(from.getAsLong(), until.getAsLong());
            return position < 0 ? Value.NULL : cursor.at(position)[first];
          };
        });
  }

  private static WindowFunction counting(boolean looksAround, Starter starter) {
    return new WindowFunction(SqlType.BIGINT_UNSIGNED, false, List.of(), looksAround, starter);
  }

  private static WindowFunction fraction(Starter starter) {
    return new WindowFunction(SqlType.DOUBLE, false, List.of(), true, starter);
  }

  /** Like {@link FrameEdge#BEFORE_PEERS}, but from the current row alone. */
  private static final class RowsBeforePeers implements LongSupplier {
    private final Partition partition;
    private long group;
    private long before;

    RowsBeforePeers(Partition partition) {
      this.partition = partition;
    }

    @Override
    public long getAsLong() {
      if (partition.current()[Partition.PEER_GROUP].toLong() != group) {
        group++;
        before = partition.position();
      }
      return before;
    }
  }
}
