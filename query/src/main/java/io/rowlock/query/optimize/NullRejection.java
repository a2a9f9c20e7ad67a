package io.rowlock.query.optimize;

import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.ShortLists;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/** Finds the conditions that no padded row of an outer join meets. */
final class NullRejection {
  /** NULL if any operand is. */
  private static final Set<String> STRICT =
      Set.of(
          "=",
          "<>",
          "<",
          "<=",
          ">",
          ">=",
          "like",
          "regexp",
          "not",
          "+",
          "-",
          "*",
          "/",
          "div",
          "%",
          "negate",
          Bound.CAST,
          "lower",
          "upper",
          "date",
          "year",
          "date_add",
          "date_sub",
          "json_extract",
          "json_unquote");

  /** NULL if the first operand is. */
  private static final Set<String> STRICT_IN_FIRST = Set.of("in", "between");

  private NullRejection() {}

  /** Whether the condition cannot be true where all these slots are NULL. */
  static boolean failsIfNull(Bound condition, BitSet slots) {
    List<Bound> operands = condition.operands();
    return condition.reads(slots)
        && switch (condition.operator()) {
          case "and" -> ShortLists.any(operands, operand -> failsIfNull(operand, slots));
          case "or" -> ShortLists.all(operands, operand -> failsIfNull(operand, slots));
          case "is true", "is false" -> isNull(operands.get(0), slots);
          case "not" ->
              isNull(
                  operands.get(0).operator().equals("is null")
                      ? operands.get(0).operands().get(0)
                      : condition,
                  slots);
          default -> isNull(condition, slots);
        };
  }

  private static boolean isNull(Bound value, BitSet slots) {
    if (!value.reads(slots) || value.slot() >= 0) {
      return value.reads(slots);
    }
    return STRICT.contains(value.operator())
        ? value.operands().stream().limit(2).anyMatch(operand -> isNull(operand, slots))
        : STRICT_IN_FIRST.contains(value.operator()) && isNull(value.operands().get(0), slots);
  }
}
