package io.rowlock.query.catalog;

/** The full name of a table, view or procedure, in the case in which it was made. */
public record ObjectName(String schema, String name) implements Comparable<ObjectName> {
  @Override
  public int compareTo(ObjectName other) {
    int order = schema.compareTo(other.schema);
    return order != 0 ? order : name.compareTo(other.name);
  }

  @Override
  public String toString() {
    return schema + "." + name;
  }
}
