package io.rowlock.query.optimize;

import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.exec.KeyBox;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.value.TypeKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What some terms say of one index.
 *
 * @param equalities the terms that give values for a run of its parts
 * @param limits those that limit the part after
 */
record IndexMatch(KeyBox box, List<Terms.Term> equalities, List<Terms.Term> limits) {
  List<Terms.Term> terms() {
    return limits.isEmpty()
        ? equalities
        : Stream.concat(equalities.stream(), limits.stream()).toList();
  }

  boolean isConstant() {
    return ShortLists.all(equalities, Terms.Term::isConstant)
        && ShortLists.all(limits, Terms.Term::isConstant);
  }

  /** How many combinations of values its equalities allow. */
  double combinations() {
    double count = 1;
    for (Terms.Term term : equalities) {
      count *= Math.max(1, term.operands().size());
    }
    return count;
  }

  /** Whether each of those finds one row at most. */
  boolean isUnique() {
    IndexDefinition index = box.index().definition();
    return index.unique()
        && !index.isMultiValued()
        && box.coversAllParts()
        && !ShortLists.any(equalities, term -> term.operator().equals("is null") || term.loose());
  }

  /** The same with only its first equalities. */
  IndexMatch firstParts(int count) {
    return new IndexMatch(
        new KeyBox(
            box.index(),
            box.firstPart(),
            box.equalities().subList(0, count),
            List.of(),
            box.looseParts().get(0, box.firstPart() + count)),
        equalities.subList(0, count),
        List.of());
  }

  /** The conditions that every row of the box meets, if its keys turn out to be exact. */
  List<Bound> settledConditions(TableUse use) {
    Map<Bound, Integer> missing = new LinkedHashMap<>(4);
    List<Terms.Term> all = terms();
    for (int i = 0; i < all.size(); i++) {
      Terms.Term term = all.get(i);
      IndexDefinition.Part part =
          box.index().keyParts().get(box.firstPart() + Math.min(i, equalities.size()));
      TypeKind kind = term.subject().type().kind();
      boolean plain =
          kind != TypeKind.YEAR
              && kind != TypeKind.BIT
              && kind != TypeKind.JSON
              && kind != TypeKind.SET
              && !ShortLists.any(
                  term.operands(), operand -> operand.type().kind() == TypeKind.JSON);
      if (term.siblings() > 0
          && plain
          && part.prefixLength() == 0
          && term.subject().slot() == use.firstSlot() + part.column()) {
        missing.put(term.source(), missing.getOrDefault(term.source(), term.siblings()) - 1);
      }
    }
    missing.values().removeIf(count -> count != 0);
    return List.copyOf(missing.keySet());
  }
}
