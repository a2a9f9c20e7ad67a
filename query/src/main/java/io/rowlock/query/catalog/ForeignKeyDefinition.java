package io.rowlock.query.catalog;

import io.rowlock.sql.ast.Constraint;
import java.util.List;

/** A foreign key. On both sides there is an index that starts with the columns. */
public record ForeignKeyDefinition(
    String name,
    List<String> columns,
    ObjectName parent,
    List<String> parentColumns,
    Constraint.ForeignKey.Action onDelete,
    Constraint.ForeignKey.Action onUpdate) {
  public ForeignKeyDefinition {
    columns = List.copyOf(columns);
    parentColumns = List.copyOf(parentColumns);
  }
}
