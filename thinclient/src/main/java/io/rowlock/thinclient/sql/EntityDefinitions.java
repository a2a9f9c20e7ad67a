package io.rowlock.thinclient.sql;

import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.ddl.DefinitionError;
import io.rowlock.sql.ast.Constraint;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.thinclient.cache.Directory;
import io.rowlock.thinclient.cache.EntityTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** DDL that names a query entity. Its indexes are those of its cache's table; the rest is fixed. */
record EntityDefinitions(Directory directory, @Nullable String schema) {
  /** The statement to run in its place. */
  Definition rewrite(Definition statement) {
    if (statement instanceof Definition.CreateIndex create) {
      Directory.Entity entity = directory.entity(create.table(), schema);
      return entity == null ? create : createIndex(create, entity);
    }
    if (statement instanceof Definition.DropIndex drop) {
      return dropIndex(drop);
    }
    if (statement instanceof Definition.DropTables drop) {
      drop.names().forEach(this::refuseEntity);
    } else if (statement instanceof Definition.AlterTable alter) {
      refuseEntity(alter.name());
    } else if (statement instanceof Definition.TruncateTable truncate) {
      refuseEntity(truncate.name());
    }
    return statement;
  }

  private static Definition createIndex(Definition.CreateIndex create, Directory.Entity entity) {
    Constraint.Key key = create.key();
    List<Constraint.KeyPart> parts = new ArrayList<>();
    for (Constraint.KeyPart part : key.parts()) {
      if (!(part instanceof Constraint.KeyPart.OfColumn column)) {
        throw GeneralError.NOT_SUPPORTED.error("an index on an expression over a query entity");
      }
      EntityTable.Attribute attribute =
          entity
              .table()
              .attribute(column.column())
              .orElseThrow(() -> DefinitionError.NO_KEY_COLUMN.error(column.column()));
      parts.add(
          new Constraint.KeyPart.OfColumn(
              attribute.storedAs(), column.prefixLength(), column.descending()));
    }
    return new Definition.CreateIndex(
        tableOf(entity), new Constraint.Key(key.name(), key.kind(), parts), create.ifNotExists());
  }

  private Definition dropIndex(Definition.DropIndex drop) {
    QualifiedName table = drop.table();
    List<Directory.Entity> owners =
        directory.catalog().tablesWithIndex(drop.index().name().text()).stream()
            .flatMap(owner -> directory.entitiesOf(owner).stream())
            .toList();
    for (Directory.Entity entity : owners) {
      QualifiedName wanted =
          table != null
              ? table
              : new QualifiedName(drop.index().schema(), Name.of(entity.table().name().name()));
      if (entity.equals(directory.entity(wanted, schema))) {
        return new Definition.DropIndex(drop.index(), tableOf(entity), drop.ifExists());
      }
    }
    return drop;
  }

  private void refuseEntity(QualifiedName name) {
    if (directory.entity(name, schema) != null) {
      throw GeneralError.NOT_SUPPORTED.error(
          "changing or dropping " + name + ", which a cache's configuration defines");
    }
  }

  private static QualifiedName tableOf(Directory.Entity entity) {
    ObjectName name = entity.cache().definition().name();
    return QualifiedName.of(name.schema(), name.name());
  }
}
