package io.rowlock.query.system;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.ProcedureDefinition;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.session.Invocation;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.error.QueryException;
import io.rowlock.sql.value.Collation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The part of the catalog that the reader has some privilege on. */
record VisibleCatalog(Invocation invocation) {
  /** One column of a table or view, counted from 1. */
  record Column(
      ObjectName table, int position, ColumnDefinition definition, ResultColumn.Key key) {}

  /** One part of an index, counted from 1. */
  record IndexPart(TableDefinition table, IndexDefinition index, int position) {
    IndexDefinition.Part part() {
      return index.parts().get(position - 1);
    }

    ColumnDefinition column() {
      return table.columns().get(part().column());
    }
  }

  Catalog catalog() {
    return invocation.database().catalog();
  }

  Stream<SchemaDefinition> schemas() {
    Principal reader = invocation.principal();
    Stream<SchemaDefinition> own =
        catalog().schemas().stream()
            .filter(
                schema ->
                    reader.has(Privilege.SHOW_DATABASES, GrantTarget.SERVER)
                        || reader.canSee(GrantTarget.of(schema.name())));
    Stream<SchemaDefinition> system =
        SystemSchemas.NAMES.stream()
            .map(name -> new SchemaDefinition(name, Collation.UTF8MB4_GENERAL_CI));
    return Stream.concat(own, system).sorted(Comparator.comparing(SchemaDefinition::name));
  }

  Stream<Relation> relations() {
    return catalog().relations().stream().filter(this::isVisible);
  }

  Stream<Relation> relationsIn(String schema) {
    return catalog().relationsIn(schema).stream().filter(this::isVisible);
  }

  Stream<TableDefinition> tables() {
    return relations().filter(TableDefinition.class::isInstance).map(TableDefinition.class::cast);
  }

  Stream<ViewDefinition> views() {
    return relations().filter(ViewDefinition.class::isInstance).map(ViewDefinition.class::cast);
  }

  Stream<ProcedureDefinition> procedures() {
    return catalog().procedures().stream()
        .filter(
            procedure -> invocation.principal().canSee(GrantTarget.of(procedure.name().schema())));
  }

  /** Fails as a SELECT from it would. */
  Relation require(QualifiedName written) {
    ObjectName name = invocation.resolve(written);
    if (!invocation.principal().canSee(GrantTarget.of(name))) {
      invocation.require(Privilege.SELECT, name);
    }
    return invocation.require(name);
  }

  Stream<Column> columnsOf(Relation relation) {
    List<Column> columns = new ArrayList<>();
    if (relation instanceof TableDefinition table) {
      for (int i = 0; i < table.columns().size(); i++) {
        if (!table.columns().get(i).hidden()) {
          columns.add(
              new Column(
                  table.name(),
                  columns.size() + 1,
                  table.columns().get(i),
                  ResultColumn.Key.of(table, i)));
        }
      }
      return columns.stream();
    }
    return describedColumnsOf(relation.name());
  }

  /** Those that a SELECT from a view or a system table gives. */
  Stream<Column> describedColumnsOf(ObjectName name) {
    List<Column> columns = new ArrayList<>();
    for (ResultColumn column : describe(name)) {
      columns.add(
          new Column(
              name,
              columns.size() + 1,
              ColumnDefinition.of(column.name(), column.type(), column.nullable()),
              ResultColumn.Key.NONE));
    }
    return columns.stream();
  }

  /** Those that the user declared. */
  static Stream<IndexDefinition> indexesOf(TableDefinition table) {
    return table.indexes().stream()
        .filter(index -> !index.isPrimary() || table.hasDeclaredPrimaryKey());
  }

  static Stream<IndexPart> indexPartsOf(TableDefinition table) {
    return indexesOf(table)
        .flatMap(
            index ->
                IntStream.rangeClosed(1, index.parts().size())
                    .mapToObj(position -> new IndexPart(table, index, position)));
  }

  private boolean isVisible(Relation relation) {
    return invocation.principal().canSee(GrantTarget.of(relation.name()));
  }

  /** A view that is broken, or that the reader may not select from, shows no columns. */
  private List<ResultColumn> describe(ObjectName view) {
    try {
      return invocation.describe(
          Query.allOf(QualifiedName.of(view.schema(), view.name()), null, null));
    } catch (QueryException unusable) {
      return List.of();
    }
  }
}
