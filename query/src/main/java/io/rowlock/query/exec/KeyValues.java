package io.rowlock.query.exec;

import io.rowlock.query.table.Index;
import io.rowlock.sql.convert.IndexProbe;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values that a condition allows for one part of an index, worked out when a scan opens. */
@FunctionalInterface
public interface KeyValues {
  KeyValues NULL_ONLY = (frame, env, index, part) -> List.of(Value.NULL);

  /** Values of the part's type, in any order; null if the index cannot tell where to look. */
  @Nullable List<Value> resolve(Value[] frame, Environment env, Index index, int part);

  /** Those that equal one of the operands. */
  static KeyValues equalTo(List<Expr> operands) {
    return (frame, env, index, part) -> {
      List<Value> values = new ArrayList<>(operands.size());
      for (Expr operand : operands) {
        env.checkpoint(1);
        IndexProbe probe =
            IndexProbe.forEquality(
                index.type(part), operand, KeyBox.valueOf(operand, frame, env), env);
        if (probe.fit() == IndexProbe.Fit.UNUSABLE) {
          return null;
        }
        // No row of an index has a value that it could not put in order.
        if (probe.fit() == IndexProbe.Fit.EXACT && index.canOrder(part, probe.value())) {
          values.add(probe.value());
        }
      }
      return values;
    };
  }

  /** For an index on an array: these elements. */
  static KeyValues elements(List<JsonValue> elements) {
    return (frame, env, index, part) -> {
      try {
        return elements.stream().map(index::elementValue).toList();
      } catch (QueryException foreignToTheIndex) {
        return null;
      }
    };
  }
}
