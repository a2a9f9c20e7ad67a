package io.rowlock.sql.parser;

/**
 * One word, literal or symbol, found from {@code start} up to {@code end} in the text.
 *
 * @param text the content, with quotes and escapes resolved
 * @param key what the grammar matches: a bare word in upper case, a symbol, or else empty
 */
record Token(Kind kind, String text, String key, int start, int end) {
  enum Kind {
    /** A keyword or a name. */
    WORD,
    /** An unquoted name that cannot be a keyword, such as the one after a dot. */
    NAME,
    QUOTED_NAME,
    /** A quoted name that stands for an unquoted one of the thin dialect. */
    ANY_CASE_NAME,
    STRING,
    INTEGER,
    DECIMAL,
    FLOAT,
    /** The text is the hexadecimal digits. */
    HEX,
    /** The text is the binary digits. */
    BITS,
    /** The text is the number of {@code ?1}, or empty. */
    PARAMETER,
    /** {@code @name}: a user variable, or the host of an account. */
    AT_NAME,
    SYMBOL,
    END
  }

  boolean isNumber() {
    return kind == Kind.INTEGER || kind == Kind.DECIMAL || kind == Kind.FLOAT;
  }

  boolean isName() {
    return kind == Kind.WORD
        || kind == Kind.NAME
        || kind == Kind.QUOTED_NAME
        || kind == Kind.ANY_CASE_NAME;
  }
}
