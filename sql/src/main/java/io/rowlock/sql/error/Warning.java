package io.rowlock.sql.error;

/** Something that a statement wants its client to know, short of failing. */
public record Warning(Level level, int code, String message) {
  /** How much it matters. */
  public enum Level {
    NOTE,
    WARNING,
    ERROR
  }

  public static Warning of(QueryException cause) {
    return new Warning(Level.WARNING, cause.code().number(), cause.getMessage());
  }

  public static Warning note(QueryException cause) {
    return new Warning(Level.NOTE, cause.code().number(), cause.getMessage());
  }
}
