package io.rowlock.xplugin.crud;

import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Locking;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.parser.SqlWriter;
import io.rowlock.xplugin.error.XError;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Translates Find. */
final class Finds {
  private static final List<SelectItem> ALL_COLUMNS = List.of(new SelectItem.AllColumns(null));
  private static final List<SelectItem> WHOLE_DOCUMENT =
      List.of(new SelectItem.Single(Trees.DOCUMENT, null, TableDefinition.DOCUMENT));
  private static final String GROUPS = "_DERIVED_TABLE_";

  private final XCrud.Find find;
  private final Expressions expressions;

  Finds(XCrud.Find find, Placeholders placeholders) {
    this.find = find;
    this.expressions = new Expressions(placeholders, find.getDataModel());
  }

  Query translate() {
    if (!expressions.ofDocuments()) {
      return select(find.getProjectionCount() == 0 ? ALL_COLUMNS : columns());
    }
    if (find.getGroupingCount() > 0) {
      return groupedDocuments();
    }
    return select(find.getProjectionCount() == 0 ? WHOLE_DOCUMENT : document(projectedDocument()));
  }

  private Expression projectedDocument() {
    XCrud.Projection first = find.getProjection(0);
    if (find.getProjectionCount() == 1
        && !first.hasAlias()
        && first.getSource().getType() == XExpr.Expr.Type.OBJECT) {
      return expressions.translate(first.getSource());
    }
    return objectOf(projection -> expressions.translate(projection.getSource()));
  }

  /**
   * The projections are columns first, so that grouping, its criteria and the order can name them.
   */
  private Query groupedDocuments() {
    if (find.getProjectionCount() == 0) {
      throw XError.BAD_PROJECTION.error("Invalid empty projection list for grouping");
    }
    List<SelectItem> items =
        document(objectOf(projection -> Expression.column(projection.getAlias())));
    return new Query.Select(
        false,
        items,
        new TableReference.Derived(select(columns()), GROUPS, List.of()),
        null,
        List.of(),
        null,
        List.of(),
        null,
        List.of());
  }

  private Expression objectOf(Function<XCrud.Projection, Expression> valueOf) {
    List<Expression> arguments = new ArrayList<>();
    for (XCrud.Projection projection : find.getProjectionList()) {
      if (!projection.hasAlias()) {
        throw XError.PROJECTION_NEEDS_ALIAS.error();
      }
      arguments.add(Trees.text(projection.getAlias()));
      arguments.add(valueOf.apply(projection));
    }
    return new Expression.Call("json_object", arguments);
  }

  private static List<SelectItem> document(Expression value) {
    return List.of(
        new SelectItem.Single(value, TableDefinition.DOCUMENT, TableDefinition.DOCUMENT));
  }

  private List<SelectItem> columns() {
    return find.getProjectionList().stream().map(this::column).toList();
  }

  private SelectItem column(XCrud.Projection projection) {
    if (Expressions.isAsterisk(projection.getSource())) {
      return new SelectItem.AllColumns(null);
    }
    Expression value = expressions.translate(projection.getSource());
    if (!projection.getAlias().isEmpty()) {
      return new SelectItem.Single(value, projection.getAlias(), projection.getAlias());
    }
    String label =
        value instanceof Expression.Column column
            ? column.name()
            : value instanceof Expression.Literal literal
                ? literal.value().text()
                : SqlWriter.write(value);
    return new SelectItem.Single(value, null, label);
  }

  private Query select(List<SelectItem> items) {
    return new Query.Select(
        false,
        items,
        new TableReference.Named(Trees.name(find.getCollection())),
        find.hasCriteria() ? expressions.translate(find.getCriteria()) : null,
        find.getGroupingCount() == 0
            ? List.of()
            : find.getGroupingList().stream().map(expressions::translate).toList(),
        find.hasGroupingCriteria() ? expressions.translate(find.getGroupingCriteria()) : null,
        Clauses.order(expressions, find.getOrderList()),
        Clauses.limit(
            expressions,
            find.hasLimit() ? find.getLimit() : null,
            find.hasLimitExpr() ? find.getLimitExpr() : null),
        locking());
  }

  private List<Locking> locking() {
    if (!find.hasLocking()) {
      if (find.hasLockingOptions()) {
        throw XError.OPTIONS_WITHOUT_LOCKING.error();
      }
      return List.of();
    }
    Locking.Strength strength =
        switch (find.getLocking()) {
          case SHARED_LOCK -> Locking.Strength.SHARE;
          case EXCLUSIVE_LOCK -> Locking.Strength.UPDATE;
        };
    Locking.WhenLocked whenLocked =
        !find.hasLockingOptions()
            ? Locking.WhenLocked.WAIT
            : switch (find.getLockingOptions()) {
              case NOWAIT -> Locking.WhenLocked.NOWAIT;
              case SKIP_LOCKED -> Locking.WhenLocked.SKIP_LOCKED;
            };
    return List.of(new Locking(strength, List.of(), whenLocked));
  }
}
