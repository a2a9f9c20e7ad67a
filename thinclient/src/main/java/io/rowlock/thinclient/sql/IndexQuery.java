package io.rowlock.thinclient.sql;

import io.rowlock.protocol.thin.Agreement;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Feature;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.TypeCode;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.object.ObjectCalls;
import io.rowlock.query.object.SqlValues;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Limit;
import io.rowlock.sql.ast.Ordering;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.ast.SelectItem;
import io.rowlock.sql.ast.TableReference;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.EntityTable;
import io.rowlock.thinclient.reply.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Operation 2008: the entries in a range of an index, in its order. It becomes a SELECT.
 *
 * <pre>
 * cache header, i32 page size, bool local, i32 partition, [bit 15: i32 limit], str value type,
 * str index, i8 101 or i8 1 and n × (criterion), obj filter
 *
 * range   i8 0, str field, bool lower and upper inclusive, bool lower and upper is NULL, obj lower, obj upper
 * list    i8 1, str field, n × (obj)
 * </pre>
 *
 * @param limit 0 for none
 */
record IndexQuery(
    CacheHeader header,
    int pageSize,
    int limit,
    @Nullable String valueType,
    @Nullable String indexName,
    List<Criterion> criteria) {
  private static final String KEY_INDEX = "_key_PK";
  private static final int RANGE = 0;
  private static final int LIST = 1;

  /** A condition on one field. */
  record Criterion(String field, BiFunction<Expression, SqlValues, Expression> condition) {}

  static IndexQuery read(WireReader in, Agreement agreement) {
    CacheHeader header = CacheHeader.read(in);
    int pageSize = in.readInt();
    in.readBoolean();
    int partition = in.readInt();
    int limit = agreement.has(Feature.INDEX_QUERY_LIMIT) ? in.readInt() : 0;
    String valueType = in.readNullableString();
    String indexName = in.readNullableString();
    List<Criterion> criteria =
        in.readByte() == TypeCode.NULL.code() ? List.of() : in.readList(IndexQuery::readCriterion);
    if (!in.readObject().isNull()) {
      throw Refusal.ofUserCode("Index query filters");
    }
    if (partition >= 0) {
      throw Refusal.failed("An index query cannot be limited to a partition; a scan can");
    }
    return new IndexQuery(header, pageSize, limit, valueType, indexName, criteria);
  }

  Query toSelect(Cache cache, SqlValues values) {
    TypedTable table = TypedTable.of(cache, valueType);
    IndexDefinition index = indexIn(table);
    List<String> indexed = columnsOf(index, table);
    List<Expression> conditions = new ArrayList<>();
    for (Criterion criterion : criteria) {
      String column = columnOf(criterion, table);
      if (indexed.stream().noneMatch(column::equalsIgnoreCase)
          && !criterion.field.equalsIgnoreCase(EntityTable.KEY)) {
        throw Refusal.failed(
            "Index doesn't match criteria: %s does not have the field %s",
            index.name(), criterion.field);
      }
      conditions.add(criterion.condition.apply(Expression.column(column), values));
    }
    List<Ordering> order =
        IntStream.range(0, indexed.size())
            .mapToObj(
                i ->
                    new Ordering(
                        Expression.column(indexed.get(i)), index.parts().get(i).descending()))
            .toList();
    List<SelectItem> items =
        Stream.of(EntityTable.KEY, EntityTable.VALUE)
            .<SelectItem>map(name -> new SelectItem.Single(Expression.column(name), null, name))
            .toList();
    return new Query.Select(
        false,
        items,
        new TableReference.Named(QualifiedName.of(table.name().schema(), table.name().name())),
        join("and", conditions, true),
        List.of(),
        null,
        order,
        limit > 0 ? new Limit(ObjectCalls.number(limit), null) : null,
        List.of());
  }

  /** The one that is named, or else the first that starts with the fields of the criteria. */
  private IndexDefinition indexIn(TypedTable table) {
    if (indexName == null
        ? criteria.stream().allMatch(criterion -> criterion.field.equalsIgnoreCase(EntityTable.KEY))
        : indexName.equalsIgnoreCase(KEY_INDEX)) {
      return table.indexes().get(0);
    }
    Set<String> wanted = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    criteria.forEach(criterion -> wanted.add(columnOf(criterion, table)));
    return table.indexes().stream()
        .filter(
            index ->
                indexName != null
                    ? index.name().equalsIgnoreCase(indexName)
                    : columnsOf(index, table).stream()
                            .limit(wanted.size())
                            .filter(wanted::contains)
                            .count()
                        == wanted.size())
        .findFirst()
        .orElseThrow(
            () ->
                Refusal.failed(
                    "No index found for %s in table %s",
                    indexName != null ? "name: " + indexName : "criteria", table.name()));
  }

  private static String columnOf(Criterion criterion, TypedTable table) {
    return table
        .columnOf()
        .apply(criterion.field)
        .or(() -> Optional.of(EntityTable.KEY).filter(criterion.field::equalsIgnoreCase))
        .orElseThrow(
            () ->
                Refusal.failed(
                    "No index found for criteria: table %s has no field %s",
                    table.name(), criterion.field));
  }

  private static List<String> columnsOf(IndexDefinition index, TypedTable table) {
    return index.parts().stream()
        .map(part -> table.stored().columns().get(part.column()).name())
        .toList();
  }

  private static Criterion readCriterion(WireReader in) {
    int kind = in.readByte();
    String field = in.readString();
    if (kind == LIST) {
      List<DataObject> wanted = in.readList(WireReader::readObject);
      return new Criterion(
          field,
          (column, values) ->
              join(
                  "or",
                  wanted.stream()
                      .map(
                          value ->
                              value.isNull() ? isNull(column) : compare("=", column, value, values))
                      .toList(),
                  false));
    }
    if (kind != RANGE) {
      throw Refusal.failed("Unknown kind of index query criterion %d", kind);
    }
    boolean fromLower = in.readBoolean();
    boolean toUpper = in.readBoolean();
    boolean lowerIsNull = in.readBoolean();
    boolean upperIsNull = in.readBoolean();
    DataObject lower = in.readObject();
    DataObject upper = in.readObject();
    // In an index NULL is a value, and the smallest.
    return new Criterion(
        field,
        (column, values) -> {
          List<Expression> bounds = new ArrayList<>();
          if (!lower.isNull()) {
            bounds.add(compare(fromLower ? ">=" : ">", column, lower, values));
          } else if (lowerIsNull && !fromLower) {
            bounds.add(Expression.call("not", isNull(column)));
          }
          if (!upper.isNull()) {
            Expression below = compare(toUpper ? "<=" : "<", column, upper, values);
            bounds.add(lower.isNull() ? Expression.call("or", isNull(column), below) : below);
          } else if (upperIsNull) {
            bounds.add(toUpper ? isNull(column) : truth(false));
          }
          return join("and", bounds, true);
        });
  }

  private static Expression compare(
      String operator, Expression column, DataObject bound, SqlValues values) {
    Constant value = values.toSql(bound);
    return Expression.call(operator, column, new Expression.Literal(value.value(), value.type()));
  }

  private static Expression isNull(Expression column) {
    return Expression.call("is null", column);
  }

  private static Expression join(String connective, List<Expression> operands, boolean ifNone) {
    return operands.isEmpty()
        ? truth(ifNone)
        : operands.size() == 1 ? operands.get(0) : new Expression.Call(connective, operands);
  }

  private static Expression truth(boolean value) {
    return new Expression.Literal(Value.of(value), SqlType.BOOLEAN);
  }
}
