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
    if (this instanceof SetOperation set) {
      return set.limit == null ? set.ordered(set.orderBy, limit) : set;
    }
    if (this instanceof Select block) {
      return block.limit == null ? block.ordered(block.orderBy, limit) : block;
    }
    return SetOperation.around(this, List.of(), limit);
  }

  /** The block that is written first, whose options hold for the whole statement. */
  default @Nullable Select firstBlock() {
    if (this instanceof With with) {
      return with.body.firstBlock();
    }
    if (this instanceof SetOperation set) {
      return set.operands.get(0).firstBlock();
    }
    return this instanceof Select block ? block : null;
  }

  /**
   * One query block. {@code FROM DUAL} is the same as no {@code FROM}, and {@code TABLE t} as
   * {@code SELECT * FROM t}.
   *
   * @param countsFoundRows whether it has {@code SQL_CALC_FOUND_ROWS}
   */
  record Select(
      List<Hint> hints,
      boolean countsFoundRows,
      boolean distinct,
      List<SelectItem> items,
      @Nullable TableReference from,
      @Nullable Expression where,
      List<Expression> groupBy,
      boolean rollup,
      @Nullable Expression having,
      List<Window.Named> windows,
      List<Ordering> orderBy,
      @Nullable Limit limit,
      List<Locking> locking)
      implements Query {
    public Select {
      hints = List.copyOf(hints);
      items = List.copyOf(items);
      groupBy = List.copyOf(groupBy);
      windows = List.copyOf(windows);
      orderBy = List.copyOf(orderBy);
      locking = List.copyOf(locking);
    }

    /** A block with no options, rollup or named windows. */
    public Select(
        boolean distinct,
        List<SelectItem> items,
        @Nullable TableReference from,
        @Nullable Expression where,
        List<Expression> groupBy,
        @Nullable Expression having,
        List<Ordering> orderBy,
        @Nullable Limit limit,
        List<Locking> locking) {
      this(
          List.of(), false, distinct, items, from, where, groupBy, false, having, List.of(),
          orderBy, limit, locking);
    }

    /** Those of all its clauses but FROM and LIMIT. */
    public Stream<Expression> expressions() {
      return Stream.of(
              items.stream()
                  .flatMap(
                      item ->
                          item instanceof SelectItem.Single single
                              ? Stream.of(single.expression())
                              : Stream.<Expression>empty()),
              Stream.ofNullable(where),
              groupBy.stream(),
              Stream.ofNullable(having),
              windows.stream().flatMap(named -> named.window().keys()),
              orderBy.stream().map(Ordering::expression))
          .flatMap(clause -> clause);
    }

    /** The block with another select list. */
    public Select selecting(List<SelectItem> others) {
      return with(others, orderBy, limit, locking);
    }

    /** The block with more items at the end of its select list. */
    public Select alsoSelecting(List<SelectItem> more) {
      return selecting(Stream.concat(items.stream(), more.stream()).toList());
    }

    /** The block with another order and limit. */
    public Select ordered(List<Ordering> order, @Nullable Limit rows) {
      return with(items, order, rows, locking);
    }

    /** The block with more locking clauses. */
    public Select alsoLocking(List<Locking> more) {
      return with(items, orderBy, limit, Stream.concat(locking.stream(), more.stream()).toList());
    }

    private Select with(
        List<SelectItem> list, List<Ordering> order, @Nullable Limit rows, List<Locking> locks) {
      return new Select(
          hints,
          countsFoundRows,
          distinct,
          list,
          from,
          where,
          groupBy,
          rollup,
          having,
          windows,
          order,
          rows,
          locks);
    }
  }

  /**
   * An operator applied to all operands, from left to right. There is just one operand when a query
   * that cannot take an order or a limit itself is given one.
   */
  record SetOperation(
      Operator operator,
      boolean distinct,
      List<Query> operands,
      List<Ordering> orderBy,
      @Nullable Limit limit)
      implements Query {
    public SetOperation {
      operands = List.copyOf(operands);
      orderBy = List.copyOf(orderBy);
    }

    /** Each is spelled as in SQL. */
    public enum Operator {
      UNION,
      EXCEPT,
      INTERSECT
    }

    /** Orders and limits the rows that a query gives. */
    public static SetOperation around(Query query, List<Ordering> orderBy, @Nullable Limit limit) {
      return new SetOperation(Operator.UNION, false, List.of(query), orderBy, limit);
    }

    /** The operation with another order and limit. */
    public SetOperation ordered(List<Ordering> order, @Nullable Limit rows) {
      return new SetOperation(operator, distinct, operands, order, rows);
    }
  }

  /** {@code VALUES ROW(...), ...}. */
  record Values(List<List<Expression>> rows) implements Query {
    public Values {
      rows = rows.stream().map(List::copyOf).toList();
    }
  }

  /** {@code WITH}. Each common table sees those before it. */
  record With(List<CommonTable> tables, Query body) implements Query {
    public With {
      tables = List.copyOf(tables);
    }
  }

  /**
   * A named query. If there are {@code columns}, they rename those of the query.
   *
   * @param recursive whether its clause is {@code WITH RECURSIVE}, which lets it see itself
   */
  record CommonTable(String name, List<String> columns, Query query, boolean recursive) {
    public CommonTable {
      columns = List.copyOf(columns);
    }
  }
}
