package io.rowlock.sql.parser;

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
    } else if (query instanceof Query.Union union) {
      String separator = "";
      for (Query operand : union.operands()) {
        out.add(separator);
        bracketed(operand);
        separator = union.distinct() ? " union " : " union all ";
      }
      orderAndLimit(union.orderBy(), union.limit());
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

  void bracketed(Query query) {
    out.add("(");
    write(query);
    out.add(")");
  }

  void commonTables(List<Query.CommonTable> tables) {
    out.list("with ", tables, this::commonTable).addIf(!tables.isEmpty(), " ");
  }

  private void commonTable(Query.CommonTable table) {
    out.name(table.name()).names(table.columns()).add(" as ");
    bracketed(table.query());
    if (out.viewNames() != null) {
      out.viewNames().declare(table);
    }
  }

  private void select(Query.Select select) {
    ViewNames names = out.viewNames();
    if (names != null) {
      names.enter(select);
    }
    out.list(select.distinct() ? "select distinct " : "select ", select.items(), this::item);
    if (select.from() != null) {
      out.add(" from ");
      tables(select.from());
    }
    expressions.clause(" where ", select.where());
    out.list(" group by ", select.groupBy(), expressions::write);
    expressions.clause(" having ", select.having());
    orderAndLimit(select.orderBy(), select.limit());
    select.locking().forEach(this::locking);
    if (names != null) {
      names.leave();
    }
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
      out.addIf(join.natural(), " natural").add(" ").words(join.kind()).add(" join ");
      factor(join.right());
      expressions.clause(" on ", join.on());
      out.addIf(!join.using().isEmpty(), " using").names(join.using());
    } else if (tables instanceof TableReference.Derived derived) {
      bracketed(derived.query());
      out.alias(derived.alias()).names(derived.columns());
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
