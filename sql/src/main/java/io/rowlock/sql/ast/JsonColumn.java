package io.rowlock.sql.ast;

import io.rowlock.sql.value.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One entry in the {@code COLUMNS} of a {@code JSON_TABLE}. */
public sealed interface JsonColumn {
  /** {@code FOR ORDINALITY}, which counts the matches of the enclosing path from one. */
  record Ordinality(String name) implements JsonColumn {}

  /** The value at a path. */
  record Extracted(String name, SqlType type, String path, Fallback onEmpty, Fallback onError)
      implements JsonColumn {}

  /** {@code EXISTS PATH}: 1 if the path has a match, and otherwise 0. */
  record Exists(String name, SqlType type, String path) implements JsonColumn {}

  /** {@code NESTED PATH}: a row for each match. */
  record Nested(String path, List<JsonColumn> columns) implements JsonColumn {
    public Nested {
      columns = List.copyOf(columns);
    }
  }

  /**
   * What stands before {@code ON EMPTY} or {@code ON ERROR}.
   *
   * @param json the text after {@code DEFAULT}
   */
  record Fallback(boolean fails, @Nullable String json) {
    public static final Fallback NULL = new Fallback(false, null);
    public static final Fallback ERROR = new Fallback(true, null);
  }
}
