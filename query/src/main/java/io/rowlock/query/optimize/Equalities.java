package io.rowlock.query.optimize;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.exec.JoinKey;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.convert.IndexProbe;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Works out what follows from equalities between columns. With {@code a = b} and {@code b = 7}, the
 * table of {@code a} can be read first, and needs to be guarded only for 7.
 */
final class Equalities {
  /** More columns that are all equal are not tied to each other pair by pair. */
  private static final int MAX_TIED = 6;

  private static final int MAX_COPIED_VALUES = 1000;

  private Equalities() {}

  /**
   * If it equates an expression of some rows with one that does not read them, those two in that
   * order.
   */
  static @Nullable List<Bound> sidesOf(Bound condition, BitSet own) {
    for (int side = 0;
        side < 2 && condition.operator().equals("=") && !condition.isVolatile();
        side++) {
      Bound inner = condition.operands().get(side);
      Bound outer = condition.operands().get(1 - side);
      if (inner.reads(own) && inner.readsOnly(own) && !outer.reads(own)) {
        return List.of(inner, outer);
      }
    }
    return null;
  }

  static JoinKey keyOf(List<Bound> equalities, BitSet own) {
    return new JoinKey(
        ShortLists.map(
            equalities,
            each -> {
              List<Bound> sides = requireNonNull(sidesOf(each, own));
              return new JoinKey.Equality(sides.get(0).expr(), sides.get(1).expr());
            }));
  }

  /**
   * @param own the slots of the join, about which alone it says more
   */
  static List<Bound> impliedBy(List<Bound> conditions, BitSet own) {
    Map<Integer, Map<Integer, Bound>> classes = new LinkedHashMap<>();
    Set<Set<Integer>> tied = new HashSet<>();
    Map<Integer, Bound> constants = new HashMap<>();
    for (Bound condition : conditions) {
      List<Bound> operands = condition.operands();
      if (condition.operator().equals("=") && areAlike(operands.get(0), operands.get(1))) {
        tie(operands.get(0), operands.get(1), classes);
        tied.add(Set.of(operands.get(0).slot(), operands.get(1).slot()));
      } else if (givesValues(condition)) {
        constants.putIfAbsent(subjectOf(condition).slot(), condition);
      }
    }
    List<Bound> implied = new ArrayList<>();
    classes.forEach(
        (slot, equals) -> {
          if (own.get(slot)) {
            addFor(requireNonNull(equals.get(slot)), equals.values(), tied, constants, implied);
          }
        });
    return implied;
  }

  /**
   * Whether it is {@code column = constant} or {@code column IN (constants)}, compared in the
   * column's own way.
   */
  static boolean givesValues(Bound condition) {
    if (!condition.operator().equals("=") && !condition.operator().equals("in")) {
      return false;
    }
    Bound subject = subjectOf(condition);
    return subject.slot() >= 0
        && ShortLists.all(
            condition.operands(),
            operand ->
                operand.equals(subject)
                    || (operand.isConstant()
                        && IndexProbe.mayServe(subject.type(), operand.expr())));
  }

  static Bound subjectOf(Bound condition) {
    return condition
        .operands()
        .get(condition.operator().equals("=") && condition.operands().get(0).isConstant() ? 1 : 0);
  }

  /**
   * Whether the values of the two types are equal just when an index on either would take them to
   * be.
   */
  static boolean compareAlike(SqlType a, SqlType b) {
    if (a.kind().isInteger() && b.kind().isInteger()) {
      return a.kind() == b.kind()
          || Stream.of(a, b)
              .noneMatch(
                  type ->
                      type.kind() == TypeKind.YEAR
                          || type.kind() == TypeKind.BIT
                          || type.kind() == TypeKind.BOOLEAN);
    }
    if (a.kind().isString() && b.kind().isString()) {
      return a.collation().equals(b.collation()) && !a.kind().hasLabels() && !b.kind().hasLabels();
    }
    return a.kind() == b.kind()
        && (a.kind().isTemporal() || a.kind() == TypeKind.DECIMAL || a.kind() == TypeKind.UUID);
  }

  private static boolean areAlike(Bound a, Bound b) {
    return a.slot() >= 0
        && b.slot() >= 0
        && a.slot() != b.slot()
        && compareAlike(a.type(), b.type())
        && a.expr().coercibility() == b.expr().coercibility();
  }

  private static void tie(Bound a, Bound b, Map<Integer, Map<Integer, Bound>> classes) {
    Map<Integer, Bound> first =
        classes.computeIfAbsent(a.slot(), slot -> new LinkedHashMap<>(Map.of(slot, a)));
    Map<Integer, Bound> second = Map.copyOf(classes.getOrDefault(b.slot(), Map.of(b.slot(), b)));
    new TreeMap<>(second)
        .forEach(
            (slot, column) -> {
              first.put(slot, column);
              classes.put(slot, first);
            });
  }

  private static void addFor(
      Bound column,
      Collection<Bound> equals,
      Set<Set<Integer>> tied,
      Map<Integer, Bound> constants,
      List<Bound> implied) {
    boolean hasValues = constants.containsKey(column.slot());
    for (Bound other : equals) {
      Bound given = constants.get(other.slot());
      if (!hasValues && given != null && given.operands().size() <= MAX_COPIED_VALUES) {
        hasValues = true;
        implied.add(
            Bound.apply(
                given.operator(),
                ShortLists.map(
                    given.operands(), operand -> operand.isConstant() ? operand : column)));
      }
      if (equals.size() <= MAX_TIED
          && other.slot() != column.slot()
          && tied.add(Set.of(column.slot(), other.slot()))) {
        implied.add(Bound.apply("=", column, other));
      }
    }
  }
}
