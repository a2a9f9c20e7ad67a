package io.rowlock.thinclient.sql;

import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.ColumnLayout;
import io.rowlock.query.layout.ObjectShape;
import io.rowlock.query.layout.PlainLayout;
import io.rowlock.query.object.JavaType;
import io.rowlock.query.object.ObjectCalls;
import io.rowlock.query.plan.ImplicitView;
import io.rowlock.sql.ast.Expression;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.Caches;
import io.rowlock.thinclient.cache.Directory;
import io.rowlock.thinclient.cache.EntityTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shows the planner the tables of query entities, and gives other tables {@code _KEY} and {@code
 * _VAL}.
 */
record ImplicitViews(Caches caches, boolean withWholeObjects) implements ImplicitView.Finder {
  private static final List<String> WHOLE_OBJECTS = List.of(EntityTable.KEY, EntityTable.VALUE);

  /** A statement that does not mention the two columns is spared their planning. */
  static ImplicitViews forStatement(Caches caches, String sql) {
    for (int at = sql.indexOf('_'); at >= 0; at = sql.indexOf('_', at + 1)) {
      for (String name : WHOLE_OBJECTS) {
        if (sql.regionMatches(true, at, name, 0, name.length())) {
          return new ImplicitViews(caches, true);
        }
      }
    }
    return new ImplicitViews(caches, false);
  }

  @Override
  public @Nullable ImplicitView find(QualifiedName name, @Nullable String currentSchema) {
    Directory directory = caches.current();
    Directory.Entity entity = directory.entity(name, currentSchema);
    if (entity != null) {
      return of(entity);
    }
    Cache cache = cacheNamed(name, currentSchema);
    return cache == null ? null : of(cache);
  }

  /** The table that the name finds, if it is to have the two columns. */
  @Nullable Cache cacheNamed(QualifiedName name, @Nullable String currentSchema) {
    Directory directory = caches.current();
    Catalog catalog = directory.catalog();
    return withWholeObjects
            && catalog.relation(catalog.resolve(name, currentSchema))
                instanceof TableDefinition table
            && !PlainLayout.fits(table)
        ? directory.of(table)
        : null;
  }

  private ImplicitView of(Directory.Entity entity) {
    EntityTable table = entity.table();
    TableDefinition stored = entity.cache().definition();
    boolean hasFields = !table.entity().fields().isEmpty();
    List<ImplicitView.Column> columns = new ArrayList<>();
    for (EntityTable.Attribute attribute : table.attributes()) {
      columns.add(
          new ImplicitView.Column(
              attribute.name(),
              Expression.column(attribute.storedAs()),
              hasFields && WHOLE_OBJECTS.contains(attribute.name())));
    }
    stored.columns().stream()
        .filter(ColumnDefinition::hidden)
        .forEach(
            column ->
                columns.add(
                    new ImplicitView.Column(
                        column.name(), Expression.column(column.name()), true)));
    Expression deadline = Expression.column(PlainLayout.DEADLINE);
    Expression live =
        Expression.call(
            "or",
            Expression.call("is null", deadline),
            Expression.call(">", deadline, ObjectCalls.number(caches.nowMillis())));
    return new ImplicitView(
        table.name(), stored, columns, Expression.call("and", table.membership(), live));
  }

  private ImplicitView of(Cache cache) {
    TableDefinition table = cache.definition();
    List<ImplicitView.Column> columns = new ArrayList<>();
    table
        .columns()
        .forEach(
            column ->
                columns.add(
                    new ImplicitView.Column(
                        column.name(), Expression.column(column.name()), !column.isVisible())));
    Expression firstKeyPart =
        Expression.column(table.columns().get(table.primaryKey().parts().get(0).column()).name());
    List<Expression> objects =
        cache.layout() instanceof ColumnLayout layout
            ? List.of(
                objectOf(layout.keyShape(), firstKeyPart),
                objectOf(layout.valueShape(), firstKeyPart))
            : List.of(
                new Expression.Cast(firstKeyPart, JavaType.STRING.sqlType()),
                Expression.column(TableDefinition.DOCUMENT));
    for (int i = 0; i < objects.size(); i++) {
      if (table.columnIndex(WHOLE_OBJECTS.get(i)) < 0) {
        columns.add(new ImplicitView.Column(WHOLE_OBJECTS.get(i), objects.get(i), true));
      }
    }
    return new ImplicitView(table.name(), table, columns, null);
  }

  /**
   * @param keyPart is NULL only where an outer join has found no row
   */
  private Expression objectOf(ObjectShape shape, Expression keyPart) {
    String typeName = shape.typeName();
    if (typeName == null) {
      return Expression.column(shape.members().get(0).name());
    }
    List<ObjectCalls.Setting> fields =
        shape.members().stream()
            .map(
                member ->
                    new ObjectCalls.Setting(
                        member.name(), member.type(), Expression.column(member.name())))
            .toList();
    return Expression.call(
        "case",
        Expression.call("is null", keyPart),
        ObjectCalls.NULL,
        ObjectCalls.box(
            ObjectCalls.set(ObjectCalls.NULL, typeName, fields, caches.conversions().zone())));
  }
}
