package io.rowlock.tools.transfer;

import io.rowlock.tools.notation.ValueType;
import io.rowlock.tools.source.FileLayout;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds a table's columns by a file's names for them. */
final class ColumnFinder {
  private final Map<String, TableColumn> exact = new HashMap<>();
  private final Map<String, List<TableColumn>> loose;

  ColumnFinder(List<TableColumn> columns) {
    columns.forEach(column -> exact.put(column.name(), column));
    loose =
        columns.stream()
            .collect(Collectors.groupingBy(column -> FileLayout.looseName(column.name())));
  }

  /** Null if there is none, or several that fit equally. */
  @Nullable TableColumn find(String name) {
    TableColumn column = exact.get(name);
    if (column != null) {
      return column;
    }
    List<TableColumn> similar = loose.getOrDefault(FileLayout.looseName(name), List.of());
    return similar.size() == 1 ? similar.get(0) : null;
  }

  /** A name with no column counts as text, which has no notation. */
  ValueType typeOf(String name) {
    TableColumn column = find(name);
    return column == null || column.generated() ? ValueType.TEXT : column.type();
  }
}
