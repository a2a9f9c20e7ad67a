package io.rowlock.sql.function.logic;

import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.convert.Comparison;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** {@code x IN (...)}. Constants are sorted when it is built, and found by binary search. */
final class InList implements BooleanExpr {
  /** The constants that are compared with the subject in one way, in that order. */
  private record Sorted(Comparison comparison, Value[] values) {}

  private static final int CANDIDATES_PER_WORK = 16;

  private final Expr subject;
  private final List<Sorted> constants = new ArrayList<>();
  private final List<Candidate> others = new ArrayList<>();
  private final boolean nullable;

  InList(Expr subject, List<Expr> items) {
    this.subject = subject;
    Map<Comparison, List<Value>> groups = new LinkedHashMap<>();
    boolean mayBeUnknown = false;
    for (Expr item : items) {
      Candidate candidate =
          items.size() == 1
              ? Candidate.exacting("in", subject, item)
              : Candidate.of("in", subject, item);
      mayBeUnknown = mayBeUnknown || candidate.mayBeUnknown(subject);
      if (candidate.value() instanceof Constant constant && !constant.value().isNull()) {
        groups
            .computeIfAbsent(candidate.comparison(), key -> new ArrayList<>())
            .add(constant.value());
      } else {
        others.add(candidate);
      }
    }
    groups.forEach(
        (comparison, values) ->
            constants.add(
                new Sorted(
                    comparison,
                    values.stream().sorted(comparison::compare).toArray(Value[]::new))));
    nullable = mayBeUnknown;
  }

  @Override
  public boolean nullable() {
    return nullable;
  }

  @Override
  public Value evaluate(Value[] row, Environment env) {
    Value value = subject.evaluate(row, env);
    if (value.isNull()) {
      return value;
    }
    boolean unknown = false;
    for (Sorted sorted : constants) {
      Value converted =
          sorted.comparison.takes(subject.type())
              ? value
              : sorted.comparison.convert(value, Coercions.jsonSourceType(subject), env);
      unknown |= converted.isNull();
      if (Arrays.binarySearch(sorted.values, converted, sorted.comparison::compare) >= 0) {
        return Value.TRUE;
      }
    }
    if (others.size() >= CANDIDATES_PER_WORK) {
      env.checkpoint(others.size() / CANDIDATES_PER_WORK);
    }
    for (Candidate candidate : others) {
      int order = candidate.compare(value, row, env);
      if (order == 0) {
        return Value.TRUE;
      }
      unknown |= order == Candidate.UNKNOWN;
    }
    return unknown ? Value.NULL : Value.FALSE;
  }
}
