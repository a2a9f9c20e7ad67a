package io.rowlock.query.system;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.Account;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.session.SystemVariables;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The tables that describe the server: its variables, collations and accounts. */
final class ServerListings {
  static final Listing<Map.Entry<String, String>> VALUES =
      new Listing<Map.Entry<String, String>>()
          .text("VARIABLE_NAME", Map.Entry::getKey)
          .text("VARIABLE_VALUE", Map.Entry::getValue);

  static final Listing<Collation> COLLATIONS =
      new Listing<Collation>()
          .text("COLLATION_NAME", Collation::name)
          .text("CHARACTER_SET_NAME", collation -> collation.characterSet().sqlName())
          .number("ID", Collation::id)
          .text(
              "IS_DEFAULT",
              collation ->
                  collation.equals(collation.characterSet().defaultCollation()) ? "Yes" : "")
          .text("IS_COMPILED", collation -> "Yes")
          .unknown("SORTLEN")
          .text("PAD_ATTRIBUTE", collation -> collation.padSpace() ? "PAD SPACE" : "NO PAD");

  static final Listing<CharacterSet> CHARACTER_SETS =
      new Listing<CharacterSet>()
          .text("CHARACTER_SET_NAME", CharacterSet::sqlName)
          .text("DEFAULT_COLLATE_NAME", set -> set.defaultCollation().name())
          .unknown("DESCRIPTION")
          .number("MAXLEN", CharacterSet::maxBytesPerCharacter);

  static final Listing<String> ENGINES =
      new Listing<String>()
          .text("ENGINE", engine -> engine)
          .text("SUPPORT", engine -> "DEFAULT")
          .text("COMMENT", engine -> "Transactions, row locks and foreign keys")
          .yesNo("TRANSACTIONS", engine -> true)
          .yesNo("XA", engine -> false)
          .yesNo("SAVEPOINTS", engine -> true);

  private ServerListings() {}

  static Stream<Map.Entry<String, String>> variables(Invocation invocation, boolean global) {
    return new SystemVariables(invocation.session()).all(global).entrySet().stream();
  }

  static Stream<Map.Entry<String, String>> status(Invocation invocation, boolean global) {
    Map<String, String> status = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    invocation
        .database()
        .globals()
        .status()
        .forEach((name, value) -> status.put(name, value.get()));
    if (!global) {
      status.putAll(invocation.session().connection().status());
    }
    return status.entrySet().stream();
  }

  /** {@code mysql.user}, without what is kept of passwords. */
  static SystemTable users(Invocation invocation) {
    invocation.principal().require(Privilege.SELECT, new ObjectName("mysql", "user"));
    return new Listing<Account>()
        .text("Host", account -> account.name().host())
        .name("User", account -> account.name().user())
        .text("plugin", account -> account.credential().plugin())
        .text("ssl_type", account -> account.requiresTls() ? "ANY" : "")
        .text("account_locked", account -> account.locked() ? "Y" : "N")
        .of(() -> invocation.database().accounts().all().stream());
  }
}
