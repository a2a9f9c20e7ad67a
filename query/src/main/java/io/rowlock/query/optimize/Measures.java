package io.rowlock.query.optimize;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.tx.View;
import io.rowlock.query.exec.AccessPath;
import io.rowlock.query.exec.Execution;
import io.rowlock.query.exec.KeyRanges;
import io.rowlock.query.exec.TableUse;
import io.rowlock.query.plan.Assumptions;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.PlanContext;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.query.table.Table;
import io.rowlock.sql.convert.Coercions;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * The looks at the data on which estimates rest. Each is a function of an execution, so that a kept
 * plan can take it again with other arguments, and is made anew if the answer is very different.
 */
final class Measures {
  /** A plan stands while each count stays within this factor. */
  private static final double TOLERANCE = 3;

  /** Counts that are both smaller than this are alike. */
  private static final double SLACK = 20;

  /** Of more ranges, only so many are counted. */
  private static final int MAX_DIVES = 16;

  private record Taken(ToDoubleFunction<Execution> measure, double rows)
      implements Assumptions.Fact {
    @Override
    public boolean holds(PlanContext context, Execution execution) {
      double ratio = (take(measure, execution) + SLACK) / (rows + SLACK);
      return Double.isNaN(ratio) || (ratio <= TOLERANCE && ratio >= 1 / TOLERANCE);
    }
  }

  /**
   * @param about what tells it from other measures of the same thing
   */
  private record Key(Object subject, List<?> about) {}

  private final Execution execution;
  private final Statistics statistics;
  private final Map<Key, Taken> taken = new LinkedHashMap<>(4);

  /** The tables of which the statement names one row by constants, and the way to that row. */
  private final IdentityHashMap<TableUse, AccessPath> knownRows = new IdentityHashMap<>(0);

  private final BitSet knownSlots = new BitSet(0);

  Measures(Execution execution, Statistics statistics) {
    this.execution = execution;
    this.statistics = statistics;
  }

  void addTo(Assumptions assumptions) {
    taken.values().forEach(assumptions::add);
  }

  /** From now on the row's values are as good as constants. */
  void noteKnownRow(TableUse use, AccessPath path) {
    knownRows.put(use, path);
    knownSlots.set(use.firstSlot(), use.keySlot());
  }

  /** Whether its keys can be worked out before the statement runs. */
  boolean isKnown(IndexMatch match) {
    return ShortLists.all(
        match.terms(),
        term ->
            ShortLists.all(
                term.operands(), operand -> operand.isPure() && operand.readsOnly(knownSlots)));
  }

  double rowsOf(Table table) {
    return take(
        new Key(table, List.of()),
        run -> run.estimatesView().estimateRows(table.tree(), KeyRange.ALL));
  }

  /**
   * How many entries the matches have, which must be {@link #isKnown known}; NaN if they cannot be
   * evaluated.
   */
  double entriesOf(Table table, List<IndexMatch> matches) {
    AccessPath path =
        new AccessPath(ShortLists.map(matches, IndexMatch::box), Direction.ASCENDING, null);
    List<Bound> sources =
        matches.stream()
            .flatMap(match -> match.terms().stream())
            .flatMap(
                term -> Stream.concat(Stream.of(term.source()), term.operands().stream().limit(1)))
            .toList();
    BitSet read =
        Bound.slotsOf(
            matches.stream()
                .flatMap(match -> match.terms().stream())
                .flatMap(term -> term.operands().stream())
                .toList());
    List<Map.Entry<TableUse, AccessPath>> rows =
        knownRows.entrySet().stream()
            .filter(row -> row.getKey().slots().intersects(read))
            .map(Map.Entry::copyOf)
            .toList();
    return take(
        new Key(path.index(), sources),
        run -> {
          Value[] frame = run.frame();
          for (Map.Entry<TableUse, AccessPath> row : rows) {
            frame = Arrays.copyOf(frame, Math.max(frame.length, row.getKey().keySlot()));
            if (!peek(row.getKey(), row.getValue(), frame, run)) {
              return 0;
            }
          }
          KeyRanges keys = path.resolve(table, frame, run.withoutWarnings());
          int count = keys.ranges().size();
          int dives = Math.min(count, MAX_DIVES);
          double sum = 0;
          for (int i = 0; i < dives; i++) {
            sum +=
                run.estimatesView()
                    .estimateRows(
                        keys.index().tree(), keys.ranges().get((int) ((long) i * count / dives)));
          }
          run.checkpoint(dives);
          return dives == 0 ? 0 : sum * count / dives;
        });
  }

  /**
   * The share of a table's rows that meet pure conditions on its columns.
   *
   * @param guess what it is taken to be where there are few rows to go by
   */
  double shareOf(TableUse use, List<Bound> conditions, double guess) {
    Statistics shared = statistics;
    double rows = rowsOf(use.table()) + 1;
    List<Expr> tests = Bound.exprs(conditions);
    int[] columns = use.columnsIn(Bound.slotsOf(conditions)).stream().toArray();
    double found =
        take(
            new Key(use, conditions),
            run -> {
              Value[] frame =
                  Arrays.copyOf(run.frame(), Math.max(run.frame().length, use.keySlot()));
              Environment quiet = run.withoutWarnings();
              Statistics.Sample sample = shared.of(use.table(), run);
              int hits = 0;
              for (Value[] row : sample.rows) {
                for (int column : columns) {
                  frame[use.firstSlot() + column] = row[column];
                }
                hits +=
                    ShortLists.all(
                            tests, test -> Coercions.isTrue(test.evaluate(frame, quiet), quiet))
                        ? 1
                        : 0;
              }
              run.checkpoint(sample.rows.size() / 8);
              return rows * (hits + guess) / (sample.rows.size() + 1);
            });
    return Double.isNaN(found) ? guess : found / rows;
  }

  Statistics.Sample sampleOf(Table table) {
    return statistics.of(table, execution);
  }

  /** Puts the path's first row into the frame, if there is one. */
  private static boolean peek(TableUse use, AccessPath path, Value[] frame, Execution run) {
    KeyRanges keys = path.resolve(use.table(), frame, run.withoutWarnings());
    View view = run.estimatesView();
    Cursor entry =
        keys.ranges().isEmpty()
            ? null
            : view.scan(keys.index().tree(), keys.ranges().get(0), Direction.ASCENDING);
    if (entry == null || !entry.next()) {
      return false;
    }
    StoredRow row =
        keys.index().definition().isPrimary()
            ? entry.row()
            : requireNonNull(view.get(use.table().tree(), entry.row().value()));
    run.expect(row.value().length);
    Value[] values = use.table().decode(row.value());
    System.arraycopy(
        values,
        0,
        frame,
        use.firstSlot(),
        Math.min(values.length, use.keySlot() - use.firstSlot()));
    return true;
  }

  private double take(Key key, ToDoubleFunction<Execution> measure) {
    Taken known = taken.get(key);
    if (known == null) {
      known = new Taken(measure, take(measure, execution));
      taken.put(key, known);
    }
    return known.rows;
  }

  /** If the statement is going to fail, it is for its run to say so. */
  private static double take(ToDoubleFunction<Execution> measure, Execution execution) {
    try {
      return measure.applyAsDouble(execution);
    } catch (QueryException failure) {
      return Double.NaN;
    }
  }
}
