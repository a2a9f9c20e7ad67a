package io.rowlock.query.modify;

import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.table.Row;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.Optional;

/**
 * Standard MERGE. Its input is the source's rows, each with its partner in the target or with
 * padding.
 *
 * @param zeroGenerates whether 0, like NULL, asks for an AUTO_INCREMENT value
 */
public record Merge(TargetTable table, List<Clause> clauses, boolean zeroGenerates)
    implements Modification {
  /** One WHEN. It applies if its conditions hold. */
  public sealed interface Clause {
    List<Expr> conditions();

    /** WHEN MATCHED THEN UPDATE. */
    record Modify(List<Expr> conditions, RowUpdater updater) implements Clause {}

    /** WHEN MATCHED THEN DELETE. */
    record Remove(List<Expr> conditions) implements Clause {}

    /** WHEN NOT MATCHED THEN INSERT. */
    record Add(List<Expr> conditions, List<Integer> columns, List<Optional<Expr>> values)
        implements Clause {}
  }

  @Override
  public Changes run(Writing writing, RowSource input, Runnable onRow) {
    Target target = new Target(writing, table);
    TargetRows targetRows = new TargetRows(target, true);
    long count = 0;
    for (input.open(); input.next(); ) {
      boolean matched = target.currentKey() != null;
      for (Clause clause : clauses) {
        if (matched != (clause instanceof Clause.Add)
            && target.execution.holds(clause.conditions())) {
          apply(clause, writing.autoValues, targetRows, ++count);
          break;
        }
      }
    }
    return Changes.of(count);
  }

  @Override
  public String describe() {
    return "Merge into " + table.use().alias();
  }

  private void apply(Clause clause, AutoValues autoValues, TargetRows targetRows, long rowNumber) {
    Target target = targetRows.target;
    if (clause instanceof Clause.Add add) {
      RowBuilder builder = new RowBuilder(target, add.columns, zeroGenerates);
      Value[] values = builder.build(autoValues, add.values, rowNumber, 1);
      target.complete(values, rowNumber);
      target.writer().insert(target.table, values);
      builder.stored();
      return;
    }
    Row old = targetRows.current();
    if (old == null) {
      throw ExecutionError.MERGED_TWICE.error(target.use.alias());
    }
    if (clause instanceof Clause.Modify change) {
      change.updater.apply(target, old, rowNumber);
    } else {
      target.writer().delete(target.table, old);
    }
  }
}
