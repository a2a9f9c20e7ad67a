package io.rowlock.sql.ast;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What follows {@code OVER}, or the name in a {@code WINDOW} clause.
 *
 * @param base the named window that this one adds to
 */
public record Window(
    @Nullable String base,
    List<Expression> partitionBy,
    List<Ordering> orderBy,
    @Nullable Frame frame) {
  public Window {
    partitionBy = List.copyOf(partitionBy);
    orderBy = List.copyOf(orderBy);
  }

  /** Whether it adds nothing to its base. */
  public boolean isBare() {
    return partitionBy.isEmpty() && orderBy.isEmpty() && frame == null;
  }

  /** What it partitions and orders by. */
  public Stream<Expression> keys() {
    return Stream.concat(partitionBy.stream(), orderBy.stream().map(Ordering::expression));
  }

  /** One entry of a {@code WINDOW} clause. */
  public record Named(String name, Window window) {}

  /** The rows of its partition that a function sees from the current one. */
  public record Frame(Unit unit, Boundary start, Boundary end) {
    /** That of a window that names none: up to the last peer of the current row. */
    public static final Frame DEFAULT =
        new Frame(
            Unit.RANGE,
            new Boundary(Boundary.Kind.UNBOUNDED_PRECEDING, null, null),
            Boundary.CURRENT_ROW);

    /** Whether an offset counts rows, or is a distance between values of the order. */
    public enum Unit {
      ROWS,
      RANGE
    }
  }

  /**
   * One end of a frame.
   *
   * @param offset only for {@code PRECEDING} and {@code FOLLOWING}
   * @param intervalUnit that of an offset that is an {@code INTERVAL}, in upper case
   */
  public record Boundary(Kind kind, @Nullable Expression offset, @Nullable String intervalUnit) {
    public static final Boundary CURRENT_ROW = new Boundary(Kind.CURRENT_ROW, null, null);

    /** In the order of their places in a partition. */
    public enum Kind {
      UNBOUNDED_PRECEDING,
      PRECEDING,
      CURRENT_ROW,
      FOLLOWING,
      UNBOUNDED_FOLLOWING
    }
  }
}
