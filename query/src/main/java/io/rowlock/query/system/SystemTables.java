package io.rowlock.query.system;

import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.Invocation;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the computed tables by name, in any case. */
public final class SystemTables {

  private SystemTables() {}

  /** Null if the schema is not one of these. Fails with 1146 if it has no such table. */
  public static @Nullable SystemTable find(Invocation invocation, ObjectName name) {
    String schema = SystemSchemas.named(name.schema()).orElse(null);
    if (schema == null) {
      return null;
    }
    Function<Invocation, SystemTable> table =
        AllTables.TABLES.get(new ObjectName(schema, name.name().toLowerCase(Locale.ROOT)));
    if (table == null) {
      throw schema.equals("information_schema")
          ? CatalogError.NO_SUCH_SYSTEM_TABLE.error(name.name())
          : CatalogError.NO_SUCH_TABLE.error(name);
    }
    return table.apply(invocation);
  }

  /** The names of a schema's computed tables, in order. */
  public static List<String> namesIn(String schema) {
    return AllTables.TABLES.keySet().stream()
        .filter(name -> name.schema().equals(schema))
        .map(ObjectName::name)
        .toList();
  }

  /** Filled on first use, which keeps it off the way to the first connection. */
  private static final class AllTables {
    static final Map<ObjectName, Function<Invocation, SystemTable>> TABLES = new TreeMap<>();

    static {
      catalog("schemata", visible -> CatalogListings.SCHEMATA.of(visible::schemas));
      catalog(
          "tables",
          visible ->
              CatalogListings.tables(visible.invocation().database()).of(visible::relations));
      catalog(
          "columns",
          visible ->
              CatalogListings.COLUMNS.of(() -> visible.relations().flatMap(visible::columnsOf)));
      catalog(
          "statistics",
          visible ->
              CatalogListings.STATISTICS.of(
                  () -> visible.tables().flatMap(VisibleCatalog::indexPartsOf)));
      catalog(
          "views",
          visible -> CatalogListings.views(visible.invocation().principal()).of(visible::views));
      catalog(
          "routines",
          visible ->
              CatalogListings.routines(visible.invocation().principal()).of(visible::procedures));
      catalog("table_constraints", ConstraintListings::tableConstraints);
      catalog("check_constraints", ConstraintListings::checkConstraints);
      catalog("referential_constraints", ConstraintListings::referentialConstraints);
      catalog("key_column_usage", ConstraintListings::keyColumnUsage);
      catalog(
          "collations", visible -> ServerListings.COLLATIONS.of(() -> Collation.all().stream()));
      catalog(
          "collation_character_set_applicability",
          visible ->
              ServerListings.COLLATIONS
                  .pick("COLLATION_NAME", "CHARACTER_SET_NAME")
                  .of(() -> Collation.all().stream()));

      catalog(
          "character_sets",
          visible -> ServerListings.CHARACTER_SETS.of(() -> Stream.of(CharacterSet.values())));
      catalog(
          "engines", visible -> ServerListings.ENGINES.of(() -> Stream.of(CatalogListings.ENGINE)));
      catalog("events", visible -> Listing.empty("EVENT_CATALOG", "EVENT_SCHEMA", "EVENT_NAME"));
      catalog(
          "triggers",
          visible ->
              Listing.empty(
                  "TRIGGER_CATALOG",
                  "TRIGGER_SCHEMA",
                  "TRIGGER_NAME",
                  "EVENT_OBJECT_SCHEMA",
                  "EVENT_OBJECT_TABLE"));
      catalog(
          "files",
          visible ->
              Listing.empty("FILE_NAME", "FILE_TYPE", "TABLESPACE_NAME", "LOGFILE_GROUP_NAME"));
      catalog("plugins", visible -> Listing.empty("PLUGIN_NAME", "PLUGIN_STATUS", "PLUGIN_TYPE"));
      catalog(
          "processlist",
          visible -> {
            ConnectionListings connections = new ConnectionListings(visible.invocation());
            return connections.processList().of(connections::processes);
          });

      for (boolean global : new boolean[] {false, true}) {
        String scope = global ? "global" : "session";
        performance(
            scope + "_variables",
            invocation ->
                ServerListings.VALUES.of(() -> ServerListings.variables(invocation, global)));
        performance(
            scope + "_status",
            invocation ->
                ServerListings.VALUES.of(() -> ServerListings.status(invocation, global)));
      }
      performance("threads", invocation -> new ConnectionListings(invocation).threads());
      performance(
          "session_connect_attrs",
          invocation -> new ConnectionListings(invocation).connectAttributes(false));
      performance(
          "session_account_connect_attrs",
          invocation -> new ConnectionListings(invocation).connectAttributes(true));
      performance(
          "prepared_statements_instances",
          invocation -> new ConnectionListings(invocation).preparedStatements());
      performance(
          "events_statements_history",
          invocation -> new ConnectionListings(invocation).statementHistory());
      performance(
          "user_variables_by_thread",
          invocation -> new ConnectionListings(invocation).userVariables());
      performance(
          "user_defined_functions",
          invocation -> Listing.empty("UDF_NAME", "UDF_RETURN_TYPE", "UDF_TYPE"));
      performance("data_locks", invocation -> new LockListings(invocation).locks());
      performance("data_lock_waits", invocation -> new LockListings(invocation).waits());

      TABLES.put(new ObjectName("mysql", "user"), ServerListings::users);
      TABLES.put(
          new ObjectName("mysql", "func"),
          invocation -> Listing.empty("name", "ret", "dl", "type"));
    }

    private static void catalog(String name, Function<VisibleCatalog, SystemTable> table) {
      TABLES.put(
          new ObjectName("information_schema", name),
          invocation -> table.apply(new VisibleCatalog(invocation)));
    }

    private static void performance(String name, Function<Invocation, SystemTable> table) {
      TABLES.put(new ObjectName("performance_schema", name), table);
    }
  }
}
