package io.rowlock.query.system;

import io.rowlock.query.plan.SystemTable;
import io.rowlock.query.session.Invocation;
import io.rowlock.query.session.SystemVariables;
import io.rowlock.sql.parser.ReservedWords;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The tables that describe the server: its variables, collations and words. */
final class ServerListings {
  static final Listing<Map.Entry<String, String>> VALUES =
      Listing.<Map.Entry<String, String>>performance("global_variables")
          .text("VARIABLE_NAME", Map.Entry::getKey)
          .text("VARIABLE_VALUE", Map.Entry::getValue);

  static final Listing<Collation> COLLATIONS =
      Listing.<Collation>information("COLLATIONS")
          .text("COLLATION_NAME", Collation::name)
          .text("CHARACTER_SET_NAME", collation -> collation.characterSet().sqlName())
          .number("ID", Collation::id)
          .text(
              "IS_DEFAULT",
              collation ->
                  collation.equals(collation.characterSet().defaultCollation()) ? "Yes" : "")
          .text("IS_COMPILED", collation -> "Yes")
          .text("PAD_ATTRIBUTE", collation -> collation.padSpace() ? "PAD SPACE" : "NO PAD");

  static final Listing<CharacterSet> CHARACTER_SETS =
      Listing.<CharacterSet>information("CHARACTER_SETS")
          .text("CHARACTER_SET_NAME", CharacterSet::sqlName)
          .text("DEFAULT_COLLATE_NAME", set -> set.defaultCollation().name())
          .text("DESCRIPTION", ServerListings::descriptionOf)
          .number("MAXLEN", CharacterSet::maxBytesPerCharacter);

  static final Listing<String> ENGINES =
      Listing.<String>information("ENGINES")
          .text("ENGINE", engine -> engine)
          .text("SUPPORT", engine -> "DEFAULT")
          .text(
              "COMMENT",
              engine -> "Rowlock's own engine, with transactions, row locks and foreign keys")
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

  /** Only the reserved ones, which are what tools look for. */
  static SystemTable keywords() {
    return Listing.<String>information("KEYWORDS")
        .text("WORD", word -> word)
        .number("RESERVED", word -> 1)
        .of(() -> ReservedWords.ofMysql().stream());
  }

  private static String descriptionOf(CharacterSet set) {
    return switch (set) {
      case ASCII -> "US ASCII";
      case LATIN1 -> "cp1252 West European";
      case CP1251 -> "Windows Cyrillic";
      case UTF8MB3, UTF8MB4 -> "UTF-8 Unicode";
      case BINARY -> "Binary pseudo charset";
    };
  }
}
