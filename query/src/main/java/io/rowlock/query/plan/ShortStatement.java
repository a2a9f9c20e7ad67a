package io.rowlock.query.plan;

import io.rowlock.query.exec.Execution;
import io.rowlock.sql.ast.Assignment;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Limit;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.Statement;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.Write;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Tells the statements whose plans are kept: small ones on one table, with no subquery, grouping or
 * variable. It is for those that planning costs more than running, and their operators are the ones
 * that can start over in a {@link Execution#renew renewed} execution.
 */
final class ShortStatement {
  static final int MAX_ARGUMENTS = 256;

  /** Together these bound the heap that a kept plan and its statement take. */
  private static final int MAX_BYTES = 16 * 1024;

  private static final int BYTES_PER_PART = 48;

  private long bytesLeft = MAX_BYTES;

  private ShortStatement() {}

  /** Roughly how many bytes its tree holds; empty if it is not short. */
  static OptionalLong sizeOf(Statement statement) {
    ShortStatement walk = new ShortStatement();
    return walk.accepts(statement)
        ? OptionalLong.of(MAX_BYTES - walk.bytesLeft)
        : OptionalLong.empty();
  }

  private boolean accepts(Statement statement) {
    if (statement instanceof Query.Select select) {
      return !select.distinct()
          && select.groupBy().isEmpty()
          && select.having() == null
          && acceptsRows(select.from(), select.where(), select.orderBy(), select.limit())
          && acceptsItems(select.items());
    }
    if (!(statement instanceof Write write) || !acceptsItems(write.returning())) {
      return false;
    }
    if (write instanceof Write.Update update) {
      return update.with().isEmpty()
          && acceptsRows(update.tables(), update.where(), update.orderBy(), update.limit())
          && acceptsAssignments(update.assignments());
    }
    if (write instanceof Write.Delete delete) {
      return delete.with().isEmpty()
          && acceptsRows(delete.from(), delete.where(), delete.orderBy(), delete.limit());
    }
    return write instanceof Write.Insert insert
        && insert.source() instanceof Write.Source.Rows values
        && values.rows().stream().allMatch(row -> spend(0) && row.stream().allMatch(this::accepts))
        && (!(insert.onDuplicate() instanceof Write.OnDuplicate.Assign assign)
            || acceptsAssignments(assign.assignments()));
  }

  private boolean acceptsRows(
      @Nullable TableReference from,
      @Nullable Expression where,
      List<Ordering> order,
      @Nullable Limit limit) {
    return from instanceof TableReference.Named named
        && spend((long) BYTES_PER_PART * named.hints().size())
        && accepts(where)
        && order.stream().allMatch(item -> accepts(item.expression()))
        && (limit == null || (accepts(limit.count()) && accepts(limit.offset())));
  }

  private boolean acceptsItems(List<SelectItem> items) {
    return items.stream()
        .allMatch(
            item ->
                item instanceof SelectItem.Single single
                    ? spend(single.text().length()) && accepts(single.expression())
                    : spend(0));
  }

  private boolean acceptsAssignments(List<Assignment> assignments) {
    return assignments.stream().allMatch(assignment -> accepts(assignment.value()));
  }

  private boolean accepts(@Nullable Expression expression) {
    if (expression == null) {
      return true;
    }
    if (expression instanceof Expression.Literal literal) {
      return spend(literal.value().weight());
    }
    boolean plain =
        expression instanceof Expression.Parameter
            || expression instanceof Expression.Column
            || expression instanceof Expression.Call
            || expression instanceof Expression.Cast
            || expression instanceof Expression.RowConstructor
            || expression instanceof Expression.InsertedValue
            || expression.equals(new Expression.Default(null));
    return plain && spend(0) && expression.children().stream().allMatch(this::accepts);
  }

  /** Counts one part that holds so many bytes. False once the statement is too large. */
  private boolean spend(long bytes) {
    bytesLeft -= BYTES_PER_PART + bytes;
    return bytesLeft >= 0;
  }
}
