package io.rowlock.query.bind;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.ast.Hint;
import io.rowlock.sql.ast.TableReference;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/** Applies the optimizer hints of one query block to the tables of its FROM clause. */
final class Hints {
  private final Binding binding;
  private final List<Hint> hints;

  /** The rows of each name, in the order in which they are written. */
  private final Map<String, Logical> tables = new LinkedHashMap<>(0);

  Hints(Binding binding, List<Hint> hints) {
    this.binding = binding;
    this.hints = hints;
  }

  void noteTable(From table) {
    if (!hints.isEmpty()) {
      tables.put(table.sources().get(0).owner().alias(), table.rows());
    }
  }

  /** A table's own index hints, unless the block has some for it, which take their place. */
  List<TableReference.IndexHint> forTable(
      String alias, TableDefinition table, List<TableReference.IndexHint> own) {
    List<TableReference.IndexHint> given = new ArrayList<>(0);
    for (Hint hint : hints) {
      if (hint instanceof Hint.Index index && index.table().equals(alias)) {
        List<String> names = new ArrayList<>();
        for (String name :
            index.indexes().isEmpty()
                ? ShortLists.map(table.indexes(), IndexDefinition::name)
                : index.indexes()) {
          if (table.index(name).isPresent()) {
            names.add(name);
          } else {
            binding.warn(
                PlanError.UNKNOWN_NAME_IN_HINT.error(name, index.wanted() ? "INDEX" : "NO_INDEX"));
          }
        }
        if (!names.isEmpty()) {
          given.add(
              new TableReference.IndexHint(
                  index.wanted()
                      ? TableReference.IndexHint.Action.FORCE
                      : TableReference.IndexHint.Action.IGNORE,
                  TableReference.IndexHint.Purpose.ANY,
                  names));
        }
      }
    }
    return given.isEmpty() ? own : given;
  }

  /** Gives the members of the whole FROM clause the order that the hints ask for. */
  From applyTo(From from) {
    if (hints.isEmpty()) {
      return from;
    }
    IdentityHashMap<Logical, BitSet> after = new IdentityHashMap<>();
    tables.values().forEach(table -> after.put(table, new BitSet()));
    for (Hint hint : hints) {
      binding.countPart();
      if (hint instanceof Hint.JoinOrder order && areKnown(order.tables(), order.kind().name())) {
        BitSet earlier = new BitSet();
        for (List<Logical> group : groupsOf(order)) {
          group.forEach(table -> requireNonNull(after.get(table)).or(earlier));
          group.forEach(table -> earlier.or(table.slots()));
        }
      } else if (hint instanceof Hint.Index index) {
        areKnown(List.of(index.table()), index.wanted() ? "INDEX" : "NO_INDEX");
      } else if (hint instanceof Hint.TimeLimit && binding.isNested()) {
        binding.warn(PlanError.MISPLACED_TIME_LIMIT.error());
      }
    }
    return new From(ordered(from.rows(), after), from.scope(), from.sources(), from.order());
  }

  /** The tables of each group come after those of all groups before it. */
  private List<List<Logical>> groupsOf(Hint.JoinOrder order) {
    Collection<String> names =
        order.kind() == Hint.JoinOrder.Kind.JOIN_FIXED_ORDER
            ? tables.keySet()
            : new LinkedHashSet<>(order.tables());
    List<List<Logical>> groups = new ArrayList<>();
    List<Logical> others = new ArrayList<>();
    names.forEach(name -> groups.add(List.of(requireNonNull(tables.get(name)))));
    tables.forEach(
        (name, table) -> {
          if (!names.contains(name)) {
            others.add(table);
          }
        });
    if (order.kind() == Hint.JoinOrder.Kind.JOIN_PREFIX) {
      groups.add(others);
    } else if (order.kind() == Hint.JoinOrder.Kind.JOIN_SUFFIX) {
      groups.add(0, others);
    }
    return groups;
  }

  /** Warns of the first that is not. */
  private boolean areKnown(List<String> names, String hint) {
    for (String name : names) {
      if (!tables.containsKey(name)) {
        binding.warn(PlanError.UNKNOWN_NAME_IN_HINT.error(name, hint));
        return false;
      }
    }
    return true;
  }

  private static Logical ordered(Logical rows, IdentityHashMap<Logical, BitSet> after) {
    if (after.containsKey(rows) || !(rows instanceof Logical.Join join)) {
      return rows;
    }
    List<Logical.Member> members = new ArrayList<>();
    for (Logical.Member member : join.members()) {
      BitSet earlier = (BitSet) member.after().clone();
      earlier.or(after.getOrDefault(member.input(), earlier));
      members.add(
          new Logical.Member(ordered(member.input(), after), member.kind(), member.on(), earlier));
    }
    return new Logical.Join(members, join.conditions());
  }
}
