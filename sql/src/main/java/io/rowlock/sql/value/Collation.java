package io.rowlock.sql.value;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An order on text. There is one instance for each name, and any thread may use it.
 *
 * <p>Sort keys are stored in indexes: whoever changes one must change its {@link #version()}.
 *
 * <p>Format 1 gave some names an order that is not MySQL's. Columns that were made then keep it,
 * since their unique keys and foreign keys rest on it. So those names have a second, {@linkplain
 * #isFormer former} instance, which only the catalog can ask for.
 */
public final class Collation {
  private static final List<Collation> ALL = new ArrayList<>();

  /** Each collation by its name, and by its stored name. */
  private static final Map<String, Collation> NAMED = new HashMap<>();

  private static final Map<String, Collation> STORED = new HashMap<>();

  /** The ids of the older national collations of utf8mb3 are so far below those of utf8mb4. */
  private static final int UTF8MB3_ID_OFFSET = 32;

  /** {@code utf8mb4_0900_ai_ci}. */
  public static final Collation DEFAULT = define("utf8mb4_0900_ai_ci", 255, UnicodeWeights.LETTERS);

  /** By code point, trailing spaces included: how JSON strings and thin SQL's text compare. */
  public static final Collation UTF8MB4_0900_BIN =
      define("utf8mb4_0900_bin", 309, SimpleWeights.EXACT);

  /** By code point, trailing spaces ignored: the collation of text that is unquoted from JSON. */
  public static final Collation UTF8MB4_BIN = define("utf8mb4_bin", 46, SimpleWeights.EXACT);

  public static final Collation UTF8MB4_GENERAL_CI =
      redefine("utf8mb4_general_ci", 45, SimpleWeights.FOLDED, SimpleWeights.GENERAL);

  /** The collation of byte strings, and of every type that is not text. */
  public static final Collation BINARY = define("binary", 63, SimpleWeights.EXACT);

  static {
    define("utf8mb4_0900_as_ci", 305, UnicodeWeights.ACCENTS);
    define("utf8mb4_0900_as_cs", 278, UnicodeWeights.CASE);
    define("utf8mb4_unicode_520_ci", 246, UnicodeWeights.LETTERS);
    define("utf8mb3_unicode_520_ci", 214, UnicodeWeights.LETTERS);
    redefine("utf8mb3_general_ci", 33, SimpleWeights.FOLDED, SimpleWeights.GENERAL);
    define("utf8mb3_bin", 83, SimpleWeights.EXACT);
    Weights unicode4 = NationalWeights.ofRules("");
    redefine("utf8mb4_unicode_ci", 224, UnicodeWeights.LETTERS, unicode4);
    redefine("utf8mb3_unicode_ci", 192, UnicodeWeights.LETTERS, unicode4);
    redefine("latin1_swedish_ci", 8, SimpleWeights.FOLDED, SingleByteWeights.SWEDISH);
    redefine("latin1_german1_ci", 5, SimpleWeights.FOLDED, SingleByteWeights.GERMAN_DICTIONARY);
    redefine("latin1_general_ci", 48, SimpleWeights.FOLDED, SingleByteWeights.GENERAL);
    redefine("latin1_general_cs", 49, UnicodeWeights.CASE, SingleByteWeights.GENERAL_WITH_CASE);
    redefine("latin1_bin", 47, SimpleWeights.EXACT, SingleByteWeights.BYTES);
    define("latin1_german2_ci", 31, SingleByteWeights.GERMAN_PHONE_BOOK);
    define("latin1_danish_ci", 15, SingleByteWeights.DANISH);
    define("cp1251_general_ci", 51, SingleByteWeights.CYRILLIC);
    define("cp1251_bin", 50, SingleByteWeights.CYRILLIC_BYTES);
    define("latin1_spanish_ci", 94, SingleByteWeights.SPANISH);
    defineByRules("icelandic", 225, "&a<á &d<ð &e<é &i<í &o<ó &u<ú &y<ý &z<þ<æ<<ä<ö<<ø<å");
    defineByRules("latvian", 226, "&c<č &g<ģ &x<ý<<ÿ<<ŷ &i<y &k<ķ &l<ļ &n<ņ &r<ŗ &s<š &z<ž");
    defineByRules("romanian", 227, "&a<ă<â &i<î &s<ș<<ş &t<ț<<ţ");
    defineByRules("slovenian", 228, "&c<č &s<š &z<ž");
    defineByRules("polish", 229, "&a<ą &c<ć &e<ę &n<ń &o<ó &s<ś &z<ź<ż");
    defineByRules("spanish", 231, "&n<ñ");
    defineByRules("swedish", 232, "&y<<ü &z<å<ä<<æ<ö<<ø");
    defineByRules("turkish", 233, "&c<ç &g<ğ &h<ı &i<<İ<<ì<<í<<î<<ï<<ĩ<<ī<<ĭ<<į &o<ö &s<ş &u<ü");
    defineByRules("czech", 234, "&c<č &h<ch &r<ř &s<š &z<ž");
    defineByRules("danish", 235, "&y<<ü<<ű &z<æ<<ä<ø<<ö<<ő<å<<aa");
    defineByRules("lithuanian", 236, "&c<<ch<č &x<ý<<ÿ<<ŷ &i<<y &s<š &z<ž");
    defineByRules("slovak", 237, "&a<ä &c<č &h<ch &o<ô &s<š &z<ž");
    defineByRules("spanish2", 238, "&c<ch &l<ll &n<ñ");
    defineByRules("esperanto", 241, "&c<ĉ &g<ĝ &h<ĥ &j<ĵ &s<ŝ &u<ŭ");
    defineByRules("hungarian", 242, "&o<ö<<ő &u<ü<<ű");
    defineByRules("german2", 244, "&ae<<æ<<ä &oe<<œ<<ö &ue<<ü");
    defineByRules("croatian", 245, "&c<č<ć &d<dž &l<lj &n<nj &s<š &z<ž");
    defineByLocale("de_pb", 256, 279, "de-u-co-phonebk");
    defineByLocale("is", 257, 280, "is");

    defineByLocale("ro", 259, 282, "ro");
    defineByLocale("sl", 260, 283, "sl");
    defineByLocale("pl", 261, 284, "pl");
    defineByLocale("et", 262, 285, "et");
    defineByLocale("es", 263, 286, "es");
    defineByLocale("sv", 264, 287, "sv");
    defineByLocale("tr", 265, 288, "tr");
    defineByLocale("cs", 266, 289, "cs");
    defineByLocale("da", 267, 290, "da");
    defineByLocale("lt", 268, 291, "lt");
    defineByLocale("sk", 269, 292, "sk");
    defineByLocale("es_trad", 270, 293, "es-u-co-trad");
    defineByLocale("eo", 273, 296, "eo");
    defineByLocale("hu", 274, 297, "hu");
    defineByLocale("hr", 275, 298, "hr");
    defineByLocale("vi", 277, 300, "vi");
    defineByLocale("ru", 306, 307, "ru");
    defineByLocale("nb", 310, 311, "nb");
    defineByLocale("nn", 312, 313, "nn");
    defineByLocale("sr_latn", 314, 315, "sr-Latn");
    defineByLocale("bs", 316, 317, "bs");
    defineByLocale("bg", 318, 319, "bg");
    defineByLocale("gl", 320, 321, "es");
    define("ascii_general_ci", 11, SimpleWeights.FOLDED);
    define("ascii_bin", 65, SimpleWeights.EXACT);
  }

  private final String name;
  private final String storedName;
  private final int id;
  private final CharacterSet characterSet;
  private final boolean padSpace;
  private final boolean exact;
  private final boolean ignoresCase;
  private final Weights weights;

  private Collation(String name, String storedName, int id, Weights weights) {
    this.storedName = storedName;
    this.name = name;
    this.id = id;
    this.weights = weights;
    characterSet = CharacterSet.named(name.split("_", 2)[0]);
    padSpace = characterSet != CharacterSet.BINARY && !name.contains("_0900_");
    exact = name.endsWith("_bin") || characterSet == CharacterSet.BINARY;
    ignoresCase = name.endsWith("_ci");
  }

  private static Collation define(String name, int id, Weights weights) {
    return register(new Collation(name, name, id, weights));
  }

  private static Collation redefine(String name, int id, Weights former, Weights weights) {
    STORED.put(name, new Collation(name, name, id, former));
    return register(new Collation(name, name + "/2", id, weights));
  }

  private static void defineByRules(String language, int id, String rules) {
    Weights weights = NationalWeights.ofRules(rules);
    define("utf8mb4_" + language + "_ci", id, weights);
    define("utf8mb3_" + language + "_ci", id - UTF8MB3_ID_OFFSET, weights);
  }

  private static void defineByLocale(String language, int id, int idWithCase, String tag) {
    define("utf8mb4_" + language + "_0900_ai_ci", id, NationalWeights.ofLocale(tag, false));
    define("utf8mb4_" + language + "_0900_as_cs", idWithCase, NationalWeights.ofLocale(tag, true));
  }

  private static Collation register(Collation collation) {
    ALL.add(collation);
    NAMED.put(collation.name, collation);
    STORED.put(collation.storedName, collation);
    return collation;
  }

  public static List<Collation> all() {
    return Collections.unmodifiableList(ALL);
  }

  /** Fails with 1273 if there is none. */
  public static Collation named(String name) {
    return found(NAMED.get(name.toLowerCase(Locale.ROOT).replace("utf8_", "utf8mb3_")), name);
  }

  /** The one with this {@link #storedName}. */
  public static Collation stored(String storedName) {
    return found(STORED.get(storedName), storedName);
  }

  private static Collation found(@Nullable Collation collation, String name) {
    if (collation == null) {
      throw ValueError.UNKNOWN_COLLATION.error(name);
    }
    return collation;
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

  /** What the catalog calls it, which tells a former order from today's. */
  public String storedName() {
    return storedName;
  }

  /** Whether it is the order that format 1 had under this name, and not MySQL's. */
  public boolean isFormer() {
    return !equals(NAMED.get(name));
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

  /** Whether no two characters are equal in it. */
  public boolean isExact() {
    return exact;
  }

  public boolean ignoresCase() {
    return ignoresCase;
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
   * The bytes with which the sort key of every text starts that matches a LIKE pattern with this
   * start. They may stand for less than all of it, and may be none.
   */
  public byte[] sortKeyStart(String prefix) {
    String stable = weights.stablePart(prefix);
    int end = stable.length();
    while (padSpace && end > 0 && sameCharacter(stable.charAt(end - 1), ' ')) {
      end--;
    }
    byte[] key = weights.sortKey(stable.substring(0, end));
    return weights.hasLevels() ? Contractions.primaryLevel(key) : key;
  }

  /** Whether two single characters are equal, as LIKE and searches see it. */
  public boolean sameCharacter(int left, int right) {
    if (left == right || isExact()) {
      return left == right;
    }
    if ((left | right) < 0x80 && !weights.mayTailorAscii()) {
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
