package io.rowlock.thinclient.sql;

import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.ColumnLayout;
import io.rowlock.query.layout.ObjectShape;
import io.rowlock.query.object.JavaType;
import io.rowlock.query.object.ObjectCalls;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.Name;
import io.rowlock.thinclient.cache.EntityTable;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Spreads a complex {@code _KEY} or {@code _VAL} over the columns of an SQL table. */
record TableMapping(TableDefinition table, ColumnLayout layout, ZoneId zone)
    implements ColumnMapping {
  @Override
  public List<String> visibleColumns() {
    return List.of();
  }

  /** A column that is also named by itself takes that value. */
  @Override
  public Map<String, Expression> insert(Map<String, Expression> given) {
    Map<String, Expression> mapped = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    given.forEach(
        (name, value) -> {
          ObjectShape shape = complexShapeOf(name);
          if (shape == null) {
            mapped.put(name, value);
            return;
          }
          boolean isKey = name.equalsIgnoreCase(EntityTable.KEY);
          Expression object = ObjectCalls.encode(value, JavaType.OBJECT, zone);
          // It is enough that one column checks that the object holds nothing that would be lost.
          Expression source = ObjectCalls.within(object, fieldsAllowed(isKey));
          for (ObjectShape.Member member : shape.members()) {
            if (layout.keyShape().members().contains(member) == isKey
                && table.columns().get(member.place()).generated() == null
                && !given.containsKey(member.name())) {
              mapped.put(
                  member.name(), ObjectCalls.get(source, member.name(), member.type(), zone));
              source = object;
            }
          }
        });
    return mapped;
  }

  @Override
  public Map<String, Expression> update(Map<String, Expression> given, Name alias) {
    return insert(given);
  }

  @Override
  public List<String> mergeKey(List<String> named) {
    return named.size() == 1 && complexShapeOf(named.get(0)) != null ? List.of() : named;
  }

  /** As for a put, a value may repeat the key's columns. */
  private List<String> fieldsAllowed(boolean inKey) {
    return (inKey
            ? Stream.of(layout.keyShape())
            : Stream.of(layout.keyShape(), layout.valueShape()))
        .flatMap(shape -> shape.members().stream())
        .map(ObjectShape.Member::name)
        .toList();
  }

  private @Nullable ObjectShape complexShapeOf(String name) {
    ObjectShape shape =
        name.equalsIgnoreCase(EntityTable.KEY)
            ? layout.keyShape()
            : name.equalsIgnoreCase(EntityTable.VALUE) ? layout.valueShape() : null;
    return shape != null && shape.typeName() != null && table.columnIndex(name) < 0 ? shape : null;
  }
}
