package io.rowlock.query.plan;

import io.rowlock.query.access.Authorizer;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.load.ReceivedFile;
import io.rowlock.query.variable.OptimizerRule;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.ast.VariableScope;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Collation;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What planning needs from the session that runs the statement. */
public interface PlanContext {
  /**
   * The settings that change what a statement means.
   *
   * @param guards whether locking reads keep phantoms out: REPEATABLE READ and above
   * @param locksAllReads whether a read without a locking clause takes shared locks
   * @param strict whether a write fails on a value that does not fit
   * @param textCollation that of strings in the statement and its arguments
   */
  record Rules(
      Syntax syntax,
      boolean guards,
      boolean locksAllReads,
      boolean strict,
      boolean onlyFullGroupBy,
      boolean zeroGenerates,
      boolean foreignKeyChecks,
      boolean countsFoundRows,
      Collation textCollation,
      long groupConcatBytes,
      long maxRecursionDepth,
      Set<OptimizerRule> disabled) {}

  Rules rules();

  @Nullable String currentSchema();

  Authorizer authorizer();

  /** The view whose new query is being checked, and which that query must not reach; if any. */
  List<ObjectName> viewsBeingDefined();

  /** The privileges of a view's definer. */
  Authorizer authorizerOf(AccountName account);

  List<Constant> arguments();

  Constant parameter(int index);

  /** The running procedure's parameter of this name. */
  @Nullable Constant local(String name);

  Expr userVariable(String name);

  Expr assignment(String userVariable, Expr value);

  Constant systemVariable(VariableScope scope, String name);

  /** A function that depends on the session. It gives a {@link Constant} if it can. */
  Optional<Expr> function(String name, List<Expr> arguments);

  @Nullable SystemTable systemTable(ObjectName name);

  @Nullable TableDefinition temporaryTable(ObjectName name);

  /** That of a {@code LOAD DATA}, once the statement runs. */
  ReceivedFile file();

  /** What the frontend shows under this name in place of the catalog's table, if anything. */
  @Nullable ImplicitView implicitView(QualifiedName name);
}
