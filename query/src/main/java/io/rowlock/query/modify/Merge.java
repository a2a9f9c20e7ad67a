package io.rowlock.query.modify;

import io.rowlock.query.exec.ExecutionError;
import io.rowlock.query.exec.PlanNode;
import io.rowlock.query.exec.RowSource;
import io.rowlock.query.table.Row;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.Optional;

/**
 * Standard MERGE.
 *
 * @param input the source's rows, each with its partner in the target or with padding
 */
public record Merge(RowSource input, Target target, List<Clause> clauses) implements Modification {
  /** One WHEN. It applies if its conditions hold. */
  public sealed interface Clause {
    List<Expr> conditions();

    /** WHEN MATCHED THEN UPDATE. */
    record Modify(List<Expr> conditions, RowUpdater updater) implements Clause {}

    /** WHEN MATCHED THEN DELETE. */
    record Remove(List<Expr> conditions) implements Clause {}

    /** WHEN NOT MATCHED THEN INSERT. */
    record Add(List<Expr> conditions, RowBuilder builder, List<Optional<Expr>> values)
        implements Clause {}
  }

  @Override
  public Changes run(AutoValues autoValues, Runnable onRow) {
    TargetRows targetRows = new TargetRows(target, true);
    long count = 0;
    for (input.open(); input.next(); ) {
      boolean matched = target.currentKey() != null;
      for (Clause clause : clauses) {
        if (matched != (clause instanceof Clause.Add)
            && target.execution.holds(clause.conditions())) {
          apply(clause, autoValues, targetRows, ++count);
          break;
        }
      }
    }
    return Changes.of(count);
  }

  @Override
  public PlanNode describe() {
    return PlanNode.of("Merge into " + target.use.alias(), "", input);
  }

  private void apply(Clause clause, AutoValues autoValues, TargetRows targetRows, long rowNumber) {
    if (clause instanceof Clause.Add add) {
      Value[] values = add.builder.build(autoValues, add.values, rowNumber, 1);
      target.complete(values, rowNumber);
      target.writer().insert(target.table, values);
      add.builder.stored();
      return;
    }
    Row old = targetRows.current();
    if (old == null) {
      throw ExecutionError.MERGED_TWICE.error(target.use.alias());
    }
    if (clause instanceof Clause.Modify change) {
      change.updater.apply(old, rowNumber);
    } else {
      target.writer().delete(target.table, old);
    }
  }
}
