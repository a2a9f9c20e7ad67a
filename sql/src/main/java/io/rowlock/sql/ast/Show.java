package io.rowlock.sql.ast;

import org.jspecify.annotations.Nullable;

/** {@code SHOW} and {@code DESCRIBE}. A null schema is the current one. */
public sealed interface Show extends Statement {
  /** Which rows to show: those whose name is {@code like}, those {@code where}, or else all. */
  record Filter(@Nullable Expression like, @Nullable Expression where) {
    public static final Filter NONE = new Filter(null, null);
  }

  /** {@code SHOW DATABASES}. */
  record Databases(Filter filter) implements Show {}

  /** {@code SHOW [FULL] TABLES}. */
  record Tables(@Nullable Name schema, boolean full, Filter filter) implements Show {}

  /** {@code SHOW TABLE STATUS}. */
  record TableStatus(@Nullable Name schema, Filter filter) implements Show {}

  /** {@code SHOW [FULL] COLUMNS} and {@code DESCRIBE}. */
  record Columns(QualifiedName table, boolean full, Filter filter) implements Show {}

  /** {@code SHOW INDEX}. */
  record Indexes(QualifiedName table, Filter filter) implements Show {}

  /** {@code SHOW CREATE DATABASE}. */
  record CreateDatabase(Name name, boolean ifNotExists) implements Show {}

  /** {@code SHOW CREATE TABLE}. */
  record CreateTable(QualifiedName name) implements Show {}

  /** {@code SHOW CREATE VIEW}. */
  record CreateView(QualifiedName name) implements Show {}

  /** {@code SHOW CREATE PROCEDURE}. */
  record CreateProcedure(QualifiedName name) implements Show {}

  /** {@code SHOW VARIABLES}. */
  record Variables(boolean global, Filter filter) implements Show {}

  /** {@code SHOW STATUS}. */
  record Status(boolean global, Filter filter) implements Show {}

  /** {@code SHOW [FULL] PROCESSLIST}. */
  record ProcessList() implements Show {}

  /** {@code SHOW WARNINGS} and {@code SHOW ERRORS}. */
  record Warnings(boolean errorsOnly, @Nullable Limit limit) implements Show {}

  /** {@code SHOW GRANTS}, for the current user if there is no account. */
  record Grants(@Nullable AccountName account) implements Show {}

  /** {@code SHOW COLLATION}. */
  record Collations(Filter filter) implements Show {}

  /** {@code SHOW CHARACTER SET}. */
  record CharacterSets(Filter filter) implements Show {}

  /** {@code SHOW ENGINES}. */
  record Engines() implements Show {}
}
