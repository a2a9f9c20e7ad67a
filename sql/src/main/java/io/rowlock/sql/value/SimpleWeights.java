package io.rowlock.sql.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.sql.json.Utf8;
import java.text.Normalizer;

/** Collations with one weight a character. The sort key is the weights in UTF-8. */
enum SimpleWeights implements Weights {
  /** A character weighs its code point. */
  EXACT,
  /** A Latin, Greek or Cyrillic letter weighs as its capital without accents. */
  FOLDED;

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
    return "1";
  }

  @Override
  public String searchablePrefix(String prefix) {
    return prefix;
  }

  private String weigh(String text) {
    if (this == EXACT) {
      return text;
    }
    char[] weights = text.toCharArray();
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] < CaseFolding.END) {
        weights[i] = CaseFolding.TABLE[weights[i]];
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
}
