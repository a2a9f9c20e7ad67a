package io.rowlock.query.bind;

import io.rowlock.query.exec.JoinKind;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.PlanError;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.TableReference;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Resolves the condition of one join, and works out which columns the join has. */
record JoinResolver(Binding binding, Namespace namespace, @Nullable Scope outer) {
  From resolve(TableReference.Join join, From left, From right) {
    requireDistinctNames(left, right);
    TableReference.Join.Kind kind = join.kind();
    boolean swapped = kind == TableReference.Join.Kind.RIGHT;
    Scope leftScope = swapped ? left.scope().asNullable() : left.scope();
    Scope rightScope =
        kind == TableReference.Join.Kind.LEFT ? right.scope().asNullable() : right.scope();
    Scope scope =
        new Scope(
            concat(leftScope.unqualified(), rightScope.unqualified()),
            concat(leftScope.qualified(), rightScope.qualified()),
            outer);
    Binder binder = new Binder(binding, namespace, scope, "on clause");
    List<Bound> conditions = new ArrayList<>(binder.conditions(join.on()));

    Scope first = swapped ? rightScope : leftScope;
    Scope second = swapped ? leftScope : rightScope;
    List<String> shared = join.natural() ? sharedNames(first, second) : join.using();
    if (!shared.isEmpty()) {
      scope =
          new Scope(joinOn(shared, first, second, binder, conditions), scope.qualified(), outer);
    }
    Logical.Member kept = Logical.Member.inner((swapped ? right : left).rows());
    Logical other = (swapped ? left : right).rows();
    BitSet after = join.straight() ? left.rows().slots() : new BitSet();
    Logical.Join rows =
        kind == TableReference.Join.Kind.INNER
            ? new Logical.Join(
                List.of(kept, new Logical.Member(other, JoinKind.INNER, List.of(), after)),
                conditions)
            : new Logical.Join(
                List.of(kept, new Logical.Member(other, JoinKind.LEFT, conditions)), List.of());
    return new From(rows, scope, concat(left.sources(), right.sources()));
  }

  /** Adds the equalities, and returns the shared columns followed by the others. */
  private static List<ScopeColumn> joinOn(
      List<String> names, Scope first, Scope second, Binder binder, List<Bound> conditions) {
    List<ScopeColumn> shared = new ArrayList<>();
    List<ScopeColumn> rest = new ArrayList<>(concat(first.unqualified(), second.unqualified()));
    for (String name : names) {
      List<ScopeColumn> pair =
          Stream.of(first, second)
              .map(side -> side.within(null).require(Expression.column(name), "from clause"))
              .toList();
      conditions.add(Bound.apply("=", pair.stream().map(binder::read).toList()));
      shared.add(pair.get(0));
      rest.removeAll(pair);
    }
    shared.sort(Comparator.comparingInt(first.unqualified()::indexOf));
    return concat(shared, rest);
  }

  private static List<String> sharedNames(Scope first, Scope second) {
    return first.unqualified().stream()
        .filter(
            column ->
                !column.hidden()
                    && second.findHere(Expression.column(column.name()), "from clause") != null)
        .map(ScopeColumn::name)
        .toList();
  }

  private static void requireDistinctNames(From left, From right) {
    for (From.Source one : left.sources()) {
      for (From.Source other : right.sources()) {
        ScopeColumn.Owner a = one.owner();
        ScopeColumn.Owner b = other.owner();
        if (a.alias().equals(b.alias())
            && (a.schema().equals(b.schema()) || a.schema().isEmpty() || b.schema().isEmpty())) {
          throw PlanError.DUPLICATE_ALIAS.error(a.alias());
        }
      }
    }
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
