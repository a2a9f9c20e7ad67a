package io.rowlock.sql.ast;

import org.jspecify.annotations.Nullable;

/** The name of a table, view or procedure. Without a schema it is in the current one. */
public record QualifiedName(@Nullable Name schema, Name name) {
  public static QualifiedName of(@Nullable String schema, String name) {
    return new QualifiedName(schema == null ? null : Name.of(schema), Name.of(name));
  }

  @Override
  public String toString() {
    return schema == null ? name.text() : schema + "." + name;
  }
}
