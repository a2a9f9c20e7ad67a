package io.rowlock.sql.parser;

import io.rowlock.sql.ast.JsonColumn;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.value.SqlType;

/** Prints {@code JSON_TABLE} and its columns. */
record JsonTableWriter(SqlText out) {
  void write(TableReference.JsonTable table) {
    new ExpressionWriter(out).clause("json_table(", table.document());
    out.add(", ");
    nested(table.rows());
    out.add(")").alias(table.alias());
  }

  private void nested(JsonColumn.Nested nested) {
    out.string(nested.path()).list(" columns (", nested.columns(), this::column).add(")");
  }

  private void column(JsonColumn column) {
    if (column instanceof JsonColumn.Ordinality ordinality) {
      out.name(ordinality.name()).add(" for ordinality");
    } else if (column instanceof JsonColumn.Exists exists) {
      typed(exists.name(), exists.type());
      out.add(" exists path ").string(exists.path());
    } else if (column instanceof JsonColumn.Extracted value) {
      typed(value.name(), value.type());
      out.add(" path ").string(value.path());
      fallback(value.onEmpty(), " on empty");
      fallback(value.onError(), " on error");
    } else {
      out.add("nested path ");
      nested((JsonColumn.Nested) column);
    }
  }

  private void typed(String name, SqlType type) {
    new LiteralWriter(out.name(name).add(" ")).columnType(type);
  }

  private void fallback(JsonColumn.Fallback fallback, String event) {
    if (fallback.json() != null) {
      out.add(" default ").string(fallback.json()).add(event);
    } else if (fallback.fails()) {
      out.add(" error").add(event);
    }
  }
}
