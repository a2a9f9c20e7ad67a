package io.rowlock.sql.ast;

/** A password in clear, which {@link #toString} does not show. */
public record Password(String clearText) {
  @Override
  public String toString() {
    return "<secret>";
  }
}
