package io.rowlock.query.optimize;

import io.rowlock.engine.row.Direction;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.exec.AccessPath;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.plan.SlotMeanings;
import io.rowlock.query.table.Index;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.value.Value;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Estimates how many rows there will be. Ranges with known ends are counted in their indexes, other
 * conditions are tried on a sample, and a join's partners follow from the number of distinct
 * values.
 *
 * <p>Every table is taken to have a few more rows than it has, of which each condition keeps a
 * guessed share. So a table that is still empty is planned as if it were small, with its indexes.
 */
final class Estimator {
  private static final double IMAGINED_ROWS = 30;

  /** Of those rows, an index is taken to have to look at so few that it is worth using. */
  private static final double IMAGINED_ENTRIES = 8;

  private static final double EQUALITY_KEEPS = 0.1;
  private static final double LIMIT_KEEPS = 0.3;
  private static final double EXCEPTION_KEEPS = 0.9;
  private static final double OTHER_KEEPS = 0.5;

  /** No more rows than this are not worth trying conditions on a sample. */
  private static final double FEW_ROWS = 8;

  private static final double LEAST_ROWS = 0.01;

  private final Optimizer optimizer;
  private final SlotMeanings meanings;
  private final Measures measures;
  private final Map<List<Bound>, Double> localRows = new HashMap<>(2);
  private final Map<Integer, Double> distinct = new HashMap<>(0);

  Estimator(Optimizer optimizer, Statistics statistics, SlotMeanings meanings) {
    this.optimizer = optimizer;
    this.meanings = meanings;
    measures = new Measures(optimizer.execution, statistics);
  }

  /** Has a kept plan check, before each run, that its estimates are still about right. */
  void assumeEstimatesHold() {
    measures.addTo(optimizer.assumptions);
  }

  /**
   * The share of rows that the conditions keep, by their form alone. Each further one counts less.
   */
  static double guessShare(List<Bound> conditions) {
    return combined(ShortLists.map(conditions, condition -> guessShare(condition.operator())));
  }

  /** Says that the table gives one row at most, which constants name. */
  void noteKnownRow(TableUse use, AccessPath path) {
    measures.noteKnownRow(use, path);
  }

  double size(TableUse use) {
    return measures.rowsOf(use.table()) + IMAGINED_ROWS;
  }

  /** How many entries of one index the matches have at each opening. */
  double entries(TableUse use, List<IndexMatch> matches) {
    if (!matches.get(0).box().isRestricted()) {
      return size(use);
    }
    if (ShortLists.all(matches, IndexMatch::isUnique)) {
      return matches.stream().mapToDouble(IndexMatch::combinations).sum();
    }
    double counted =
        ShortLists.all(matches, measures::isKnown)
            ? measures.entriesOf(use.table(), matches)
            : Double.NaN;
    double imagined = 1;
    double guessed = 0;
    for (IndexMatch match : matches) {
      imagined +=
          IMAGINED_ENTRIES
              * match.terms().stream()
                  .mapToDouble(term -> guessShare(term.operator()))
                  .reduce(1, (a, b) -> a * b);
      guessed += Double.isNaN(counted) ? guessEntries(use, match) : 0;
    }
    return Math.min(
        size(use), (Double.isNaN(counted) ? guessed : counted) + Math.min(imagined, IMAGINED_ROWS));
  }

  /**
   * How many distinct values of the index's first parts there are among so many entries of the
   * matches.
   */
  double runs(TableUse use, List<IndexMatch> matches, int parts, double entries) {
    if (ShortLists.all(matches, match -> match.equalities().size() >= parts)) {
      return matches.stream().mapToDouble(match -> match.firstParts(parts).combinations()).sum();
    }
    return Math.max(1, entries / rowsOfKey(use, matches.get(0).box().index(), parts));
  }

  /**
   * How many of a table's rows meet the conditions at each opening.
   *
   * @param routes each of which has all those rows
   */
  double rows(Logical.Scan scan, List<Bound> conditions, List<Route> routes) {
    BitSet own = scan.slots();
    Predicate<Bound> isLocal =
        condition -> condition.isPure() && condition.readsOnly(own) && condition.reads(own);
    List<Bound> local = ShortLists.filter(conditions, isLocal);
    double alone =
        localRows(
            scan, local, local.size() == conditions.size() && !routes.isEmpty() ? routes : null);
    double rows =
        alone
            * share(ShortLists.filter(conditions, isLocal.negate()), own, size(scan.use()), local);
    for (Route route : routes) {
      // The partners of a known row have been counted, and need no average.
      if (ShortLists.all(
          route.matches(),
          match -> !match.isConstant() && !match.isUnique() && measures.isKnown(match))) {
        Set<Bound> counted = route.sources().collect(Collectors.toSet());
        rows =
            route.entries()
                / size(scan.use())
                * rows(
                    scan,
                    ShortLists.filter(conditions, condition -> !counted.contains(condition)),
                    List.of());
        break;
      }
    }
    for (Route route : routes) {
      rows = Math.min(rows, route.entries());
    }
    return Math.max(LEAST_ROWS, rows);
  }

  /** The share of a table's rows that meet the conditions. */
  double share(TableUse use, List<Bound> conditions) {
    BitSet own = use.slots();
    boolean local =
        ShortLists.all(conditions, condition -> condition.isPure() && condition.readsOnly(own));
    return conditions.isEmpty()
        ? 1
        : local
            ? measures.shareOf(use, conditions, guessShare(conditions))
            : share(conditions, own, size(use));
  }

  /** The share of any rows that meet the conditions. */
  double share(List<Bound> conditions, BitSet own, double rows) {
    return share(conditions, own, rows, List.of());
  }

  /** How many groups so many rows fall into. */
  double groups(List<Bound> keys, double rows) {
    double groups = 1;
    for (Bound key : keys) {
      groups *= key.slots().isEmpty() ? 1 : distinct(key, rows * EQUALITY_KEEPS);
    }
    return Math.max(Math.min(1, rows), Math.min(rows, groups));
  }

  /**
   * @param applied conditions that the rows are known to meet
   */
  private double share(List<Bound> conditions, BitSet own, double rows, List<Bound> applied) {
    Map<Integer, Double> shares = new LinkedHashMap<>(4);
    for (Bound condition : conditions) {
      List<Bound> sides = Equalities.sidesOf(condition, own);
      if (sides == null) {
        shares.put(-1 - shares.size(), guessShare(condition.operator()));
      } else {
        Bound inner = sides.get(0);
        // Where a column has been given values, so has the one that it equals.
        double values =
            applied.stream()
                .filter(
                    each ->
                        Equalities.givesValues(each)
                            && Equalities.subjectOf(each).slot() == inner.slot())
                .mapToDouble(each -> each.operands().size() - 1)
                .min()
                .orElseGet(() -> Math.max(distinct(inner, rows), distinct(sides.get(1), 1)));
        // Several equalities on one column say the same thing.
        shares.merge(
            inner.slot() >= 0 ? inner.slot() : -1 - shares.size(),
            1 / Math.max(1, values),
            Math::max);
      }
    }
    return combined(List.copyOf(shares.values()));
  }

  /**
   * @param routes those that the conditions give, if they are at hand
   */
  private double localRows(
      Logical.Scan scan, List<Bound> conditions, @Nullable List<Route> routes) {
    TableUse use = scan.use();
    Double known = conditions.isEmpty() ? Double.valueOf(size(use)) : localRows.get(conditions);
    if (known == null) {
      Route narrowest =
          (routes != null ? routes : routesOf(scan, conditions))
              .stream()
                  .filter(Route::isRestricted)
                  .min(Comparator.comparingDouble(Route::entries))
                  .orElse(null);
      double entries = narrowest == null ? size(use) : narrowest.entries();
      Set<Bound> counted =
          narrowest == null ? Set.of() : narrowest.sources().collect(Collectors.toSet());
      List<Bound> others = ShortLists.filter(conditions, condition -> !counted.contains(condition));
      known = entries * (entries <= FEW_ROWS ? Math.sqrt(guessShare(others)) : share(use, others));
      localRows.put(conditions, known);
    }
    return known;
  }

  private List<Route> routesOf(Logical.Scan scan, List<Bound> conditions) {
    IndexMatcher matcher = new IndexMatcher(optimizer, scan.use(), conditions);
    return scan.indexes().stream()
        .map(matcher::matches)
        .filter(matches -> !matches.isEmpty())
        .map(matches -> Route.of(matches, Direction.ASCENDING, entries(scan.use(), matches)))
        .toList();
  }

  /** For a match that takes values from outer rows. */
  private double guessEntries(TableUse use, IndexMatch match) {
    int constant = (int) match.equalities().stream().takeWhile(Terms.Term::isConstant).count();
    double entries =
        match.equalities().isEmpty()
            ? size(use)
            : match.combinations() * rowsOfKey(use, match.box().index(), match.equalities().size());
    double counted =
        constant == 0 || match.box().index().definition().isMultiValued()
            ? Double.NaN
            : measures.entriesOf(use.table(), List.of(match.firstParts(constant)));
    entries =
        Double.isNaN(counted)
            ? entries
            : constant == match.equalities().size() ? counted : Math.min(entries, counted);
    return entries * combined(ShortLists.map(match.limits(), term -> guessShare(term.operator())));
  }

  private double rowsOfKey(TableUse use, Index index, int parts) {
    IndexDefinition definition = index.definition();
    if (definition.unique() && parts >= definition.parts().size()) {
      return 1;
    }
    double rows = Double.NaN;
    try {
      rows =
          definition.isMultiValued()
              ? rows
              : measures.sampleOf(use.table()).rowsOfKey(index, parts, optimizer.execution);
    } catch (QueryException unusableIndex) {
      // If it is chosen all the same, the run says what is wrong with it.
    }
    return Double.isNaN(rows) ? 1 : rows;
  }

  /** How many values an expression has in its whole table. */
  private double distinct(Bound value, double otherwise) {
    Bound source = meanings.values().get(value.slot());
    TableUse use = meanings.tableOf(value.slot());
    if (use == null) {
      return source == null ? otherwise : distinct(source, otherwise);
    }
    Double known = distinct.get(value.slot());
    if (known == null) {
      known = distinct(use, value.slot() - use.firstSlot());
      distinct.put(value.slot(), known);
    }
    return known;
  }

  private double distinct(TableUse use, int column) {
    double size = size(use);
    for (Index index : use.table().indexes()) {
      IndexDefinition.Part first = index.definition().parts().get(0);
      if (first.column() == column && first.elementType() == null) {
        return size / rowsOfKey(use, index, 1);
      }
    }
    List<Value[]> rows = measures.sampleOf(use.table()).rows;
    Map<Value, Long> counts =
        rows.stream().collect(Collectors.groupingBy(row -> row[column], Collectors.counting()));
    // The estimator of Haas and Stokes: the more values were met only once, the more were never
    // met.
    double once = counts.values().stream().filter(count -> count == 1).count();
    return rows.isEmpty() ? size : counts.size() / (1 - once / rows.size() + once / size);
  }

  private static double guessShare(String operator) {
    return switch (operator) {
      case "=", "<=>", "in", "is null", "member of" -> EQUALITY_KEEPS;
      case "<", "<=", ">", ">=", "between", "like" -> LIMIT_KEEPS;
      case "<>", "not" -> EXCEPTION_KEEPS;
      default -> OTHER_KEEPS;
    };
  }

  /**
   * Conditions are seldom independent, so the narrowest counts whole, the next by its square root,
   * and so on.
   */
  private static double combined(List<Double> shares) {
    double product = 1;
    double weight = 1;
    for (double share : shares.size() < 2 ? shares : shares.stream().sorted().toList()) {
      product *= Math.pow(share, weight);
      weight /= 2;
    }
    return product;
  }
}
