package io.rowlock.query.variable;

import io.rowlock.sql.value.Value;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the optimizer may do. The variable {@code rowlock_disabled_rules} turns rules off, to find a
 * fault or to get round one. None changes a statement's rows.
 */
public enum OptimizerRule {
  /** IN, EXISTS and their negations become joins. */
  SEMIJOIN,
  /** An outer join whose padded rows a condition drops becomes an inner one. */
  OUTER_TO_INNER,
  /** Where two columns are equal, what is known of one is known of the other. */
  EQUALITY_PROPAGATION,
  /** Conditions go into derived tables, groups and unions. */
  PUSHDOWN,
  /** Tables are joined in the cheapest order, and not as they are written. */
  JOIN_ORDER,
  HASH_JOIN,
  /** Conditions choose the ranges of an index to read. */
  INDEX_RANGES,
  /** Each side of an OR may use another index. */
  INDEX_UNION,
  /** An index's order takes the place of a sort, or of a hash table of groups. */
  INDEX_ORDER,
  /** Columns are read from an index's entries. */
  INDEX_ONLY,
  /** A scan leaps from one value of an index's first columns to the next. */
  SKIP_SCAN,
  /** COUNT(*), MIN and MAX of a whole table do not read all its rows. */
  AGGREGATE_SHORTCUTS;

  /** The variable's values: names between commas. */
  static final Domain NAMES =
      (variable, value) -> {
        try {
          return Value.of(
              listedIn(Domain.NAMES.accept(variable, value).text()).stream()
                  .map(rule -> rule.name().toLowerCase(Locale.ROOT))
                  .collect(Collectors.joining(",")));
        } catch (IllegalArgumentException unknown) {
          throw VariableError.BAD_VALUE.error(variable, value.text());
        }
      };

  public static Set<OptimizerRule> listedIn(String names) {
    if (names.isEmpty()) {
      return Set.of();
    }
    Set<OptimizerRule> rules = EnumSet.noneOf(OptimizerRule.class);
    Stream.of(names.toUpperCase(Locale.ROOT).split(",", -1))
        .forEach(name -> rules.add(valueOf(name)));
    return rules;
  }
}
