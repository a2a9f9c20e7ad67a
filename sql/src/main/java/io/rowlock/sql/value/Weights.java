package io.rowlock.sql.value;

/** How a family of collations weighs characters. Comparing agrees with comparing sort keys. */
interface Weights {
  int compare(String left, String right);

  byte[] sortKey(String text);

  /** See {@link Collation#searchablePrefix}. */
  String searchablePrefix(String prefix);

  String version();

  /** Whether two ASCII letters may be equal otherwise than as a capital and its small letter. */
  default boolean mayTailorAscii() {
    return false;
  }
}
