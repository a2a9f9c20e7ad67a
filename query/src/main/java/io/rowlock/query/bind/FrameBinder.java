package io.rowlock.query.bind;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.exec.window.FrameEdge;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Window;
import io.rowlock.sql.ast.Window.Boundary.Kind;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.function.Functions;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.List;

/**
 * Checks the frame of one window, and makes its edges.
 *
 * @param name the window's, for messages
 */
record FrameBinder(Binder binder, String name, List<OrderItem> order) {
  /** The start and the end of a frame. */
  record Edges(FrameEdge start, FrameEdge end) {}

  Edges bind(Window.Frame frame) {
    Kind start = frame.start().kind();
    Kind end = frame.end().kind();
    if (start == Kind.UNBOUNDED_FOLLOWING) {
      throw WindowError.STARTS_AT_END.error(name);
    }
    if (end == Kind.UNBOUNDED_PRECEDING) {
      throw WindowError.ENDS_AT_START.error(name);
    }
    if (start.compareTo(end) > 0) {
      throw WindowError.BAD_BOUND.error(name);
    }
    return new Edges(
        edge(frame.unit(), frame.start(), false), edge(frame.unit(), frame.end(), true));
  }

  private FrameEdge edge(Window.Frame.Unit unit, Window.Boundary bound, boolean end) {
    if (bound.kind() == Kind.UNBOUNDED_PRECEDING || bound.kind() == Kind.UNBOUNDED_FOLLOWING) {
      return end ? FrameEdge.PARTITION_END : FrameEdge.PARTITION_START;
    }
    if (unit == Window.Frame.Unit.ROWS) {
      return FrameEdge.rowsAhead(rows(bound) + (end ? 1 : 0));
    }
    if (bound.kind() == Kind.CURRENT_ROW) {
      return end ? FrameEdge.AFTER_PEERS : FrameEdge.BEFORE_PEERS;
    }
    return atDistance(bound, end);
  }

  private long rows(Window.Boundary bound) {
    if (bound.intervalUnit() != null) {
      throw WindowError.INTERVAL_OF_ROWS.error(name);
    }
    long rows = binder.count(bound.offset(), 0, () -> WindowError.BAD_BOUND.error(name));
    return bound.kind() == Kind.PRECEDING ? -rows : Math.min(rows, Long.MAX_VALUE - 1);
  }

  private FrameEdge atDistance(Window.Boundary bound, boolean end) {
    SqlType type = order.size() == 1 ? order.get(0).value().type() : SqlType.NULL;
    boolean temporal = type.kind().isTemporal();
    if (!temporal && !type.kind().isNumeric()) {
      throw WindowError.BAD_RANGE_ORDER.error(name);
    }
    String unit = bound.intervalUnit();
    if (temporal == (unit == null)) {
      throw (temporal ? WindowError.INTERVAL_NEEDED : WindowError.NUMBER_NEEDED).error(name);
    }
    OrderItem key = order.get(0);
    boolean following = bound.kind() == Kind.FOLLOWING;
    boolean adds = following != key.descending();
    Expr value = new Slot(0, type, true);
    Expr distance = distance(requireNonNull(bound.offset()));
    Expr limit =
        unit != null
            ? call(adds ? "date_add" : "date_sub", value, distance, Constant.of(unit))
            // As a decimal, an integer cannot overflow or fall below zero.
            : call(
                adds ? "+" : "-",
                type.kind().isInteger() ? Functions.cast(value, SqlType.decimal(20, 0)) : value,
                distance);
    String comparison = (key.descending() ? ">" : "<") + (end ? "=" : "");
    return FrameEdge.atDistance(
        limit,
        call(comparison, value, new Slot(1, limit.type(), true)),
        key.nullsFirst(),
        following,
        end);
  }

  private Expr distance(Expression offset) {
    Constant distance = binder.valueOf(offset);
    if (distance == null) {
      throw WindowError.VARYING_BOUND.error(name);
    }
    Value value = distance.value();
    // A parameter has no argument yet while its statement is being prepared.
    if (value.isNull()
        ? binder.binding.execution.isRunning()
        : value.text().strip().startsWith("-")) {
      throw WindowError.BAD_BOUND.error(name);
    }
    return distance;
  }

  private static Expr call(String function, Expr... arguments) {
    return Functions.call(function, List.of(arguments)).orElseThrow();
  }
}
