package io.rowlock.sql.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.text.Normalizer2;
import com.ibm.icu.text.UnicodeSet;
import com.ibm.icu.util.VersionInfo;
import io.rowlock.sql.json.Utf8;
import java.text.Normalizer;

/** Collations with one weight a character. The sort key is the weights in UTF-8. */
enum SimpleWeights implements Weights {
  /** A character weighs its code point. */
  EXACT,
  /** A Latin, Greek or Cyrillic letter weighs as its capital without accents. */
  FOLDED,
  /**
   * As {@link #FOLDED}, but Й is no И, and Vietnamese, Armenian and wide letters are folded too.
   */
  GENERAL;

  @Override
  public int compare(String left, String right) {
    return Utf8.compare(weigh(left), weigh(right));
  }

  @Override
  public byte[] sortKey(String text) {
    return weigh(text).getBytes(UTF_8);
  }

  @Override
  public String version() {
    return this == GENERAL ? "general-1" : "1";
  }

  private String weigh(String text) {
    if (this == EXACT) {
      return text;
    }
    char[] weights = text.toCharArray();
    char[] table = this == FOLDED ? CaseFolding.TABLE : GeneralFolding.TABLE;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] < table.length) {
        weights[i] = table[weights[i]];
      }
    }
    return new String(weights);
  }

  /**
   * Stays within blocks that Unicode completed long ago, so that every JDK builds the same table.
   */
  private static final class CaseFolding {
    static final int END = 0x530;
    static final char[] TABLE = new char[END];

    static {
      for (char c = 0; c < END; c++) {
        char base = Normalizer.normalize(String.valueOf(c), Normalizer.Form.NFD).charAt(0);
        char capital = Character.toUpperCase(base);
        TABLE[c] = capital < END ? capital : base;
      }
      TABLE['ß'] = 'S';
    }

    private CaseFolding() {}
  }

  /**
   * Folds only the characters of Unicode 3.0, as MySQL does. ICU has their age, and the JDK not.
   */
  private static final class GeneralFolding {
    static final char[] TABLE = new char[Character.MAX_VALUE + 1];

    static {
      for (int c = 0; c < TABLE.length; c++) {
        TABLE[c] = (char) c;
      }
      for (String member : new UnicodeSet("[[:Age=3.0:]&[:Cased:]]")) {
        char c = member.charAt(0);
        // A sign that only stands for a letter, such as the ohm's, is not that letter.
        String parts = Normalizer2.getNFCInstance().getRawDecomposition(c);
        char base =
            parts != null && parts.length() == 1
                ? c
                : Normalizer.normalize(member, Normalizer.Form.NFD).charAt(0);
        char capital = (char) UCharacter.toUpperCase(base);
        TABLE[c] =
            UCharacter.getAge(capital).compareTo(VersionInfo.UNICODE_3_0) <= 0 ? capital : base;
      }
      TABLE['ϲ'] = 'Σ';
      TABLE['ß'] = 'S';
      TABLE['Й'] = 'Й';
      TABLE['й'] = 'Й';
    }

    private GeneralFolding() {}
  }
}
