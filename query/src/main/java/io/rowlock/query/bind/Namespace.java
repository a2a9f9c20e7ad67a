package io.rowlock.query.bind;

import io.rowlock.query.access.Authorizer;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.plan.PlanError;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.error.QueryException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a query finds tables, and with whose privileges. A view has its own.
 *
 * @param commonTables those of enclosing WITH clauses, innermost first
 * @param views those being expanded
 * @param checksRows whether one of those tests written rows against the conditions
 */
record Namespace(
    @Nullable String defaultSchema,
    Authorizer authorizer,
    @Nullable CommonTables commonTables,
    List<ObjectName> views,
    boolean checksRows) {
  /**
   * A common table, and the namespace in which its own query is read.
   *
   * @param outer the columns of enclosing blocks that its query can name
   * @param previous in a step of its own recursion, the row that the step is run for
   */
  record CommonTables(
      Query.CommonTable table,
      Namespace home,
      @Nullable Scope outer,
      @Nullable List<BoundQuery.Output> previous) {}

  /** That of the steps of a recursive table. */
  Namespace withRecursive(Query.CommonTable table, List<BoundQuery.Output> previous) {
    return new Namespace(
        defaultSchema,
        authorizer,
        new CommonTables(table, this, null, previous),
        views,
        checksRows);
  }

  Namespace with(List<Query.CommonTable> tables, @Nullable Scope outer) {
    Namespace namespace = this;
    Set<String> names = new HashSet<>();
    for (Query.CommonTable table : tables) {
      if (!names.add(table.name())) {
        throw PlanError.DUPLICATE_ALIAS.error(table.name());
      }
      namespace =
          new Namespace(
              defaultSchema,
              authorizer,
              new CommonTables(table, namespace, outer, null),
              views,
              checksRows);
    }
    return namespace;
  }

  @Nullable CommonTables commonTable(QualifiedName name) {
    CommonTables entry = name.schema() == null ? commonTables : null;
    while (entry != null && !name.name().matches(entry.table.name())) {
      entry = entry.home.commonTables;
    }
    return entry;
  }

  Namespace inside(ViewDefinition view, Binding binding) {
    if (views.contains(view.name())) {
      throw PlanError.VIEW_RECURSION.error(view.name().schema(), view.name().name());
    }
    Authorizer rights =
        view.security() == Definition.Security.DEFINER
            ? binding.assumptions.noting(
                binding.context.authorizerOf(view.definer()), view.definer())
            : authorizer;
    Authorizer discreet =
        (privilege, table) -> {
          try {
            rights.require(privilege, table);
          } catch (QueryException refused) {
            // Which tables are behind a view is not for its user to know.
            throw PlanError.INVALID_VIEW.error(view.name());
          }
        };
    return new Namespace(
        view.defaultSchema(),
        discreet,
        null,
        Stream.concat(views.stream(), Stream.of(view.name())).toList(),
        checksRows || view.checkOption() != Definition.CreateView.CheckOption.NONE);
  }
}
