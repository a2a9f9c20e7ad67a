package io.rowlock.query.modify;

import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.exec.TableUse;
import io.rowlock.sql.expr.Expr;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table that a statement writes.
 *
 * @param ignore whether a row that breaks a constraint is left out with a warning
 */
public record TargetTable(TableUse use, @Nullable ViewCheck check, boolean ignore) {
  /** The condition of a view WITH CHECK OPTION, which a written row must meet. */
  public record ViewCheck(ObjectName view, List<Expr> conditions) {}
}
