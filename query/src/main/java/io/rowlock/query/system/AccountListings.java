package io.rowlock.query.system;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.Account;
import io.rowlock.query.account.AccountError;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.Invocation;
import io.rowlock.sql.ast.AccountName;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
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

  private record Grant(Account account, GrantTarget target, String privilege) {}

  /** {@code mysql.user}, without what is kept of passwords. */
  SystemTable users() {
    invocation.principal().require(Privilege.SELECT, USERS);
    Listing<Account> listing =
        Listing.<Account>of(USERS)
            .text("Host", account -> account.name().host())
            .text("User", account -> account.name().user())
            .text("plugin", account -> account.credential().plugin())
            .text("ssl_type", account -> account.requiresTls() ? "ANY" : "")
            .text("account_locked", account -> account.locked() ? "Y" : "N");
    for (Privilege privilege : Privilege.values()) {
      listing =
          listing.text(
              SHORT_NAMES.getOrDefault(privilege, privilege.name()) + "_priv",
              account -> account.grantedOn(GrantTarget.SERVER).contains(privilege) ? "Y" : "N");
    }
    return listing.of(() -> invocation.database().accounts().all().stream());
  }

  SystemTable userPrivileges() {
    return grants("USER_PRIVILEGES").of(() -> grantsOn(target -> target.schema().isEmpty()));
  }

  SystemTable schemaPrivileges() {
    return grants("SCHEMA_PRIVILEGES")
        .text("TABLE_SCHEMA", grant -> grant.target.schema())
        .of(() -> grantsOn(target -> !target.schema().isEmpty() && target.table().isEmpty()));
  }

  SystemTable tablePrivileges() {
    return grants("TABLE_PRIVILEGES")
        .object("TABLE", grant -> new ObjectName(grant.target.schema(), grant.target.table()))
        .of(() -> grantsOn(target -> !target.table().isEmpty()));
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
    if (privilege == Privilege.GRANT_OPTION
        || new GrantTarget("a", "a").all().contains(privilege)) {
      return "Databases,Tables";
    }
    return GrantTarget.of("a").all().contains(privilege) ? "Databases" : "Server Admin";
  }

  private static Listing<Grant> grants(String table) {
    return Listing.<Grant>information(table)
        .text(
            "GRANTEE",
            grant ->
                "'%s'@'%s'".formatted(grant.account.name().user(), grant.account.name().host()))
        .constant("TABLE_CATALOG", "def")
        .text("PRIVILEGE_TYPE", Grant::privilege)
        .yesNo(
            "IS_GRANTABLE",
            grant -> grant.account.grantedOn(grant.target).contains(Privilege.GRANT_OPTION));
  }

  /** Those of the reader alone, unless it may read {@code mysql.user}. */
  private Stream<Grant> grantsOn(Predicate<GrantTarget> level) {
    Principal reader = invocation.principal();
    boolean seesAll = reader.has(Privilege.SELECT, GrantTarget.of(USERS));
    return invocation.database().accounts().all().stream()
        .filter(account -> seesAll || account.name().equals(reader.account()))
        .flatMap(
            account ->
                Stream.concat(Stream.of(GrantTarget.SERVER), account.grants().keySet().stream())
                    .distinct()
                    .sorted()
                    .filter(level)
                    .flatMap(target -> grantsOn(account, target)));
  }

  private static Stream<Grant> grantsOn(Account account, GrantTarget target) {
    List<String> held =
        target.all().stream()
            .filter(account.grantedOn(target)::contains)
            .map(Privilege::sql)
            .toList();
    return (held.isEmpty() ? List.of("USAGE") : held)
        .stream().map(privilege -> new Grant(account, target, privilege));
  }
}
