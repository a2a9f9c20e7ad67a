package io.rowlock.sql.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UProperty;
import com.ibm.icu.text.Collator;
import com.ibm.icu.text.RuleBasedCollator;
import com.ibm.icu.text.UnicodeSet;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The characters that a Unicode collation weighs together, as it does и with a breve, or ch in
 * Czech.
 *
 * <p>LIKE compares one character at a time, so a text that matches may have any equal character in
 * the place of the pattern's. Hence everything here goes by a character's primary weight alone. Any
 * thread may use it.
 */
final class Contractions {
  /** Keeps its neighbours from contracting, and weighs nothing. */
  private static final String JOINER = "\u034F";

  /** What the contractions that start with one weight have in common. */
  private static final class Start {
    final Set<String> secondWeights = new HashSet<>();

    /** A mark of a lower combining class may stand inside the contraction. */
    int highestCombiningClass;

    /** Whether each contraction's weight starts with that of its first character. */
    boolean keepsWeight = true;
  }

  private final Weights weights;
  private final Map<String, Start> starts = new HashMap<>();
  private final Map<String, Integer> lowestCombiningClasses = new HashMap<>();

  /** Whether the collator sorts marks before it weighs them, some of which equal plain letters. */
  private final boolean reorders;

  Contractions(Collator collator, Weights weights) {
    this.weights = weights;
    reorders = collator.getDecomposition() != Collator.NO_DECOMPOSITION;
    UnicodeSet contractions = new UnicodeSet();
    try {
      ((RuleBasedCollator) collator).getContractionsAndExpansions(contractions, null, true);
    } catch (Exception unreadable) {
      throw new IllegalStateException("ICU cannot list its contractions", unreadable);
    }
    contractions.strings().forEach(this::add);
    for (String mark : new UnicodeSet("[:^lccc=0:]")) {
      lowestCombiningClasses.merge(weigh(mark), combiningClass(mark.codePointAt(0)), Math::min);
    }
  }

  private void add(String contraction) {
    List<String> characters = contraction.codePoints().mapToObj(Character::toString).toList();
    String whole = weigh(contraction);
    if (whole.equals(weigh(String.join(JOINER, characters)))) {
      return;
    }
    String first = weigh(characters.get(0));
    Start start = starts.computeIfAbsent(first, weight -> new Start());
    start.secondWeights.add(weigh(characters.get(1)));
    start.keepsWeight &= whole.startsWith(first);
    start.highestCombiningClass =
        contraction
            .codePoints()
            .skip(1)
            .map(Contractions::combiningClass)
            .reduce(start.highestCombiningClass, Math::max);
  }

  /** As much of the prefix as has the same primary weights in every text that matches it. */
  String stablePart(String prefix) {
    int at = 0;
    while (!reorders && at < prefix.length()) {
      int next = prefix.offsetByCodePoints(at, 1);
      Start start = starts.get(weigh(prefix.substring(at, next)));
      if (start != null
          && (next == prefix.length() || mayContinue(start, prefix.codePointAt(next)))) {
        return prefix.substring(0, start.keepsWeight ? next : at);
      }
      at = next;
    }
    return prefix.substring(0, at);
  }

  private boolean mayContinue(Start start, int character) {
    String weight = weigh(Character.toString(character));
    return start.secondWeights.contains(weight)
        || lowestCombiningClasses.getOrDefault(weight, Integer.MAX_VALUE)
            < start.highestCombiningClass;
  }

  private String weigh(String text) {
    return new String(primaryLevel(weights.sortKey(text)), ISO_8859_1);
  }

  /** ICU ends each level of a sort key with the byte 01, which no weight has. */
  static byte[] primaryLevel(byte[] sortKey) {
    int end = 0;
    while (end < sortKey.length && sortKey[end] != 1) {
      end++;
    }
    return Arrays.copyOf(sortKey, end);
  }

  private static int combiningClass(int character) {
    return UCharacter.getIntPropertyValue(character, UProperty.LEAD_CANONICAL_COMBINING_CLASS);
  }
}
