package io.rowlock.query.bind;

import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.function.call.FunctionError;
import io.rowlock.sql.value.SqlType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The keys of a {@code GROUP BY ... WITH ROLLUP}, which are NULL in the totals over them. A key
 * that is a column is made NULL in its own slot. Any other gets a slot, which stands for it
 * wherever the later clauses spell it.
 */
final class RollupKeys {
  private final List<Expression> written = new ArrayList<>();
  private final List<Bound> keys = new ArrayList<>();
  private final List<Bound> results = new ArrayList<>();

  /** How many of the keys a group has. */
  private final Slot level;

  /**
   * @param own the slots of the block's tables
   */
  RollupKeys(Binder binder, Query.Select select, BitSet own) {
    for (Expression syntax : select.groupBy()) {
      Expression meant = meaningOf(syntax, binder, select.items());
      Bound key = binder.bind(meant);
      if (key.isVolatile()) {
        throw GeneralError.NOT_SUPPORTED.error("ROLLUP over a key that differs at each evaluation");
      }
      int earlier = placeOf(key, keys);
      written.add(meant);
      keys.add(key);
      results.add(
          earlier >= 0
              ? results.get(earlier)
              : key.slot() >= 0 && key.reads(own) ? key : slotFor(key, binder.binding));
    }
    level = new Slot(binder.binding.allocate(1), SqlType.BIGINT, false);
    binder.binding.meanings.names().put(level.index(), () -> "<keys in group>");
  }

  /** As they are computed from a row. */
  List<Bound> keys() {
    return keys;
  }

  /** As they are read from a group. */
  List<Bound> results() {
    return results;
  }

  Logical over(Logical input, List<Logical.Aggregation> aggregations) {
    return new Logical.Rollup(
        new Logical.Aggregate(input, keys, aggregations),
        ShortLists.map(results, Bound::slot),
        level.index());
  }

  /** What an expression means in a group: the key's result if it is a key, and else itself. */
  @SuppressWarnings("ReferenceEquality") // A constant is a key only where the GROUP BY points.
  Bound inGroup(Expression syntax, Bound value) {
    for (int i = 0; i < keys.size(); i++) {
      if (value.isConstant() ? written.get(i) == syntax : keys.get(i).isLike(value)) {
        return results.get(i);
      }
    }
    return value;
  }

  /** {@code GROUPING}, which has a bit for each argument that the group is a total over. */
  Bound grouping(List<Bound> arguments) {
    if (arguments.isEmpty() || arguments.size() >= Long.SIZE) {
      throw FunctionError.WRONG_ARGUMENT_COUNT.error("grouping");
    }
    Bound bits = Bound.of(Constant.of(0));
    for (int i = 0; i < arguments.size(); i++) {
      int place = placeOf(arguments.get(i), results);
      if (place < 0) {
        throw PlanError.NOT_A_ROLLUP_KEY.error(i + 1);
      }
      bits =
          Bound.apply(
              "+",
              Bound.apply("*", bits, Bound.of(Constant.of(2))),
              Bound.apply("<=", Bound.of(level), Bound.of(Constant.of(place))));
    }
    return bits;
  }

  /** The expression of the select list that a position or an alias stands for, or else itself. */
  private static Expression meaningOf(Expression key, Binder binder, List<SelectItem> items) {
    boolean isAlias =
        key instanceof Expression.Column name
            && name.table() == null
            && binder.scope.findHere(name, "group statement") == null;
    long position = Binder.isPosition(key) ? ((Expression.Literal) key).value().toLong() : -1;
    long passed = 0;
    for (SelectItem item : items) {
      if (item instanceof SelectItem.Single single) {
        if (++passed == position
            || (isAlias && single.label().equalsIgnoreCase(((Expression.Column) key).name()))) {
          return single.expression();
        }
        continue;
      }
      for (ScopeColumn column : binder.scope.expand(((SelectItem.AllColumns) item).table())) {
        if (++passed == position) {
          return new Expression.Column(null, Name.of(column.owner().alias()), column.name());
        }
      }
    }
    if (position >= 0) {
      throw CatalogError.UNKNOWN_COLUMN.error(position, "group statement");
    }
    return key;
  }

  private static Bound slotFor(Bound key, Binding binding) {
    int slot = binding.allocate(1);
    binding.meanings.values().put(slot, key);
    return Bound.of(new Slot(slot, key.type(), true, key.expr().coercibility()));
  }

  private static int placeOf(Bound value, List<Bound> among) {
    return IntStream.range(0, among.size())
        .filter(i -> among.get(i).isLike(value))
        .findFirst()
        .orElse(-1);
  }
}
