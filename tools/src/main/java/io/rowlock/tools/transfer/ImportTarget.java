package io.rowlock.tools.transfer;

import io.rowlock.tools.notation.ValueType;
import io.rowlock.tools.remote.ServerError;
import io.rowlock.tools.remote.XClient;
import java.util.List;
import java.util.Map;

/**
 * What the server has under a name.
 *
 * @param columns those of a table or view; else empty
 */
record ImportTarget(TableName name, Kind kind, List<TableColumn> columns) {
  private static final int UNKNOWN_SCHEMA = 1049;

  enum Kind {
    NO_SCHEMA,
    MISSING,
    TABLE,
    COLLECTION
  }

  static ImportTarget find(XClient client, TableName name) {
    List<List<String>> objects;
    try {
      objects = XClient.rowsOf(client.admin("list_objects", Map.of("schema", name.schema())));
    } catch (ServerError error) {
      if (error.code() != UNKNOWN_SCHEMA) {
        throw error;
      }
      return new ImportTarget(name, Kind.NO_SCHEMA, List.of());
    }
    for (List<String> object : objects) {
      if (object.get(0).equals(name.name())) {
        return object.get(1).startsWith("COLLECTION")
            ? new ImportTarget(name, Kind.COLLECTION, List.of())
            : new ImportTarget(name, Kind.TABLE, columnsOf(client, name));
      }
    }
    return new ImportTarget(name, Kind.MISSING, List.of());
  }

  boolean exists() {
    return kind == Kind.TABLE || kind == Kind.COLLECTION;
  }

  private static List<TableColumn> columnsOf(XClient client, TableName name) {
    String query =
        "SELECT COLUMN_NAME, DATA_TYPE, IS_NULLABLE, COLUMN_DEFAULT IS NOT NULL OR EXTRA LIKE '%auto_increment%',"
            + " GENERATION_EXPRESSION <> '' FROM information_schema.COLUMNS"
            + " WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ? ORDER BY ORDINAL_POSITION";
    return XClient.rowsOf(client.sql(query, name.schema(), name.name())).stream()
        .map(
            row ->
                new TableColumn(
                    row.get(0),
                    ValueType.ofSql(row.get(1)),
                    row.get(2).equals("YES"),
                    row.get(3).equals("1"),
                    row.get(4).equals("1")))
        .toList();
  }
}
