package io.rowlock.sql.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.json.Utf8;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The collations of latin1 and cp1251. Each gives the order in which some characters follow
 * {@code @}; the others come after those, in the order of their bytes. The sort key is the weights
 * in UTF-8.
 */
enum SingleByteWeights implements Weights {
  BYTES(CharacterSet.LATIN1, false, "", Map.of()),
  SWEDISH(
      CharacterSet.LATIN1,
      true,
      "AÀÁÂÃ B CÇ DÐ EÈÉÊË F G H IÌÍÎÏ J K L M NÑ OÒÓÔÕ P Q R S T UÙÚÛ V W X YÜÝ Z [Å \\ÄÆ ]Ö",
      Map.of()),
  DANISH(
      CharacterSet.LATIN1,
      true,
      "AÀÁÂÃ B CÇ DÐ EÈÉÊË F G H IÌÍÎÏ J K L M NÑ OÒÓÔÕ P Q R S T UÙÚÛ V W X YÜÝ Z [ÄÆ \\ÖØ ]Å",
      Map.of()),
  GERMAN_DICTIONARY(
      CharacterSet.LATIN1,
      true,
      "AÀÁÂÃÄÅÆ B CÇ D EÈÉÊË F G H IÌÍÎÏ J K L M NÑ OÒÓÔÕÖØ P Q R Sß T UÙÚÛÜ V W X YÝ Z",
      Map.of()),
  GERMAN_PHONE_BOOK(
      CharacterSet.LATIN1,
      true,
      "AÀÁÂÃÅ B CÇ DÐ EÈÉÊË F G H IÌÍÎÏ J K L M NÑ OÒÓÔÕ P Q R S T UÙÚÛ V W X YÝÿ Z [ \\Æ",
      Map.of('Ä', "AE", 'ä', "AE", 'Ö', "OE", 'ö', "OE", 'Ü', "UE", 'ü', "UE", 'ß', "SS")),
  SPANISH(
      CharacterSet.LATIN1,
      true,
      "AÀÁÂÃÄÅÆ B CÇ DÐ EÈÉÊË F G H IÌÍÎÏ J K L M N Ñ OÒÓÔÕÖØ P Q R S ß T UÙÚÛÜ V W X YÝÿ Z Þ"
          + SingleByteWeights.SIGNS,
      Map.of()),
  GENERAL(
      CharacterSet.LATIN1, true, SingleByteWeights.ALL_LETTERS + SingleByteWeights.SIGNS, Map.of()),
  GENERAL_WITH_CASE(
      CharacterSet.LATIN1,
      false,
      SingleByteWeights.ALL_LETTERS + SingleByteWeights.SIGNS,
      Map.of()),
  CYRILLIC_BYTES(CharacterSet.CP1251, false, "", Map.of()),
  CYRILLIC(
      CharacterSet.CP1251,
      true,
      "A B C D E F G H I J K L M N O P Q R S T U V W X Y Z"
          + " А Б В Г Ґ Д Ђ Ѓ Е Ё Є Ж З Ѕ И І Ї Й Ј К Ќ Л Љ М Н Њ О П Р С Т Ћ У Ў Ф Х Ц Ч Џ Ш Щ Ъ Ы Ь Э Ю Я",
      Map.of());

  private static final String ALL_LETTERS =
      "A À Á Â Ã Ä Å Æ B C Ç D Ð E È É Ê Ë F G H I Ì Í Î Ï J K L M N Ñ O Ò Ó Ô Õ Ö Ø P Q R S ß T U Ù Ú Û Ü V W X Y Ý ÿ Z Þ";
  private static final String SIGNS = " [ \\ ] ^ _ ` { | } ~ × ÷";
  private static final int SIZE = 256;

  /** What each character of the set weighs, by its code point. Most weights are one char. */
  @SuppressWarnings("ImmutableEnumChecker") // Only the constructor writes to it.
  private final @Nullable String[] weights = new String['™' + 1];

  /**
   * @param order groups of equal characters, between spaces. A capital stands for its small letter
   *     too, which comes just after it unless case is ignored
   * @param expansions the characters that weigh as two others
   */
  SingleByteWeights(
      CharacterSet set, boolean ignoresCase, String order, Map<Character, String> expansions) {
    List<String> groups = new ArrayList<>();
    for (int single = 0; single < SIZE; single++) {
      if (single == 'A' && !order.isEmpty()) {
        for (String group : order.split(" ", -1)) {
          String small = group.toLowerCase(Locale.ROOT);
          groups.addAll(ignoresCase ? List.of(group + small) : List.of(group, small));
        }
      }
      String character = Character.toString(set.characterOf((byte) single));
      // MySQL pairs only the letters of ISO 8859-1 here, and so not Š, Œ, Ž and Ÿ.
      boolean paired = ignoresCase && character.charAt(0) < SIZE;
      groups.add(paired ? character + character.toLowerCase(Locale.ROOT) : character);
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

  @Override
  public int compare(String left, String right) {
    return left.equals(right) ? 0 : Utf8.compare(weigh(left), weigh(right));
  }

  @Override
  public byte[] sortKey(String text) {
    return weigh(text).getBytes(UTF_8);
  }

  @Override
  public String version() {
    return "single-byte-1";
  }

  /** An operand may have characters that the set lacks. They come after all of its own. */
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
