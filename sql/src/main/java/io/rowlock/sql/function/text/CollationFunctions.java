package io.rowlock.sql.function.text;

import io.rowlock.sql.expr.Coercibility;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.function.call.Arguments;
import io.rowlock.sql.function.call.Cast;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.CharacterSet;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.TypeKind;
import io.rowlock.sql.value.ValueError;

/** Operators that change or tell a string's character set and collation. */
public final class CollationFunctions {
  private CollationFunctions() {}

  public static void register(Registry registry) {
    registry.add("collate", 2, 2, CollationFunctions::collate);
    registry.add("binary", 1, 1, args -> recode(args, Collation.BINARY, Coercibility.IMPLICIT));
    registry.add(
        "convert using",
        2,
        2,
        args -> recode(args, Collation.ofCharacterSet(args.word(1)), Coercibility.IMPLICIT));
    registry.add("collation", 1, 1, args -> Constant.of(collationOf(args.type(0)).name()));
    registry.add(
        "charset", 1, 1, args -> Constant.of(collationOf(args.type(0)).characterSet().sqlName()));
  }

  private static Collation collationOf(SqlType type) {
    return type.kind() == TypeKind.JSON ? Collation.UTF8MB4_BIN : type.collation();
  }

  /** A literal has no character set of its own to clash with the collation. */
  private static Expr collate(Arguments args) {
    Collation wanted = Collation.named(args.word(1));
    CharacterSet own = args.type(0).collation().characterSet();
    if (args.type(0).kind().isString()
        && own != wanted.characterSet()
        && !(args.get(0) instanceof Constant)) {
      throw ValueError.COLLATION_MISMATCH.error(wanted, own.sqlName());
    }
    return recode(args, wanted, Coercibility.EXPLICIT);
  }

  private static Expr recode(Arguments args, Collation collation, Coercibility coercibility) {
    int growth =
        collation.equals(Collation.BINARY)
            ? args.type(0).collation().characterSet().maxBytesPerCharacter()
            : 1;
    return new Cast(args.get(0), SqlType.string(args.length(0) * growth, collation), coercibility);
  }
}
