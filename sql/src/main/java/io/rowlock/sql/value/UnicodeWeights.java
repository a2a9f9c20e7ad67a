package io.rowlock.sql.value;

import com.ibm.icu.text.Collator;
import com.ibm.icu.util.ULocale;
import com.ibm.icu.util.VersionInfo;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Unicode Collation Algorithm, by ICU's root collation. The sort key is ICU's, without its
 * closing zero. ICU's tables are loaded by the first sort key, or the first comparison of text that
 * is not ASCII.
 */
enum UnicodeWeights implements Weights {
  /** Only base letters count. */
  LETTERS,
  /** Accents count too. */
  ACCENTS,
  /** Accents and case count. */
  CASE;

  /** ASCII in the algorithm's order. Capitals weigh as small letters, other controls nothing. */
  private static final String ASCII_ORDER =
      "\t\n\013\f\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz";

  private static final byte[] ASCII_RANKS = new byte[0x80];

  static {
    for (int c = 0; c < ASCII_RANKS.length; c++) {
      ASCII_RANKS[c] = (byte) (ASCII_ORDER.indexOf(Character.toLowerCase(c)) + 1);
    }
  }

  @Override
  public int compare(String left, String right) {
    if (left.equals(right)) {
      return 0;
    }
    return this == LETTERS ? compareLetters(left, right) : compareKeys(left, right);
  }

  /** Not Collator.compare: that takes a latch, and may differ on text that is not normalised. */
  private int compareKeys(String left, String right) {
    return Arrays.compareUnsigned(sortKey(left), sortKey(right));
  }

  /** A difference in ASCII settles the order, since nothing that follows changes those weights. */
  private int compareLetters(String left, String right) {
    int i = 0;
    int j = 0;
    int a;
    int b;
    do {
      a = 0;
      b = 0;
      while (a == 0 && i < left.length()) {
        a = rank(left.charAt(i++));
      }
      while (b == 0 && j < right.length()) {
        b = rank(right.charAt(j++));
      }
    } while (a == b && a > 0);
    return a < 0 || b < 0 ? compareKeys(left, right) : a - b;
  }

  private static int rank(char c) {
    return c < ASCII_RANKS.length ? ASCII_RANKS[c] : -1;
  }

  @Override
  public byte[] sortKey(String text) {
    byte[] key = this == LETTERS ? latinKey(text) : null;
    return key != null ? key : Icu.sortKey(this, text);
  }

  /**
   * No contraction changes the weight of an ASCII character, so most patterns need no look at them.
   */
  @Override
  public String stablePart(String prefix) {
    return isAscii(prefix) ? prefix : Root.CONTRACTIONS.stablePart(prefix);
  }

  @Override
  public boolean hasLevels() {
    return this != LETTERS;
  }

  /** The keys of the characters in a row. Null if one of them is not among those that allow it. */
  private static byte @Nullable [] latinKey(String text) {
    int length = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= Icu.LATIN_KEYS.length || (c >= 0x80 && Icu.LATIN_KEYS[c].length == 0)) {
        return null;
      }
      length += Icu.LATIN_KEYS[c].length;
    }
    byte[] key = new byte[length];
    int at = 0;
    for (int i = 0; i < text.length(); i++) {
      for (byte part : Icu.LATIN_KEYS[text.charAt(i)]) {
        key[at++] = part;
      }
    }
    return key;
  }

  @Override
  public String version() {
    return "icu-" + VersionInfo.ICU_VERSION.getMajor() + "." + VersionInfo.ICU_VERSION.getMinor();
  }

  static boolean isAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) >= 0x80) {
        return false;
      }
    }
    return true;
  }

  private static final class Root {
    static final Contractions CONTRACTIONS =
        new Contractions(Collator.getInstance(ULocale.ROOT), LETTERS);

    private Root() {}
  }

  /** Loaded on first use. Each thread has its own collator, since a shared one takes a latch. */
  private static final class Icu {
    static final ThreadLocal<Collator> COLLATOR =
        ThreadLocal.withInitial(() -> Collator.getInstance(ULocale.ROOT));

    /**
     * Up to the end of Latin Extended-A. It is empty for µ and ·, whose bytes depend on their
     * neighbours.
     */
    static final byte[][] LATIN_KEYS =
        IntStream.range(0, 0x180)
            .mapToObj(
                c -> c == 'µ' || c == '·' ? new byte[0] : sortKey(LETTERS, Character.toString(c)))
            .toArray(byte[][]::new);

    private Icu() {}

    static byte[] sortKey(UnicodeWeights weights, String text) {
      Collator collator = COLLATOR.get();
      collator.setStrength(
          switch (weights) {
            case LETTERS -> Collator.PRIMARY;
            case ACCENTS -> Collator.SECONDARY;
            case CASE -> Collator.TERTIARY;
          });
      var key = collator.getRawCollationKey(text, null);
      return Arrays.copyOf(key.bytes, key.size - 1);
    }
  }
}
