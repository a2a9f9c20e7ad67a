package io.rowlock.query.exec;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One operator, as EXPLAIN shows it.
 *
 * @param access how it reads a table, if it does
 * @param remark what the tabular form says of the tables below it, or empty
 */
public record PlanNode(String text, @Nullable Access access, String remark, List<PlanNode> inputs) {
  /**
   * A read of one table.
   *
   * @param type MySQL's word for it, such as {@code ref} or {@code ALL}
   * @param index null if it reads all rows in no order that matters
   */
  public record Access(String table, String type, @Nullable String index, boolean filtered) {}

  public static PlanNode of(String text, String remark, RowSource... inputs) {
    return new PlanNode(text, null, remark, Stream.of(inputs).map(RowSource::describe).toList());
  }
}
