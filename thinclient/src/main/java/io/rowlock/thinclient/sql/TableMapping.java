package io.rowlock.thinclient.sql;

import io.rowlock.query.ast.Expression;
import io.rowlock.query.ast.Name;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.thinclient.cache.ColumnLayout;
import io.rowlock.thinclient.cache.EntityTable;
import io.rowlock.thinclient.cache.ObjectShape;
import io.rowlock.thinclient.value.JavaType;
import io.rowlock.thinclient.value.ObjectCalls;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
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
          Expression object = ObjectCalls.encode(value, JavaType.OBJECT, zone);
          for (ObjectShape.Member member : shape.members()) {
            boolean ofKey = layout.keyShape().members().contains(member);
            if (ofKey == name.equalsIgnoreCase(EntityTable.KEY)
                && table.columns().get(member.place()).generated() == null) {
              mapped.putIfAbsent(
                  member.name(), ObjectCalls.get(object, member.name(), member.type(), zone));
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

  private @Nullable ObjectShape complexShapeOf(String name) {
    ObjectShape shape =
        name.equalsIgnoreCase(EntityTable.KEY)
            ? layout.keyShape()
            : name.equalsIgnoreCase(EntityTable.VALUE) ? layout.valueShape() : null;
    return shape != null && shape.typeName() != null && table.columnIndex(name) < 0 ? shape : null;
  }
}
