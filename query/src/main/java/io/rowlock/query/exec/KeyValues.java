package io.rowlock.query.exec;

import io.rowlock.query.table.Index;
import io.rowlock.sql.convert.IndexProbe;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values that a condition allows for one part of an index, worked out when a scan opens. */
@FunctionalInterface
public interface KeyValues {
  KeyValues NULL_ONLY = (execution, index, part) -> List.of(Value.NULL);

  /** Values of the part's type, in any order; null if the index cannot tell where to look. */
  @Nullable List<Value> resolve(Execution execution, Index index, int part);

  /** Those that equal one of the operands. */
  static KeyValues equalTo(List<Expr> operands) {
    return (execution, index, part) -> {
      List<Value> values = new ArrayList<>(operands.size());
      for (Expr operand : operands) {
        if (!collect(index.type(part), operand, execution.evaluate(operand), execution, values)) {
          return null;
        }
      }
      return values;
    };
  }

  /** Those that equal the operand in one of the rows. */
  static KeyValues foundIn(RowSource rows, Expr operand) {
    int maxValues = 100_000; // They are held on the heap, as ranges.
    return (execution, index, part) -> {
      List<Value> values = new ArrayList<>();
      boolean usable = true;
      long bytes = 0;
      for (rows.open(); usable && rows.next(); ) {
        Value value = execution.evaluate(operand);
        bytes += value.heapBytes();
        execution.reserve(bytes);
        usable =
            values.size() < maxValues
                && collect(index.type(part), operand, value, execution, values);
      }
      rows.close();
      return usable ? values : null;
    };
  }

  /** For an index on an array: these elements. */
  static KeyValues elements(List<JsonValue> elements) {
    return (execution, index, part) -> {
      try {
        return elements.stream().map(index::elementValue).toList();
      } catch (QueryException foreignToTheIndex) {
        return null;
      }
    };
  }

  private static boolean collect(
      SqlType type, Expr operand, Value value, Execution execution, List<Value> values) {
    execution.checkpoint(1);
    IndexProbe probe = IndexProbe.forEquality(type, operand, value, execution);
    if (probe.fit() == IndexProbe.Fit.EXACT) {
      values.add(probe.value());
    }
    return probe.fit() != IndexProbe.Fit.UNUSABLE;
  }
}
