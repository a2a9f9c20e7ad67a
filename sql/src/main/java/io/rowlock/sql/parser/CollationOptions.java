package io.rowlock.sql.parser;

import io.rowlock.sql.value.Collation;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the {@code CHARACTER SET} and {@code COLLATE} options of a schema or a table. It takes
 * {@code ENCRYPTION} too, which may stand among them.
 */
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
    } else if (in.accept("ENCRYPTION")) {
      in.accept("=");
      if (!in.string().equalsIgnoreCase("N")) {
        throw Tokens.unsupported("ENCRYPTION");
      }
    } else if (prefixed) {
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
