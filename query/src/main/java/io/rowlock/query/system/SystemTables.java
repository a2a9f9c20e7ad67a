package io.rowlock.query.system;

import io.rowlock.query.catalog.CatalogError;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.catalog.SystemSchemas;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.Invocation;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    ObjectName spelt = spelt(schema, name.name());
    if (!SystemColumns.TABLES.containsKey(spelt)) {
      throw schema.equals("information_schema")
          ? CatalogError.NO_SUCH_SYSTEM_TABLE.error(spelt.name())
          : CatalogError.NO_SUCH_TABLE.error(name);
    }
    Function<VisibleCatalog, SystemTable> table = Contents.BY_NAME.get(spelt.name());
    return table == null
        ? Listing.of(spelt).of(Stream::empty)
        : table.apply(new VisibleCatalog(invocation));
  }

  /** The names of a schema's computed tables, in order. */
  public static List<String> namesIn(String schema) {
    return SystemColumns.TABLES.keySet().stream()
        .filter(name -> name.schema().equals(schema))
        .map(ObjectName::name)
        .toList();
  }

  static ObjectName spelt(String schema, String table) {
    return new ObjectName(
        schema,
        schema.equals("information_schema")
            ? table.toUpperCase(Locale.ROOT)
            : table.toLowerCase(Locale.ROOT));
  }

  /**
   * The tables that can have rows; any other lists things that Rowlock lacks. Filled on first use,
   * which keeps it off the way to the first connection.
   */
  private static final class Contents {
    static final Map<String, Function<VisibleCatalog, SystemTable>> BY_NAME = new HashMap<>();

    static {
      BY_NAME.put("SCHEMATA", visible -> TableListings.SCHEMATA.of(visible::schemas));
      BY_NAME.put("TABLES", visible -> TableListings.tables(visible).aboutTables(visible::entries));
      BY_NAME.put("PARTITIONS", TableListings::partitions);
      BY_NAME.put("VIEWS", TableListings::views);
      BY_NAME.put(
          "STATISTICS",
          visible ->
              TableListings.statistics(visible)
                  .aboutTables(
                      filter -> visible.tables(filter).flatMap(VisibleCatalog::indexPartsOf)));
      BY_NAME.put(
          "COLUMNS",
          visible ->
              ColumnListings.columns(visible)
                  .aboutTables(filter -> visible.entries(filter).flatMap(visible::columnsOf)));
      BY_NAME.put(
          "ROUTINES",
          visible ->
              RoutineListings.routines(visible).about("ROUTINE_SCHEMA", null, visible::routines));
      BY_NAME.put("PARAMETERS", RoutineListings::parameters);
      BY_NAME.put("TABLE_CONSTRAINTS", ConstraintListings::tableConstraints);
      BY_NAME.put("CHECK_CONSTRAINTS", ConstraintListings::checkConstraints);
      BY_NAME.put("REFERENTIAL_CONSTRAINTS", ConstraintListings::referentialConstraints);
      BY_NAME.put("KEY_COLUMN_USAGE", ConstraintListings::keyColumnUsage);

      ofServer(
          "COLLATIONS", invocation -> ServerListings.COLLATIONS.of(() -> Collation.all().stream()));
      ofServer(
          "COLLATION_CHARACTER_SET_APPLICABILITY",
          invocation ->
              ServerListings.COLLATIONS
                  .pick("COLLATION_NAME", "CHARACTER_SET_NAME")
                  .of(() -> Collation.all().stream()));
      ofServer(
          "CHARACTER_SETS",
          invocation -> ServerListings.CHARACTER_SETS.of(() -> Stream.of(CharacterSet.values())));
      ofServer(
          "ENGINES",
          invocation -> ServerListings.ENGINES.of(() -> Stream.of(TableListings.ENGINE)));
      ofServer("KEYWORDS", invocation -> ServerListings.keywords());
      for (boolean global : new boolean[] {false, true}) {
        String scope = global ? "global" : "session";
        ofServer(
            scope + "_variables",
            invocation ->
                ServerListings.VALUES.of(() -> ServerListings.variables(invocation, global)));
        ofServer(
            scope + "_status",
            invocation ->
                ServerListings.VALUES.of(() -> ServerListings.status(invocation, global)));
      }

      ofServer("USER_PRIVILEGES", invocation -> new AccountListings(invocation).userPrivileges());
      ofServer(
          "SCHEMA_PRIVILEGES", invocation -> new AccountListings(invocation).schemaPrivileges());
      ofServer("TABLE_PRIVILEGES", invocation -> new AccountListings(invocation).tablePrivileges());
      ofServer("db", invocation -> new AccountListings(invocation).schemaGrants());
      ofServer("tables_priv", invocation -> new AccountListings(invocation).tableGrants());
      ofServer("user", invocation -> new AccountListings(invocation).users());

      ofConnections(
          "PROCESSLIST", connections -> connections.processList().of(connections::processes));
      ofConnections("processlist", ConnectionListings::performanceProcessList);
      ofConnections("threads", ConnectionListings::threads);
      ofConnections("session_connect_attrs", connections -> connections.connectAttributes(false));
      ofConnections(
          "session_account_connect_attrs", connections -> connections.connectAttributes(true));
      ofConnections("prepared_statements_instances", ConnectionListings::preparedStatements);
      ofConnections("events_statements_history", ConnectionListings::statementHistory);
      ofConnections("user_variables_by_thread", ConnectionListings::userVariables);
      ofServer("data_locks", invocation -> new LockListings(invocation).locks());
      ofServer("data_lock_waits", invocation -> new LockListings(invocation).waits());
    }

    private static void ofServer(String name, Function<Invocation, SystemTable> table) {
      BY_NAME.put(name, visible -> table.apply(visible.invocation()));
    }

    private static void ofConnections(
        String name, Function<ConnectionListings, SystemTable> table) {
      ofServer(name, invocation -> table.apply(new ConnectionListings(invocation)));
    }
  }
}
