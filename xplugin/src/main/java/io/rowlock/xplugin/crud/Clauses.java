package io.rowlock.xplugin.crud;

import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Limit;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.Value;
import io.rowlock.xplugin.error.XError;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order and the limit, which Find, Update and Delete share. */
final class Clauses {
  private Clauses() {}

  static List<Ordering> order(Expressions expressions, List<XCrud.Order> items) {
    return items.isEmpty()
        ? List.of()
        : items.stream()
            .map(
                item ->
                    new Ordering(
                        expressions.translate(item.getExpr()),
                        item.getDirection() == XCrud.Order.Direction.DESC))
            .toList();
  }

  static @Nullable Limit limit(
      Expressions expressions, XCrud.@Nullable Limit fixed, XCrud.@Nullable LimitExpr computed) {
    if (fixed != null && computed != null) {
      throw XError.BAD_MESSAGE.error(
          "Invalid message, one of 'limit' and 'limit_expr' fields is allowed. Received both");
    }
    if (fixed != null) {
      return new Limit(
          count(fixed.getRowCount()), fixed.getOffset() == 0 ? null : count(fixed.getOffset()));
    }
    return computed == null
        ? null
        : new Limit(
            count(expressions, computed.getRowCount()),
            computed.hasOffset() ? count(expressions, computed.getOffset()) : null);
  }

  /** Update and Delete skip no rows. */
  static @Nullable Limit withoutOffset(@Nullable Limit limit) {
    if (limit == null || limit.offset() == null) {
      return limit;
    }
    if (limit.offset() instanceof Expression.Literal offset && offset.value().text().equals("0")) {
      return new Limit(limit.count(), null);
    }
    throw XError.OFFSET_NOT_ALLOWED.error();
  }

  private static Expression count(long rows) {
    return new Expression.Literal(Value.ofUnsigned(rows), SqlType.BIGINT_UNSIGNED);
  }

  private static Expression count(Expressions expressions, XExpr.Expr expr) {
    Expression count = expressions.value(expr);
    if (count instanceof Expression.Parameter
        || (count instanceof Expression.Literal literal
            && literal.type().kind() == TypeKind.BIGINT
            && literal.value().toDouble() >= 0)) {
      return count;
    }
    throw XError.BAD_EXPRESSION.error(
        "A limit must be a placeholder or an integer that is not negative");
  }
}
