package io.rowlock.query.session;

import io.rowlock.query.exec.Execution;
import io.rowlock.query.result.Result;
import io.rowlock.sql.error.Warning;
import io.rowlock.sql.expr.Constant;
import java.util.List;
import java.util.stream.Stream;

/** What a query gave that a statement ran for its own use. */
public record Evaluation(List<List<Constant>> rows, List<Warning> warnings) {
  /** Those of the first row. */
  public List<Constant> values() {
    return rows.get(0);
  }

  /** The statement's outcome, with these warnings before its own. */
  Result warning(Result outcome) {
    return new Result(
        outcome.rowSets(),
        outcome.changes(),
        Stream.concat(warnings.stream(), outcome.warnings().stream())
            .limit(Execution.MAX_WARNINGS)
            .toList());
  }
}
