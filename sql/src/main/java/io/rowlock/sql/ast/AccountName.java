package io.rowlock.sql.ast;

/** {@code 'user'@'host'}. The host is in lower case, and {@code %} if none was written. */
public record AccountName(String user, String host) {
  @Override
  public String toString() {
    return "'" + user + "'@'" + host + "'";
  }
}
