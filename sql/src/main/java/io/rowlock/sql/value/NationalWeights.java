package io.rowlock.sql.value;

import com.ibm.icu.text.Collator;
import com.ibm.icu.text.RawCollationKey;
import com.ibm.icu.text.RuleBasedCollator;
import com.ibm.icu.util.ULocale;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Unicode Collation Algorithm with a language's own rules, by ICU. The sort key is ICU's,
 * without its closing zero. The rules are compiled when they are first used.
 */
final class NationalWeights implements Weights {
  /** Letters that Unicode 4.0 kept apart, and that later versions treat as having an accent. */
  private static final String UNICODE_4 = "&a<æ &d<đ<ð &h<ħ &l<ŀ<ł &o<ø ";

  private static final Pattern PLACED_LETTERS = Pattern.compile("<+(\\p{L}+)");

  private final Supplier<Collator> factory;

  /** Whether text in ASCII weighs as in {@link UnicodeWeights#LETTERS}, which is much faster. */
  private final boolean plainAscii;

  /** Each thread has its own collator, since a shared one takes a latch. */
  @SuppressWarnings("ThreadLocalUsage") // There is one instance for each collation.
  private final ThreadLocal<Collator> collators = ThreadLocal.withInitial(this::copy);

  /** Guarded by this. */
  private @Nullable Collator original;

  /** Made on first use. Two threads may each make it, to the same effect. */
  private volatile @Nullable Contractions contractions;

  private NationalWeights(Supplier<Collator> factory, boolean plainAscii) {
    this.factory = factory;
    this.plainAscii = plainAscii;
  }

  /** The order that the Unicode locale data give a language. */
  static NationalWeights ofLocale(String languageTag, boolean withAccentsAndCase) {
    return new NationalWeights(
        () -> {
          Collator collator = Collator.getInstance(ULocale.forLanguageTag(languageTag));
          collator.setStrength(withAccentsAndCase ? Collator.TERTIARY : Collator.PRIMARY);
          return collator;
        },
        false);
  }

  /**
   * The order of base letters in Unicode 4.0, changed by rules in ICU's notation. These name only
   * small letters, whose capitals follow them.
   */
  static NationalWeights ofRules(String rules) {
    boolean plainAscii =
        PLACED_LETTERS
            .matcher(rules)
            .results()
            .noneMatch(placed -> UnicodeWeights.isAscii(placed.group(1).toUpperCase(Locale.ROOT)));
    return new NationalWeights(() -> compile(UNICODE_4 + rules), plainAscii);
  }

  private static Collator compile(String rules) {
    try {
      Collator collator =
          new RuleBasedCollator(
              PLACED_LETTERS.matcher(rules).replaceAll(NationalWeights::withCapitals));
      collator.setStrength(Collator.PRIMARY);
      return collator;
    } catch (Exception malformed) {
      throw new IllegalStateException("ICU refuses the rules " + rules, malformed);
    }
  }

  private static String withCapitals(MatchResult placed) {
    String small = placed.group(1);
    String capitals = small.toUpperCase(Locale.ROOT);
    return placed.group()
        + Stream.of(capitals.charAt(0) + small.substring(1), capitals)
            .distinct()
            .filter(form -> !form.equals(small))
            .map(form -> "<<<" + form)
            .collect(Collectors.joining());
  }

  private synchronized Collator copy() {
    if (original == null) {
      original = factory.get();
    }
    return original.cloneAsThawed();
  }

  @Override
  public int compare(String left, String right) {
    if (left.equals(right) || (isPlain(left) && isPlain(right))) {
      return UnicodeWeights.LETTERS.compare(left, right);
    }
    return Arrays.compareUnsigned(sortKey(left), sortKey(right));
  }

  @Override
  public byte[] sortKey(String text) {
    if (isPlain(text)) {
      return UnicodeWeights.LETTERS.sortKey(text);
    }
    RawCollationKey key = collators.get().getRawCollationKey(text, null);
    return Arrays.copyOf(key.bytes, key.size - 1);
  }

  @Override
  public String stablePart(String prefix) {
    Contractions known = contractions;
    if (known == null) {
      known = new Contractions(collators.get(), this);
      contractions = known;
    }
    return known.stablePart(prefix);
  }

  @Override
  public boolean hasLevels() {
    return collators.get().getStrength() != Collator.PRIMARY;
  }

  @Override
  public boolean mayTailorAscii() {
    return !plainAscii;
  }

  @Override
  public String version() {
    return UnicodeWeights.LETTERS.version() + "-national-1";
  }

  private boolean isPlain(String text) {
    return plainAscii && UnicodeWeights.isAscii(text);
  }
}
