package io.rowlock.query.bind;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.TableReference;
import java.util.List;
import java.util.stream.Stream;

/** Counts how often a query names a common table, subqueries included. */
record Mentions(String table) {
  long in(Query query) {
    if (query instanceof Query.With with) {
      long count = 0;
      for (Query.CommonTable inner : with.tables()) {
        boolean hides = inner.name().equals(table);
        count += hides && inner.recursive() ? 0 : in(inner.query());
        if (hides) {
          return count;
        }
      }
      return count + in(with.body());
    }
    if (query instanceof Query.SetOperation set) {
      return set.operands().stream().mapToLong(this::in).sum()
          + in(set.orderBy().stream().map(Ordering::expression));
    }
    if (query instanceof Query.Values values) {
      return in(values.rows().stream().flatMap(List::stream));
    }
    Query.Select select = (Query.Select) query;
    return (select.from() == null ? 0 : in(select.from())) + in(select.expressions());
  }

  /** Whether it is the table itself. */
  boolean is(TableReference reference) {
    return reference instanceof TableReference.Named named
        && named.name().schema() == null
        && named.name().name().matches(table);
  }

  long in(TableReference reference) {
    if (reference instanceof TableReference.Join join) {
      return in(join.left()) + in(join.right()) + in(Stream.ofNullable(join.on()));
    }
    if (reference instanceof TableReference.Derived derived) {
      return in(derived.query());
    }
    if (reference instanceof TableReference.JsonTable json) {
      return in(Stream.of(json.document()));
    }
    return is(reference) ? 1 : 0;
  }

  private long in(Stream<Expression> expressions) {
    return expressions.flatMap(Expression::parts).mapToLong(this::inOwnQuery).sum();
  }

  private long inOwnQuery(Expression expression) {
    if (expression instanceof Expression.Subquery subquery) {
      return in(subquery.query());
    }
    if (expression instanceof Expression.Exists exists) {
      return in(exists.query());
    }
    return expression instanceof Expression.Quantified quantified ? in(quantified.query()) : 0;
  }
}
