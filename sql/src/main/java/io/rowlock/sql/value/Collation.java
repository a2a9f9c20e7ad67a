package io.rowlock.sql.value;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * An order on text. There is one instance for each name, and any thread may use it.
 *
 * <p>Sort keys are stored in indexes: whoever changes one must change its {@link #version()}.
 */
public final class Collation {
  private static final List<Collation> ALL = new ArrayList<>();

  /** {@code utf8mb4_0900_ai_ci}. */
  public static final Collation DEFAULT = define("utf8mb4_0900_ai_ci", 255, UnicodeWeights.LETTERS);

  /** By code point, trailing spaces included: how JSON strings and thin SQL's text compare. */
  public static final Collation UTF8MB4_0900_BIN =
      define("utf8mb4_0900_bin", 309, SimpleWeights.EXACT);

  /** By code point, trailing spaces ignored: the collation of text that is unquoted from JSON. */
  public static final Collation UTF8MB4_BIN = define("utf8mb4_bin", 46, SimpleWeights.EXACT);

  public static final Collation UTF8MB4_GENERAL_CI =
      define("utf8mb4_general_ci", 45, SimpleWeights.FOLDED);

  /** The collation of byte strings, and of every type that is not text. */
  public static final Collation BINARY = define("binary", 63, SimpleWeights.EXACT);

  static {
    define("utf8mb4_0900_as_ci", 305, UnicodeWeights.ACCENTS);
    define("utf8mb4_0900_as_cs", 278, UnicodeWeights.CASE);
    define("utf8mb4_unicode_ci", 224, UnicodeWeights.LETTERS);
    define("utf8mb4_unicode_520_ci", 246, UnicodeWeights.LETTERS);
    define("utf8mb3_general_ci", 33, SimpleWeights.FOLDED);
    define("utf8mb3_unicode_ci", 192, UnicodeWeights.LETTERS);
    define("utf8mb3_bin", 83, SimpleWeights.EXACT);
    define("latin1_swedish_ci", 8, SimpleWeights.FOLDED);
    define("latin1_german1_ci", 5, SimpleWeights.FOLDED);
    define("latin1_general_ci", 48, SimpleWeights.FOLDED);
    define("latin1_general_cs", 49, UnicodeWeights.CASE);
    define("latin1_bin", 47, SimpleWeights.EXACT);
    define("ascii_general_ci", 11, SimpleWeights.FOLDED);
    define("ascii_bin", 65, SimpleWeights.EXACT);
  }

  private final String name;
  private final int id;
  private final CharacterSet characterSet;
  private final boolean padSpace;
  private final Weights weights;

  private Collation(String name, int id, Weights weights) {
    this.name = name;
    this.id = id;
    this.weights = weights;
    characterSet = CharacterSet.named(name.split("_", 2)[0]);
    padSpace = characterSet != CharacterSet.BINARY && !name.contains("_0900_");
  }

  private static Collation define(String name, int id, Weights weights) {
    Collation collation = new Collation(name, id, weights);
    ALL.add(collation);
    return collation;
  }

  public static List<Collation> all() {
    return Collections.unmodifiableList(ALL);
  }

  /** Fails with 1273 if there is none. */
  public static Collation named(String name) {
    String wanted = name.toLowerCase(Locale.ROOT).replace("utf8_", "utf8mb3_");
    return ALL.stream()
        .filter(collation -> collation.name.equals(wanted))
        .findFirst()
        .orElseThrow(() -> ValueError.UNKNOWN_COLLATION.error(name));
  }

  /** The one with MySQL's number, if there is one. */
  public static @Nullable Collation withId(int id) {
    return ALL.stream().filter(collation -> collation.id == id).findFirst().orElse(null);
  }

  /** The default collation of a character set. Fails with 1115 if there is no such set. */
  public static Collation ofCharacterSet(String name) {
    return CharacterSet.named(name).defaultCollation();
  }

  /**
   * What optional CHARACTER SET and COLLATE clauses say together. Fails with 1253 if they clash.
   */
  public static Collation resolve(
      @Nullable String characterSet, @Nullable String collation, Collation inherited) {
    if (collation == null) {
      return characterSet == null ? inherited : ofCharacterSet(characterSet);
    }
    Collation named = named(collation);
    if (characterSet != null && CharacterSet.named(characterSet) != named.characterSet) {
      throw ValueError.COLLATION_MISMATCH.error(named, characterSet);
    }
    return named;
  }

  public String name() {
    return name;
  }

  /** MySQL's number for it. */
  public int id() {
    return id;
  }

  public CharacterSet characterSet() {
    return characterSet;
  }

  /** Whether trailing spaces are ignored. */
  public boolean padSpace() {
    return padSpace;
  }

  /** Whether it orders by code point. */
  public boolean isExact() {
    return weights == SimpleWeights.EXACT;
  }

  public boolean ignoresCase() {
    return name.endsWith("_ci");
  }

  /** Changes whenever sort keys might, so an index built under another version must be rebuilt. */
  public String version() {
    return weights.version();
  }

  public int compare(String left, String right) {
    return weights.compare(significant(left), significant(right));
  }

  /** Bytes that, compared unsigned, order as {@link #compare} does. */
  public byte[] sortKey(String text) {
    return weights.sortKey(significant(text));
  }

  /**
   * As much of a LIKE pattern's start as an index can look for: the sort key of every text that
   * matches starts with the sort key of what this returns.
   */
  public String searchablePrefix(String prefix) {
    return weights.searchablePrefix(prefix);
  }

  /** Whether two single characters are equal, as LIKE and searches see it. */
  public boolean sameCharacter(int left, int right) {
    if (left == right || isExact()) {
      return left == right;
    }
    if ((left | right) < 0x80) {
      return ignoresCase() && Character.toLowerCase(left) == Character.toLowerCase(right);
    }
    return weights.compare(Character.toString(left), Character.toString(right)) == 0;
  }

  private String significant(String text) {
    return padSpace ? withoutTrailingSpaces(text) : text;
  }

  public static String withoutTrailingSpaces(String text) {
    int end = text.length();
    while (end > 0 && text.charAt(end - 1) == ' ') {
      end--;
    }
    return text.substring(0, end);
  }

  @Override
  public String toString() {
    return name;
  }
}
