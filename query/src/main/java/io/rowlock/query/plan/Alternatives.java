package io.rowlock.query.plan;

import io.rowlock.query.exec.JoinKey;
import io.rowlock.query.exec.KeyedAlternatives;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a long OR cost a row no more than a short one. */
final class Alternatives {
  /** So few are as quick to test one by one. */
  private static final int MAX_SHORT = 8;

  private Alternatives() {}

  /** The OR itself, unless each alternative needs the same values to equal some constants. */
  static Expr keyed(Expr or, List<Bound> alternatives) {
    if (alternatives.size() <= MAX_SHORT || or instanceof Constant) {
      return or;
    }
    List<List<Bound>> conjuncts = ShortLists.map(alternatives, Bound::conjuncts);
    List<JoinKey.Equality> subjects = new ArrayList<>();
    List<List<JoinKey.Equality>> constants =
        ShortLists.map(alternatives, each -> new ArrayList<>(2));
    for (Bound first : conjuncts.get(0)) {
      Bound subject =
          first.operator().equals("=")
              ? first.operands().get(first.operands().get(0).isConstant() ? 1 : 0)
              : null;
      List<JoinKey.Equality> found = subject == null ? List.of() : equalitiesOn(subject, conjuncts);
      if (found.size() == alternatives.size()) {
        subjects.add(found.get(0));
        for (int i = 0; i < found.size(); i++) {
          constants.get(i).add(found.get(i));
        }
      }
    }
    KeyedAlternatives keyed = new KeyedAlternatives(or, new JoinKey(subjects));
    for (int i = 0; i < alternatives.size(); i++) {
      if (subjects.isEmpty()
          || !keyed.add(alternatives.get(i).expr(), new JoinKey(constants.get(i)))) {
        return or;
      }
    }
    return keyed;
  }

  /** One for each alternative, up to the first that has none or compares in another way. */
  private static List<JoinKey.Equality> equalitiesOn(
      Bound subject, List<List<Bound>> alternatives) {
    List<JoinKey.Equality> found = new ArrayList<>();
    for (List<Bound> conjuncts : alternatives) {
      JoinKey.Equality equality = equalityOn(subject, conjuncts);
      if (equality == null
          || !(found.isEmpty() || equality.comparison().equals(found.get(0).comparison()))) {
        break;
      }
      found.add(equality);
    }
    return found;
  }

  private static JoinKey.@Nullable Equality equalityOn(Bound subject, List<Bound> conjuncts) {
    for (Bound conjunct : conjuncts) {
      for (int side = 0; side < 2 && conjunct.operator().equals("="); side++) {
        if (conjunct.operands().get(side).isLike(subject)
            && conjunct.operands().get(1 - side).expr() instanceof Constant constant) {
          return new JoinKey.Equality(subject.expr(), constant);
        }
      }
    }
    return null;
  }
}
