package io.rowlock.sql.ast;

/**
 * The name of a schema or table.
 *
 * @param exact false for an unquoted name of the thin dialect, which also finds an object of
 *     another case if there is only one
 */
public record Name(String text, boolean exact) {
  public static Name of(String text) {
    return new Name(text, true);
  }

  /** Whether this name may stand for an object called {@code actual}. */
  public boolean matches(String actual) {
    return exact ? text.equals(actual) : text.equalsIgnoreCase(actual);
  }

  @Override
  public String toString() {
    return text;
  }
}
