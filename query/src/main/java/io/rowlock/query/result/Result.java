package io.rowlock.query.result;

import io.rowlock.query.modify.Changes;
import io.rowlock.sql.error.Warning;
import java.util.List;

/**
 * The outcome of a statement.
 *
 * @param rowSets one for a query or a RETURNING list, any number for a CALL
 * @param warnings complete once the rows have been read, and not to be looked at during a fetch
 */
public record Result(List<Rows> rowSets, Changes changes, List<Warning> warnings)
    implements AutoCloseable {
  public static final Result NONE = of(0, List.of());

  public static Result of(long affectedRows, List<Warning> warnings) {
    return new Result(List.of(), Changes.of(affectedRows), warnings);
  }

  /** Gives up the rows that have not been read. */
  @Override
  public void close() {
    rowSets.forEach(Rows::close);
  }
}
