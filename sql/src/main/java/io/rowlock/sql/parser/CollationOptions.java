package io.rowlock.sql.parser;

import io.rowlock.sql.value.Collation;
import org.jspecify.annotations.Nullable;

/** Gathers the {@code CHARACTER SET} and {@code COLLATE} options of a schema or a table. */
final class CollationOptions {
  private @Nullable String characterSet;
  private @Nullable String collation;

  /** Takes one option, if one comes next. */
  boolean accept(Tokens in) {
    boolean prefixed = in.accept("DEFAULT");
    if (TypeParser.acceptCharacterSet(in)) {
      in.accept("=");
      characterSet = in.wordOrString();
    } else if (in.accept("COLLATE")) {
      in.accept("=");
      collation = in.wordOrString();
    } else if (prefixed) {
      in.refuse("ENCRYPTION", "ENCRYPTION");
      throw in.unexpected();
    } else {
      return false;
    }
    return true;
  }

  /** Reads all the options that come next. */
  static @Nullable Collation read(Tokens in) {
    CollationOptions options = new CollationOptions();
    boolean more = true;
    while (more) {
      more = options.accept(in);
    }
    return options.result();
  }

  @Nullable Collation result() {
    return characterSet == null && collation == null
        ? null
        : Collation.resolve(characterSet, collation, Collation.DEFAULT);
  }
}
