package io.rowlock.query.exec;

import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.document.JsonTableColumn;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Value;
import java.util.List;

/**
 * The rows of a {@code JSON_TABLE}. Each match of a path gives the rows of its first nested path,
 * then those of its second, and so on, or one row if they have none.
 */
public final class JsonTableScan implements RowSource {
  /** A path with its columns. */
  public record Level(JsonPath path, List<Column> columns, List<Level> nested) {}

  /** A column whose value goes into a slot. */
  public record Column(JsonTableColumn value, int slot) {}

  private final Execution execution;
  private final Expr document;
  private final Matches rows;

  public JsonTableScan(Execution execution, Expr document, Level rows) {
    this.execution = execution;
    this.document = document;
    this.rows = new Matches(rows);
  }

  @Override
  public void open() {
    rows.clear();
    JsonValue tree = JsonTableColumn.document(execution.evaluate(document), execution);
    if (tree != null) {
      rows.start(tree);
    }
  }

  @Override
  public boolean next() {
    return rows.next();
  }

  @Override
  public void close() {
    rows.clear();
  }

  /** The place among the matches of one path. Its columns are NULL while it is on none. */
  private final class Matches {
    private final Level level;
    private final List<Matches> nested;
    private List<JsonValue> matches = List.of();
    private int taken;

    /** The nested path that is giving rows for the current match. */
    private int active;

    Matches(Level level) {
      this.level = level;
      nested = level.nested.stream().map(Matches::new).toList();
    }

    void start(JsonValue within) {
      matches = level.path.matches(within);
    }

    boolean next() {
      if (taken > 0 && nextNested()) {
        return true;
      }
      if (taken == matches.size()) {
        clear();
        return false;
      }
      JsonValue match = matches.get(taken++);
      execution.checkpoint(1);
      for (Column column : level.columns) {
        execution.frame()[column.slot] = column.value.of(match, taken, execution);
      }
      nested.forEach(each -> each.start(match));
      active = 0;
      nextNested();
      return true;
    }

    private boolean nextNested() {
      while (active < nested.size() && !nested.get(active).next()) {
        active++;
      }
      return active < nested.size();
    }

    void clear() {
      matches = List.of();
      taken = 0;
      for (Column column : level.columns) {
        execution.frame()[column.slot] = Value.NULL;
      }
      nested.forEach(Matches::clear);
    }
  }
}
