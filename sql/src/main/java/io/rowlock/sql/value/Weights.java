package io.rowlock.sql.value;

/** How a family of collations weighs characters. Comparing agrees with comparing sort keys. */
interface Weights {
  int compare(String left, String right);

  byte[] sortKey(String text);

  /** As much of a LIKE pattern's start as weighs the same, whatever follows it. */
  default String stablePart(String prefix) {
    return prefix;
  }

  /** Whether a sort key has the letters of the whole text first, and then its accents and case. */
  default boolean hasLevels() {
    return false;
  }

  String version();

  /** Whether two ASCII letters may be equal otherwise than as a capital and its small letter. */
  default boolean mayTailorAscii() {
    return false;
  }
}
