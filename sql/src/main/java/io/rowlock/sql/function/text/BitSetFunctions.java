package io.rowlock.sql.function.text;

import io.rowlock.sql.convert.Derivation;
import io.rowlock.sql.function.call.Operands;
import io.rowlock.sql.function.call.Registry;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.StringJoiner;

/** Lists of strings that the bits of a number choose, lowest bit first. */
public final class BitSetFunctions {
  private BitSetFunctions() {}

  public static void register(Registry registry) {
    registry.add(
        "make_set",
        2,
        Registry.MANY,
        args -> {
          Derivation derivation = args.derive(1, args.size());
          return args.nullAware(
                  SqlType.string(args.totalLength() + args.size(), derivation.collation()),
                  true,
                  BitSetFunctions::makeSet)
              .under(derivation);
        });
    registry.add(
        "export_set",
        3,
        5,
        args ->
            args.string(
                args.derive(1, 4),
                Long.SIZE
                    * (Math.max(args.length(1), args.length(2))
                        + (args.size() > 3 ? args.length(3) : 1)),
                BitSetFunctions::exportSet));
  }

  private static Value makeSet(Operands in) {
    if (in.isNull(0)) {
      return Value.NULL;
    }
    long bits = in.bits(0);
    StringJoiner members = new StringJoiner(",");
    for (int i = 1; i < in.size() && bits != 0; i++, bits >>>= 1) {
      if ((bits & 1) != 0 && !in.isNull(i)) {
        in.checkLength(members.add(in.chars(i)).length());
      }
    }
    return in.string(members.toString());
  }

  private static Value exportSet(Operands in) {
    long bits = in.bits(0);
    long count = in.integer(4, Long.SIZE);
    String on = in.chars(1);
    String off = in.chars(2);
    StringJoiner flags = new StringJoiner(in.size() > 3 ? in.chars(3) : ",");
    for (int i = 0; i < Long.SIZE && i != count; i++) {
      in.checkLength(flags.add((bits >>> i & 1) != 0 ? on : off).length());
    }
    in.reserve(flags.length());
    return in.string(flags.toString());
  }
}
