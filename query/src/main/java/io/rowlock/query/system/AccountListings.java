package io.rowlock.query.system;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.Account;
import io.rowlock.query.account.AccountError;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.Invocation;
import io.rowlock.sql.ast.AccountName;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tables that describe accounts and their privileges. */
record AccountListings(Invocation invocation) {
  private static final ObjectName USERS = new ObjectName("mysql", "user");

  /** The columns of {@code mysql.user} that are not named after their privilege. */
  private static final Map<Privilege, String> SHORT_NAMES =
      Map.of(
          Privilege.GRANT_OPTION, "Grant",
          Privilege.SHOW_DATABASES, "Show_db",
          Privilege.CREATE_TEMPORARY_TABLES, "Create_tmp_table");

  /** What {@code mysql.tables_priv} calls the privileges, in its order. */
  private static final List<String> ON_TABLES =
      List.of(
          "Select",
          "Insert",
          "Update",
          "Delete",
          "Create",
          "Drop",
          "Grant",
          "References",
          "Index",
          "Alter",
          "Create View",
          "Show view");

  private enum Level {
    SERVER,
    SCHEMA,
    TABLE;

    static Level of(GrantTarget target) {
      if (target.schema().isEmpty()) {
        return SERVER;
      }
      return target.table().isEmpty() ? SCHEMA : TABLE;
    }

    boolean allows(Privilege privilege) {
      GrantTarget any =
          new GrantTarget(this == SERVER ? "" : "schema", this == TABLE ? "table" : "");
      return privilege == Privilege.GRANT_OPTION || any.all().contains(privilege);
    }
  }

  /** What one account may do with one schema or table, or with the server. */
  private record Holding(Account account, GrantTarget target) {
    boolean has(Privilege privilege) {
      return account.grantedOn(target).contains(privilege);
    }
  }

  private record Grant(Holding holding, String privilege) {}

  /** {@code mysql.user}, without what is kept of passwords. */
  SystemTable users() {
    return flags(holders(USERS), Level.SERVER)
        .text("plugin", each -> each.account.credential().plugin())
        .text("ssl_type", each -> each.account.requiresTls() ? "ANY" : "")
        .text("account_locked", each -> each.account.locked() ? "Y" : "N")
        .of(() -> holdings(Level.SERVER, true));
  }

  /** {@code mysql.db}. */
  SystemTable schemaGrants() {
    return flags(holders(new ObjectName("mysql", "db")), Level.SCHEMA)
        .text("Db", each -> each.target.schema())
        .of(() -> holdings(Level.SCHEMA, true));
  }

  /** {@code mysql.tables_priv}. */
  SystemTable tableGrants() {
    return holders(new ObjectName("mysql", "tables_priv"))
        .text("Db", each -> each.target.schema())
        .text("Table_name", each -> each.target.table())
        .text(
            "Table_priv",
            each ->
                ON_TABLES.stream()
                    .filter(
                        word ->
                            each.has(
                                word.equals("Grant")
                                    ? Privilege.GRANT_OPTION
                                    : Privilege.valueOf(
                                        word.toUpperCase(Locale.ROOT).replace(' ', '_'))))
                    .collect(Collectors.joining(",")))
        .constant("Column_priv", "")
        .of(() -> holdings(Level.TABLE, true));
  }

  SystemTable userPrivileges() {
    return grants("USER_PRIVILEGES").of(() -> grantsOn(Level.SERVER));
  }

  SystemTable schemaPrivileges() {
    return grants("SCHEMA_PRIVILEGES")
        .text("TABLE_SCHEMA", grant -> grant.holding.target.schema())
        .of(() -> grantsOn(Level.SCHEMA));
  }

  SystemTable tablePrivileges() {
    return grants("TABLE_PRIVILEGES")
        .object(
            "TABLE",
            grant -> new ObjectName(grant.holding.target.schema(), grant.holding.target.table()))
        .of(() -> grantsOn(Level.TABLE));
  }

  /** SHOW GRANTS. */
  SystemTable grantsOf(AccountName name) {
    if (!name.equals(invocation.principal().account())) {
      invocation.principal().require(Privilege.SELECT, USERS);
    }
    Account account = invocation.database().accounts().find(name);
    if (account == null) {
      throw AccountError.NO_SUCH_GRANT.error(name.user(), name.host());
    }
    return new Listing<String>()
        .longText("Grants for " + name.user() + "@" + name.host(), line -> line)
        .of(() -> account.describeGrants().stream());
  }

  /** SHOW PRIVILEGES. */
  static SystemTable privileges() {
    return new Listing<Privilege>()
        .text(
            "Privilege",
            privilege ->
                privilege.sql().charAt(0) + privilege.sql().substring(1).toLowerCase(Locale.ROOT))
        .text("Context", AccountListings::contextOf)
        .constant("Comment", "")
        .of(() -> Stream.of(Privilege.values()));
  }

  private static String contextOf(Privilege privilege) {
    if (Level.TABLE.allows(privilege)) {
      return "Databases,Tables";
    }
    return Level.SCHEMA.allows(privilege) ? "Databases" : "Server Admin";
  }

  private Listing<Holding> holders(ObjectName table) {
    invocation.principal().require(Privilege.SELECT, table);
    return Listing.<Holding>of(table)
        .text("Host", each -> each.account.name().host())
        .text("User", each -> each.account.name().user());
  }

  /** Fills the column that each privilege of this level has. */
  private static Listing<Holding> flags(Listing<Holding> holders, Level level) {
    Listing<Holding> listing = holders;
    for (Privilege privilege : Privilege.values()) {
      if (level.allows(privilege)) {
        listing =
            listing.text(
                SHORT_NAMES.getOrDefault(privilege, privilege.name()) + "_priv",
                each -> each.has(privilege) ? "Y" : "N");
      }
    }
    return listing;
  }

  private static Listing<Grant> grants(String table) {
    return Listing.<Grant>information(table)
        .text(
            "GRANTEE",
            grant ->
                "'%s'@'%s'"
                    .formatted(
                        grant.holding.account.name().user(), grant.holding.account.name().host()))
        .constant("TABLE_CATALOG", "def")
        .text("PRIVILEGE_TYPE", Grant::privilege)
        .yesNo("IS_GRANTABLE", grant -> grant.holding.has(Privilege.GRANT_OPTION));
  }

  /** Those of the reader alone, unless it may read {@code mysql.user}. */
  private Stream<Grant> grantsOn(Level level) {
    return holdings(level, invocation.principal().has(Privilege.SELECT, GrantTarget.of(USERS)))
        .flatMap(
            holding -> {
              List<String> held =
                  holding.target.all().stream().filter(holding::has).map(Privilege::sql).toList();
              return (held.isEmpty() ? List.of("USAGE") : held)
                  .stream().map(privilege -> new Grant(holding, privilege));
            });
  }

  private Stream<Holding> holdings(Level level, boolean ofAll) {
    return invocation.database().accounts().all().stream()
        .filter(account -> ofAll || account.name().equals(invocation.principal().account()))
        .flatMap(
            account ->
                Stream.concat(Stream.of(GrantTarget.SERVER), account.grants().keySet().stream())
                    .distinct()
                    .sorted()
                    .filter(target -> Level.of(target) == level)
                    .map(target -> new Holding(account, target)));
  }
}
