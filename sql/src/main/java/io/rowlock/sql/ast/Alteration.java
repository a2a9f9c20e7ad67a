package io.rowlock.sql.ast;

import io.rowlock.sql.value.Collation;
import org.jspecify.annotations.Nullable;

/** One change that {@code ALTER TABLE} makes. */
public sealed interface Alteration {
  /** Where a column goes: {@code AFTER} another, or {@code FIRST} if that is null. */
  record Position(@Nullable String after) {}

  /** {@code ADD COLUMN}. */
  record AddColumn(ColumnDeclaration column, @Nullable Position position, boolean ifNotExists)
      implements Alteration {}

  /** {@code DROP COLUMN}. */
  record DropColumn(String name, boolean ifExists) implements Alteration {}

  /** {@code CHANGE COLUMN}, and {@code MODIFY COLUMN}, which keeps the name. */
  record ChangeColumn(String name, ColumnDeclaration column, @Nullable Position position)
      implements Alteration {}

  /** {@code RENAME COLUMN}. */
  record RenameColumn(String from, String to) implements Alteration {}

  /** {@code ALTER COLUMN ... SET DEFAULT}, or {@code DROP DEFAULT} if the value is null. */
  record SetDefault(String column, @Nullable Expression value) implements Alteration {}

  /** {@code ALTER COLUMN ... SET VISIBLE} or {@code INVISIBLE}. */
  record SetColumnVisible(String column, boolean visible) implements Alteration {}

  /** {@code ADD} of an index, a primary key, a foreign key or a check. */
  record AddConstraint(Constraint constraint) implements Alteration {}

  /** {@code DROP} of a constraint. {@code DROP PRIMARY KEY} drops the index {@code PRIMARY}. */
  record DropConstraint(Kind kind, String name) implements Alteration {
    /** Among which constraints the name is looked for. */
    public enum Kind {
      INDEX,
      FOREIGN_KEY,
      CHECK,
      ANY
    }
  }

  /** {@code RENAME INDEX}. */
  record RenameIndex(String from, String to) implements Alteration {}

  /** {@code ALTER INDEX ... VISIBLE} or {@code INVISIBLE}. */
  record SetIndexVisible(String name, boolean visible) implements Alteration {}

  /** {@code ALTER CHECK ... [NOT] ENFORCED}. */
  record SetCheckEnforced(String name, boolean enforced) implements Alteration {}

  /** {@code FORCE}: writes the rows and the indexes anew. */
  record Rebuild() implements Alteration {}

  /** {@code RENAME TO}. */
  record RenameTo(QualifiedName name) implements Alteration {}

  /** Sets the options that are given, and keeps the others. */
  record SetOptions(TableOptions options) implements Alteration {}

  /** {@code CONVERT TO CHARACTER SET}: the table and all its text columns. */
  record ConvertTo(Collation collation) implements Alteration {}
}
