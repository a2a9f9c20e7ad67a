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

  /** {@code SHOW PROCEDURE STATUS} and {@code SHOW FUNCTION STATUS}. */
  record Routines(boolean functions, Filter filter) implements Show {}

  /** {@code SHOW PRIVILEGES}. */
  record Privileges() implements Show {}

  /** A list of things that Rowlock never has, which tools ask for all the same. */
  record Absent(Kind kind, @Nullable Name schema, Filter filter) implements Show {
    /** What is listed. */
    public enum Kind {
      TRIGGERS,
      EVENTS,
      PLUGINS,
      PROFILES,
      BINARY_LOGS,
      BINARY_LOG_STATUS,
      REPLICAS,
      REPLICA_STATUS
    }
  }

  /** {@code SHOW CREATE} of a kind of object that Rowlock never has. */
  record CreateAbsent(Subject kind, QualifiedName name) implements Show {
    /** What is asked for. */
    public enum Subject {
      FUNCTION,
      TRIGGER,
      EVENT
    }
  }

  /** {@code SHOW COUNT(*) WARNINGS} and {@code SHOW COUNT(*) ERRORS}. */
  record WarningCount(boolean errorsOnly) implements Show {}

  /** {@code SHOW ENGINES}. */
  record Engines() implements Show {}
}
