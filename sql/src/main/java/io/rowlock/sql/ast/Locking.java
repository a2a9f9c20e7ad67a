package io.rowlock.sql.ast;

import java.util.List;

/**
 * One locking clause.
 *
 * @param tables the names or aliases after {@code OF}; empty for all tables of the query block
 */
public record Locking(Strength strength, List<QualifiedName> tables, WhenLocked whenLocked) {
  public Locking {
    tables = List.copyOf(tables);
  }

  /** {@code FOR SHARE} or {@code FOR UPDATE}. */
  public enum Strength {
    SHARE,
    UPDATE
  }

  /** What to do about a row that another transaction holds. */
  public enum WhenLocked {
    WAIT,
    NOWAIT,
    SKIP_LOCKED
  }
}
