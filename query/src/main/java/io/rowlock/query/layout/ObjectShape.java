package io.rowlock.query.layout;

import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.BinaryType;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.object.BinaryTypes;
import io.rowlock.query.object.JavaType;
import io.rowlock.query.object.SqlValues;
import io.rowlock.sql.value.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of an SQL table that make its cache's keys, or its values.
 *
 * @param typeName that of the complex object with a field for each; null if the one column's value
 *     stands by itself
 */
public record ObjectShape(@Nullable String typeName, List<Member> members) {
  /**
   * One column.
   *
   * @param place among the table's columns
   */
  public record Member(int place, String name, JavaType type, int fieldId) {}

  static ObjectShape of(@Nullable String typeName, IntStream places, TableDefinition table) {
    return new ObjectShape(
        typeName,
        places
            .mapToObj(
                place -> {
                  ColumnDefinition column = table.columns().get(place);
                  return new Member(
                      place,
                      column.name(),
                      JavaType.of(column.type()),
                      BinaryIds.ofName(column.name()));
                })
            .toList());
  }

  /** What a query entity calls the type. */
  public String className() {
    return typeName != null ? typeName : members.get(0).type.className();
  }

  DataObject objectOf(Value[] row, SqlValues values, BinaryTypes types) {
    List<DataObject> fields = new ArrayList<>(members.size());
    List<Integer> ids = new ArrayList<>(members.size());
    for (Member member : members) {
      fields.add(values.toObject(row[member.place], member.type));
      ids.add(member.fieldId);
    }
    return typeName == null ? fields.get(0) : types.build(typeName, ids, fields, this::describe);
  }

  private List<BinaryType.Field> describe() {
    return members.stream()
        .map(member -> new BinaryType.Field(member.name, member.type.code().code(), member.fieldId))
        .toList();
  }
}
