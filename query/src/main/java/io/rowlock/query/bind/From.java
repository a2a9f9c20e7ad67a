package io.rowlock.query.bind;

import io.rowlock.query.access.Authorizer;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.modify.TargetTable;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.OrderItem;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.error.QueryException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A resolved FROM clause, or a part of one.
 *
 * @param order the ORDER BY of the merged view that it is, for a query with none of its own
 */
record From(Logical rows, Scope scope, List<Source> sources, List<OrderItem> order) {
  From(Logical rows, Scope scope, List<Source> sources) {
    this(rows, scope, sources, List.of());
  }

  /**
   * One name in it.
   *
   * @param tables those whose rows a locking clause or a write reaches through the name
   * @param accessChecks who must allow what is done through the name, and to what
   * @param check the WHERE of a view WITH CHECK OPTION
   */
  record Source(
      ScopeColumn.Owner owner,
      List<TableUse> tables,
      List<AccessCheck> accessChecks,
      TargetTable.@Nullable ViewCheck check) {
    void requireEither(Privilege one, Privilege other, TableUse table) {
      try {
        require(other, table);
      } catch (QueryException refused) {
        require(one, table);
      }
    }

    /** Requires a privilege on the name, and through any views on the table. */
    void require(Privilege privilege, TableUse table) {
      for (AccessCheck accessCheck : accessChecks) {
        if (accessCheck.tables.contains(table)) {
          accessCheck.authorizer.require(privilege, accessCheck.name);
        }
      }
    }
  }

  /** A table or view, the tables behind it, and the account that reaches it. */
  record AccessCheck(Authorizer authorizer, ObjectName name, List<TableUse> tables) {}

  @Nullable Source source(QualifiedName name) {
    return sources.stream()
        .filter(source -> source.owner.isNamed(name.schema(), name.name()))
        .findFirst()
        .orElse(null);
  }
}
