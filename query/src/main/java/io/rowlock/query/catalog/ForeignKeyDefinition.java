package io.rowlock.query.catalog;

import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.parser.Notation;
import java.util.List;
import java.util.stream.Collectors;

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

  /** Its line in the CREATE TABLE of a table in this schema, which errors quote too. */
  public String sql(String schema, Notation notation) {
    return "CONSTRAINT "
        + notation.name(name)
        + " FOREIGN KEY "
        + names(columns, notation)
        + " REFERENCES "
        + (parent.schema().equals(schema) ? "" : notation.name(parent.schema()) + ".")
        + notation.name(parent.name())
        + " "
        + names(parentColumns, notation)
        + action("DELETE", onDelete)
        + action("UPDATE", onUpdate);
  }

  private static String names(List<String> names, Notation notation) {
    return names.stream().map(notation::name).collect(Collectors.joining(", ", "(", ")"));
  }

  private static String action(String event, Constraint.ForeignKey.Action action) {
    return action == Constraint.ForeignKey.Action.NO_ACTION
        ? ""
        : " ON " + event + " " + action.sql();
  }
}
