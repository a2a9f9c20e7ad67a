package io.rowlock.sql.parser;

import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Hint;
import io.rowlock.sql.ast.Limit;
import io.rowlock.sql.ast.Locking;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.ast.TableReference.IndexHint;
import io.rowlock.sql.ast.TableReference.Join;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints queries and the tables that they read. */
final class QueryWriter {
  private final SqlText out;
  private final ExpressionWriter expressions;

  QueryWriter(SqlText out) {
    this.out = out;
    this.expressions = new ExpressionWriter(out);
  }

  void write(Query query) {
    if (query instanceof Query.Select select) {
      select(select);
    } else if (query instanceof Query.SetOperation set) {
      for (int i = 0; i < set.operands().size(); i++) {
        if (i > 0) {
          out.add(" ").words(set.operator()).add(set.distinct() ? " " : " all ");
        }
        bracketed(set.operands().get(i));
      }
      orderAndLimit(set.orderBy(), set.limit());
    } else if (query instanceof Query.Values values) {
      out.list("values ", values.rows(), this::row);
    } else {
      Query.With with = (Query.With) query;
      commonTables(with.tables());
      if (with.body() instanceof Query.With) {
        bracketed(with.body());
      } else {
        write(with.body());
      }
    }
  }

  private void row(List<Expression> row) {
    out.add("row");
    expressions.bracketedList(row);
  }

  void bracketed(Query query) {
    out.add("(");
    write(query);
    out.add(")");
  }

  void commonTables(List<Query.CommonTable> tables) {
    boolean recursive = tables.stream().anyMatch(Query.CommonTable::recursive);
    out.list(recursive ? "with recursive " : "with ", tables, this::commonTable)
        .addIf(!tables.isEmpty(), " ");
  }

  private void commonTable(Query.CommonTable table) {
    out.name(table.name()).names(table.columns()).add(" as ");
    ViewNames names = out.viewNames();
    if (names != null && table.recursive()) {
      names.declare(table);
    }
    bracketed(table.query());
    if (names != null) {
      names.declare(table);
    }
  }

  private void select(Query.Select select) {
    ViewNames names = out.viewNames();
    if (names != null) {
      names.enter(select);
    }
    out.add("select ");
    hints(select.hints());
    out.addIf(select.distinct(), "distinct ")
        .addIf(select.countsFoundRows(), "sql_calc_found_rows ");
    out.list("", select.items(), this::item);
    if (select.from() != null) {
      out.add(" from ");
      tables(select.from());
    }
    expressions.clause(" where ", select.where());
    out.list(" group by ", select.groupBy(), expressions::write);
    out.addIf(select.rollup(), " with rollup");
    expressions.clause(" having ", select.having());
    out.list(" window ", select.windows(), new WindowWriter(out)::write);
    orderAndLimit(select.orderBy(), select.limit());
    select.locking().forEach(this::locking);
    if (names != null) {
      names.leave();
    }
  }

  void hints(List<Hint> hints) {
    if (hints.isEmpty()) {
      return;
    }
    out.add("/*+ ");
    for (Hint hint : hints) {
      if (hint instanceof Hint.JoinOrder order) {
        out.add(order.kind() + "(").list("", order.tables(), out::name);
      } else if (hint instanceof Hint.Index index) {
        out.add(index.wanted() ? "INDEX(" : "NO_INDEX(")
            .name(index.table())
            .list(" ", index.indexes(), out::name);
      } else {
        out.add("MAX_EXECUTION_TIME(" + ((Hint.TimeLimit) hint).millis());
      }
      out.add(") ");
    }
    out.add("*/ ");
  }

  void item(SelectItem item) {
    if (item instanceof SelectItem.Single single) {
      expressions.write(single.expression());
      out.alias(single.alias());
      return;
    }
    QualifiedName table = ((SelectItem.AllColumns) item).table();
    if (table != null) {
      out.name(table).add(".");
    }
    out.add("*");
  }

  void orderAndLimit(List<Ordering> orderBy, @Nullable Limit limit) {
    expressions.orderBy(orderBy);
    if (limit != null) {
      expressions.clause(" limit ", limit.count());
      expressions.clause(" offset ", limit.offset());
    }
  }

  private void locking(Locking locking) {
    out.add(" for ").words(locking.strength()).list(" of ", locking.tables(), out::name);
    if (locking.whenLocked() != Locking.WhenLocked.WAIT) {
      out.add(" ").words(locking.whenLocked());
    }
  }

  void tables(TableReference tables) {
    if (tables instanceof Join join) {
      tables(join.left());
      out.addIf(join.natural(), " natural");
      if (join.straight()) {
        out.add(" straight_join ");
      } else {
        out.add(" ").words(join.kind()).add(" join ");
      }
      factor(join.right());
      expressions.clause(" on ", join.on());
      out.addIf(!join.using().isEmpty(), " using").names(join.using());
    } else if (tables instanceof TableReference.Derived derived) {
      out.addIf(derived.lateral(), "lateral ");
      bracketed(derived.query());
      out.alias(derived.alias()).names(derived.columns());
    } else if (tables instanceof TableReference.JsonTable table) {
      new JsonTableWriter(out).write(table);
    } else {
      TableReference.Named table = (TableReference.Named) tables;
      out.table(table.name());
      if (table.alias() != null) {
        out.add(out.hasNotation() ? " " : " as ").name(table.alias());
      }
      table.hints().forEach(this::hint);
    }
  }

  /** Writes tables in a place that has room for just one. */
  void factor(TableReference tables) {
    out.addIf(tables instanceof Join, "(");
    tables(tables);
    out.addIf(tables instanceof Join, ")");
  }

  private void hint(IndexHint hint) {
    out.add(" ").words(hint.action()).add(" index");
    if (hint.purpose() != IndexHint.Purpose.ANY) {
      out.add(" for ").words(hint.purpose());
    }
    out.add(" (").list("", hint.indexes(), out::name).add(")");
  }
}
