package io.rowlock.sql.ast;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A statement or subquery that yields rows. */
public sealed interface Query extends Statement {
  /** {@code SELECT * FROM table}, with a condition and a limit if they are not null. */
  static Query allOf(QualifiedName table, @Nullable Expression where, @Nullable Limit limit) {
    return new Select(
        false,
        List.of(new SelectItem.AllColumns(null)),
        new TableReference.Named(table),
        where,
        List.of(),
        null,
        List.of(),
        limit,
        List.of());
  }

  /** The query with this limit, unless it has one of its own. */
  default Query limitedByDefault(Limit limit) {
    if (this instanceof With with) {
      return new With(with.tables, with.body.limitedByDefault(limit));
    }
    if (this instanceof Union union && union.limit == null) {
      return new Union(union.distinct, union.operands, union.orderBy, limit);
    }
    return this instanceof Select block && block.limit == null
        ? new Select(
            block.distinct,
            block.items,
            block.from,
            block.where,
            block.groupBy,
            block.having,
            block.orderBy,
            limit,
            block.locking)
        : this;
  }

  /** One query block. {@code FROM DUAL} is the same as no {@code FROM}. */
  record Select(
      boolean distinct,
      List<SelectItem> items,
      @Nullable TableReference from,
      @Nullable Expression where,
      List<Expression> groupBy,
      @Nullable Expression having,
      List<Ordering> orderBy,
      @Nullable Limit limit,
      List<Locking> locking)
      implements Query {
    public Select {
      items = List.copyOf(items);
      groupBy = List.copyOf(groupBy);
      orderBy = List.copyOf(orderBy);
      locking = List.copyOf(locking);
    }

    /** The block with more items at the end of its select list. */
    public Select alsoSelecting(List<SelectItem> more) {
      return new Select(
          distinct,
          Stream.concat(items.stream(), more.stream()).toList(),
          from,
          where,
          groupBy,
          having,
          orderBy,
          limit,
          locking);
    }
  }

  /**
   * The rows of all operands. There is just one when a bracketed query with its own order or limit
   * is ordered or limited again.
   */
  record Union(
      boolean distinct, List<Query> operands, List<Ordering> orderBy, @Nullable Limit limit)
      implements Query {
    public Union {
      operands = List.copyOf(operands);
      orderBy = List.copyOf(orderBy);
    }
  }

  /** {@code WITH}. Each common table sees those before it. */
  record With(List<CommonTable> tables, Query body) implements Query {
    public With {
      tables = List.copyOf(tables);
    }
  }

  /** A named query. If there are {@code columns}, they rename those of the query. */
  record CommonTable(String name, List<String> columns, Query query) {
    public CommonTable {
      columns = List.copyOf(columns);
    }
  }
}
