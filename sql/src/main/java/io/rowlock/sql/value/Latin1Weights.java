package io.rowlock.sql.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.json.Utf8;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The collations of latin1. Each gives the order in which some characters follow {@code @}; the
 * others come after those, in the order of their bytes. The sort key is the weights in UTF-8.
 */
enum Latin1Weights implements Weights {
  BYTES(false, "", Map.of()),
  SWEDISH(
      true,
      "AÀÁÂÃ B CÇ DÐ EÈÉÊË F G H IÌÍÎÏ J K L M NÑ OÒÓÔÕ P Q R S T UÙÚÛ V W X YÜÝ Z [Å \\ÄÆ ]Ö",
      Map.of()),
  DANISH(
      true,
      "AÀÁÂÃ B CÇ DÐ EÈÉÊË F G H IÌÍÎÏ J K L M NÑ OÒÓÔÕ P Q R S T UÙÚÛ V W X YÜÝ Z [ÄÆ \\ÖØ ]Å",
      Map.of()),
  GERMAN_DICTIONARY(
      true,
      "AÀÁÂÃÄÅÆ B CÇ D EÈÉÊË F G H IÌÍÎÏ J K L M NÑ OÒÓÔÕÖØ P Q R Sß T UÙÚÛÜ V W X YÝ Z",
      Map.of()),
  GERMAN_PHONE_BOOK(
      true,
      "AÀÁÂÃÅ B CÇ DÐ EÈÉÊË F G H IÌÍÎÏ J K L M NÑ OÒÓÔÕ P Q R S T UÙÚÛ V W X YÝÿ Z [ \\Æ",
      Map.of('Ä', "AE", 'ä', "AE", 'Ö', "OE", 'ö', "OE", 'Ü', "UE", 'ü', "UE", 'ß', "SS")),
  SPANISH(
      true,
      "AÀÁÂÃÄÅÆ B CÇ DÐ EÈÉÊË F G H IÌÍÎÏ J K L M N Ñ OÒÓÔÕÖØ P Q R S ß T UÙÚÛÜ V W X YÝÿ Z Þ"
          + Latin1Weights.SIGNS,
      Map.of()),
  GENERAL(true, Latin1Weights.ALL_LETTERS + Latin1Weights.SIGNS, Map.of()),
  GENERAL_WITH_CASE(false, Latin1Weights.ALL_LETTERS + Latin1Weights.SIGNS, Map.of());

  private static final String ALL_LETTERS =
      "A À Á Â Ã Ä Å Æ B C Ç D Ð E È É Ê Ë F G H I Ì Í Î Ï J K L M N Ñ O Ò Ó Ô Õ Ö Ø P Q R S ß T U Ù Ú Û Ü V W X Y Ý ÿ Z Þ";
  private static final String SIGNS = " [ \\ ] ^ _ ` { | } ~ × ÷";
  private static final int SIZE = 256;

  /** What each character of latin1 weighs, by its code point. Most weights are one char. */
  @SuppressWarnings("ImmutableEnumChecker") // Only the constructor writes to it.
  private final @Nullable String[] weights = new String['™' + 1];

  /**
   * @param order groups of equal characters, between spaces. A capital stands for its small letter
   *     too, which comes just after it unless case is ignored
   * @param expansions the characters that weigh as two others
   */
  Latin1Weights(boolean ignoresCase, String order, Map<Character, String> expansions) {
    List<String> groups = new ArrayList<>();
    for (int single = 0; single < SIZE; single++) {
      if (single == 'A' && !order.isEmpty()) {
        for (String group : order.split(" ", -1)) {
          groups.addAll(ignoresCase ? List.of(group + small(group)) : List.of(group, small(group)));
        }
      }
      String character = Character.toString(CharacterSet.LATIN1.characterOf((byte) single));
      groups.add(ignoresCase ? character + small(character) : character);
    }
    char next = 0;
    for (String group : groups) {
      if (weights[group.charAt(0)] == null) {
        String weight = String.valueOf(next++);
        group.chars().forEach(c -> weights[c] = weight);
      }
    }
    expansions.forEach((c, letters) -> weights[c] = weigh(letters));
  }

  /** MySQL's latin1 pairs only the letters of ISO 8859-1, and so not Š, Œ, Ž and Ÿ. */
  private static String small(String group) {
    return group.charAt(0) < SIZE ? group.toLowerCase(Locale.ROOT) : group;
  }

  @Override
  public int compare(String left, String right) {
    return left.equals(right) ? 0 : Utf8.compare(weigh(left), weigh(right));
  }

  @Override
  public byte[] sortKey(String text) {
    return weigh(text).getBytes(UTF_8);
  }

  @Override
  public String searchablePrefix(String prefix) {
    return prefix;
  }

  @Override
  public String version() {
    return "latin1-1";
  }

  /** An operand may have characters that latin1 lacks. They come after all of its own. */
  private String weigh(String text) {
    StringBuilder weighed = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      String weight = c < weights.length ? weights[c] : null;
      if (weight != null) {
        weighed.append(weight);
      } else {
        weighed.append(c < SIZE ? (char) SIZE : c);
      }
    }
    return weighed.toString();
  }
}
