package io.rowlock.sql.ast;

import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that changes the catalog. */
public sealed interface Definition extends Statement {
  /** {@code CREATE DATABASE}. A character set alone stands for its default collation. */
  record CreateSchema(Name name, boolean ifNotExists, @Nullable Collation collation)
      implements Definition {}

  /** {@code ALTER DATABASE}, of the current one if there is no name. */
  record AlterSchema(@Nullable Name name, @Nullable Collation collation) implements Definition {}

  /** {@code DROP DATABASE}. */
  record DropSchema(Name name, boolean ifExists) implements Definition {}

  /** {@code CREATE TABLE}, filled from {@code query} if there is one. */
  record CreateTable(
      QualifiedName name,
      boolean ifNotExists,
      List<ColumnDeclaration> columns,
      List<Constraint> constraints,
      TableOptions options,
      @Nullable Query query)
      implements Definition {
    public CreateTable {
      columns = List.copyOf(columns);
      constraints = List.copyOf(constraints);
    }
  }

  /** {@code CREATE TABLE ... LIKE}. */
  record CreateTableLike(QualifiedName name, boolean ifNotExists, QualifiedName original)
      implements Definition {}

  /**
   * {@code CREATE TEMPORARY TABLE} or {@code DROP TEMPORARY TABLE}, as the same without that word.
   */
  record Temporary(Definition statement) implements Definition {}

  /** {@code ALTER TABLE}. */
  record AlterTable(QualifiedName name, boolean ifExists, List<Alteration> alterations)
      implements Definition {
    public AlterTable {
      alterations = List.copyOf(alterations);
    }
  }

  /** {@code RENAME TABLE}: all of them or none, from left to right. */
  record RenameTables(List<Rename> renames) implements Definition {
    public RenameTables {
      renames = List.copyOf(renames);
    }

    /** One {@code from TO to}. */
    public record Rename(QualifiedName from, QualifiedName to) {}
  }

  /** {@code TRUNCATE TABLE}. */
  record TruncateTable(QualifiedName name) implements Definition {}

  /** {@code DROP TABLE}. */
  record DropTables(List<QualifiedName> names, boolean ifExists) implements Definition {
    public DropTables {
      names = List.copyOf(names);
    }
  }

  /** {@code CHECK TABLE} and its like, which report on each table in a result set. */
  record MaintainTables(Operation operation, List<QualifiedName> names) implements Definition {
    public MaintainTables {
      names = List.copyOf(names);
    }

    /** The statement's first word, and for one of them its option. */
    public enum Operation {
      ANALYZE,
      CHECK,
      CHECKSUM,
      CHECKSUM_QUICK,
      OPTIMIZE,
      REPAIR
    }
  }

  /** {@code CREATE INDEX}. */
  record CreateIndex(QualifiedName table, Constraint.Key key, boolean ifNotExists)
      implements Definition {}

  /** {@code DROP INDEX}. Without a table, Ignite's way, the index is looked for in its schema. */
  record DropIndex(QualifiedName index, @Nullable QualifiedName table, boolean ifExists)
      implements Definition {}

  /**
   * {@code CREATE [OR REPLACE] VIEW} and {@code ALTER VIEW}.
   *
   * @param definer null for the current user
   */
  record CreateView(
      QualifiedName name,
      Mode mode,
      List<String> columns,
      Query query,
      @Nullable Algorithm algorithm,
      @Nullable AccountName definer,
      @Nullable Security security,
      CheckOption checkOption)
      implements Definition {
    public CreateView {
      columns = List.copyOf(columns);
    }

    /** Whether the view must be new, may exist or must exist. */
    public enum Mode {
      CREATE,
      CREATE_OR_REPLACE,
      ALTER
    }

    /** {@code ALGORITHM}. */
    public enum Algorithm {
      UNDEFINED,
      MERGE,
      TEMPTABLE
    }

    /** {@code WITH CHECK OPTION}. */
    public enum CheckOption {
      NONE,
      LOCAL,
      CASCADED
    }
  }

  /** {@code DROP VIEW}. */
  record DropViews(List<QualifiedName> names, boolean ifExists) implements Definition {
    public DropViews {
      names = List.copyOf(names);
    }
  }

  /**
   * {@code CREATE PROCEDURE}.
   *
   * @param bodyText the source of {@code body}, which is what the catalog keeps
   * @param syntax that of {@code bodyText}
   * @param definer null for the current user
   * @param dataAccess the declaration that MySQL only records, such as {@code CONTAINS SQL}
   */
  record CreateProcedure(
      QualifiedName name,
      boolean ifNotExists,
      List<Parameter> parameters,
      String parametersText,
      List<Statement> body,
      String bodyText,
      Syntax syntax,
      @Nullable AccountName definer,
      Security security,
      boolean deterministic,
      String dataAccess,
      String comment)
      implements Definition {
    public CreateProcedure {
      parameters = List.copyOf(parameters);
      body = List.copyOf(body);
    }

    /** An {@code IN} parameter. */
    public record Parameter(String name, SqlType type) {}
  }

  /** {@code DROP PROCEDURE}. */
  record DropProcedure(QualifiedName name, boolean ifExists) implements Definition {}

  /** Whose privileges a view or procedure runs with. */
  enum Security {
    DEFINER,
    INVOKER
  }
}
