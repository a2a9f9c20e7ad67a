package io.rowlock.sql.ast;

/** Whose SQL a statement is written in. */
public enum Dialect {
  /** MySQL 8's. */
  MYSQL,
  /** Ignite's: double quotes make identifiers, and unquoted names become upper case. */
  THIN
}
