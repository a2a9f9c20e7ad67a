package io.rowlock.query.system;

import static java.util.Objects.requireNonNull;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.Accounts;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.ColumnDefinition;
import io.rowlock.query.catalog.IndexDefinition;
import io.rowlock.query.catalog.ObjectFilter;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.ProcedureDefinition;
import io.rowlock.query.catalog.Relation;
import io.rowlock.query.catalog.SchemaDefinition;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.catalog.ViewDefinition;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.session.Invocation;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Definition;
import io.rowlock.sql.ast.Name;
import io.rowlock.sql.ast.QualifiedName;
import io.rowlock.sql.ast.Query;
import io.rowlock.sql.error.QueryException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The part of the catalog that the reader has some privilege on. */
record VisibleCatalog(Invocation invocation) {
  /**
   * A table or a view.
   *
   * @param relation null for a system table
   */
  record Entry(ObjectName name, @Nullable Relation relation) {

    String type() {
      if (relation == null) {
        return "SYSTEM VIEW";
      }
      return relation instanceof TableDefinition ? "BASE TABLE" : "VIEW";
    }
  }

  /** A procedure, and the statement that made it. */
  record Routine(ProcedureDefinition definition, Definition.CreateProcedure statement) {}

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
    Stream<SchemaDefinition> system =
        SystemSchemas.NAMES.stream()
            .map(name -> new SchemaDefinition(name, SystemColumns.WORD_ORDER));
    return Stream.concat(catalog().schemas().stream(), system)
        .filter(
            schema ->
                (SystemSchemas.NAMES.contains(schema.name())
                        && SystemSchemas.isOpenToAll(schema.name()))
                    || reader.has(Privilege.SHOW_DATABASES, GrantTarget.SERVER)
                    || reader.canSee(GrantTarget.of(schema.name())))
        .sorted(Comparator.comparing(SchemaDefinition::name));
  }

  /**
   * The system tables too, but for those of {@code mysql}: a dump of all schemas would take them
   * for MySQL's own, and replace the accounts of the server that it is loaded into.
   */
  Stream<Entry> entries(ObjectFilter filter) {
    return Stream.concat(
        relations(filter).map(relation -> new Entry(relation.name(), relation)),
        SystemColumns.TABLES.keySet().stream()
            .filter(name -> !name.schema().equals("mysql") && filter.allows(name))
            .map(name -> new Entry(name, null)));
  }

  Stream<TableDefinition> tables(ObjectFilter filter) {
    return relations(filter)
        .filter(TableDefinition.class::isInstance)
        .map(TableDefinition.class::cast);
  }

  Stream<ViewDefinition> views(ObjectFilter filter) {
    return relations(filter)
        .filter(ViewDefinition.class::isInstance)
        .map(ViewDefinition.class::cast);
  }

  Stream<Routine> routines(ObjectFilter filter) {
    return catalog().procedures().stream()
        .filter(
            procedure ->
                filter.allows(procedure.name())
                    && invocation.principal().canSee(GrantTarget.of(procedure.name().schema())))
        .map(procedure -> new Routine(procedure, procedure.parse()));
  }

  private Stream<Relation> relations(ObjectFilter filter) {
    Catalog catalog = catalog();
    String schema = filter.schema();
    String name = filter.name();
    List<Relation> candidates;
    if (name == null) {
      candidates = schema == null ? catalog.relations() : catalog.relationsIn(schema);
    } else {
      Stream<String> schemas =
          schema == null
              ? catalog.schemas().stream().map(SchemaDefinition::name)
              : Stream.of(schema);
      candidates =
          schemas
              .map(each -> catalog.relation(new ObjectName(each, name)))
              .filter(Objects::nonNull)
              .toList();
    }
    return candidates.stream()
        .filter(relation -> filter.allows(relation.name()) && isVisible(relation));
  }

  /** The schema with this name, or else the current one. Fails as USE would. */
  SchemaDefinition requireSchema(@Nullable Name written) {
    String name = invocation.resolveSchema(written);
    if (SystemSchemas.named(name).isPresent()) {
      return new SchemaDefinition(name, SystemColumns.WORD_ORDER);
    }
    invocation.principal().requireAccessTo(name);
    SchemaDefinition schema = catalog().schema(Name.of(name));
    if (schema == null) {
      throw CatalogError.UNKNOWN_SCHEMA.error(name);
    }
    return schema;
  }

  /**
   * The name under which a definer is shown. Every MySQL has {@code root@localhost}, which here is
   * another name for root unless there is such an account. So root's views work on both servers.
   */
  AccountName shown(AccountName definer) {
    AccountName local = new AccountName(definer.user(), "localhost");
    return definer.equals(Accounts.ROOT) && invocation.database().accounts().find(local) == null
        ? local
        : definer;
  }

  /** The value of a column {@code DEFINER}. */
  String listed(AccountName definer) {
    return definer.user() + "@" + shown(definer).host();
  }

  /** Fails as a SELECT from it would. */
  Entry require(QualifiedName written) {
    ObjectName name = invocation.resolve(written);
    if (SystemTables.find(invocation, name) != null) {
      return new Entry(
          SystemTables.spelt(name.schema().toLowerCase(Locale.ROOT), name.name()), null);
    }
    if (!invocation.principal().canSee(GrantTarget.of(name))) {
      invocation.require(Privilege.SELECT, name);
    }
    return new Entry(name, invocation.require(name));
  }

  Stream<Column> columnsOf(Entry entry) {
    List<Column> columns = new ArrayList<>();
    if (entry.relation instanceof TableDefinition table) {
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
    List<ColumnDefinition> definitions =
        entry.relation == null
            ? requireNonNull(SystemColumns.TABLES.get(entry.name))
            : describe(entry.name).stream()
                .map(column -> ColumnDefinition.of(column.name(), column.type(), column.nullable()))
                .toList();
    return IntStream.range(0, definitions.size())
        .mapToObj(i -> new Column(entry.name, i + 1, definitions.get(i), ResultColumn.Key.NONE));
  }

  /**
   * Those that the user declared, in MySQL's order: the more a key is like a primary one, the
   * sooner.
   */
  static Stream<IndexDefinition> indexesOf(TableDefinition table) {
    return table.indexes().stream()
        .filter(index -> !index.isPrimary() || table.hasDeclaredPrimaryKey())
        .sorted(Comparator.comparingInt(index -> rankOf(index, table)));
  }

  private static int rankOf(IndexDefinition index, TableDefinition table) {
    if (index.isPrimary()) {
      return 0;
    }
    if (!index.unique()) {
      return 5;
    }
    boolean nullable =
        index.parts().stream().anyMatch(part -> table.columns().get(part.column()).nullable());
    boolean onPrefix = index.parts().stream().anyMatch(part -> part.prefixLength() > 0);
    return 1 + (nullable ? 2 : 0) + (onPrefix ? 1 : 0);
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
