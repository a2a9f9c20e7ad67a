package io.rowlock.query.bind;

import io.rowlock.query.exec.JsonTableScan;
import io.rowlock.query.plan.Bound;
import io.rowlock.query.plan.Logical;
import io.rowlock.query.plan.PlanError;
import io.rowlock.query.plan.ShortLists;
import io.rowlock.sql.ast.JsonColumn;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.function.document.JsonTableColumn;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.value.SqlType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds one {@code JSON_TABLE}, as a query of its own. */
final class JsonTableBinder {
  private final Binding binding;
  private final List<BoundQuery.Output> outputs = new ArrayList<>();

  JsonTableBinder(Binding binding) {
    this.binding = binding;
  }

  /**
   * @param visible what its document can name
   */
  BoundQuery bind(TableReference.JsonTable table, Namespace namespace, @Nullable Scope visible) {
    Bound document =
        new Binder(binding, namespace, Scope.EMPTY.within(visible), "a table function argument")
            .bind(table.document());
    JsonTableScan.Level rows = level(table.rows());
    BitSet slots = Bound.slotsOf(ShortLists.map(outputs, BoundQuery.Output::value));
    return new BoundQuery(
        new Logical.JsonTable(table.alias(), document, rows, slots),
        FromBinder.rename(outputs, List.of()));
  }

  private JsonTableScan.Level level(JsonColumn.Nested syntax) {
    List<JsonTableScan.Column> columns = new ArrayList<>();
    List<JsonTableScan.Level> nested = new ArrayList<>();
    for (JsonColumn column : syntax.columns()) {
      if (column instanceof JsonColumn.Ordinality ordinality) {
        columns.add(column(ordinality.name(), SqlType.BIGINT_UNSIGNED, JsonTableColumn.ORDINALITY));
      } else if (column instanceof JsonColumn.Exists exists) {
        columns.add(column(exists.name(), exists.type(), JsonTableColumn.exists(exists)));
      } else if (column instanceof JsonColumn.Extracted value) {
        columns.add(column(value.name(), value.type(), JsonTableColumn.extracted(value)));
      } else {
        nested.add(level((JsonColumn.Nested) column));
      }
    }
    return new JsonTableScan.Level(JsonPath.parse(syntax.path()), columns, nested);
  }

  private JsonTableScan.Column column(String name, SqlType type, JsonTableColumn value) {
    if (outputs.size() == Binder.MAX_COLUMNS) {
      throw PlanError.TOO_MANY_COLUMNS.error();
    }
    binding.countPart();
    int slot = binding.allocate(1);
    binding.meanings.names().put(slot, () -> name);
    outputs.add(new BoundQuery.Output(name, Bound.of(new Slot(slot, type, true)), null));
    return new JsonTableScan.Column(value, slot);
  }
}
