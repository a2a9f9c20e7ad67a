package io.rowlock.sql.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.ibm.icu.text.Collator;
import com.ibm.icu.util.ULocale;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CollationTest {
  @Test
  void theShortcutsForAsciiAgreeWithIcu() {
    Collator icu = Collator.getInstance(ULocale.ROOT);
    icu.setStrength(Collator.PRIMARY);
    Random random = new Random(1);
    for (int a = 0; a < 0x80; a++) {
      for (int b = 0; b < 0x80; b++) {
        String left =
            Character.toString(a)
                + Character.toString(b)
                + Character.toString(random.nextInt(0x80));
        String right = Character.toString(b) + Character.toString(random.nextInt(0x80));
        assertThat(Integer.signum(Collation.DEFAULT.compare(left, right)))
            .isEqualTo(icu.compare(left, right));
        byte[] key = Collation.DEFAULT.sortKey(left);
        assertThat(Arrays.copyOf(key, key.length + 1))
            .isEqualTo(icu.getCollationKey(left).toByteArray());
      }
    }
  }

  @Test
  void foldedWeightsAreTheSameOnEveryJdk() {
    String all =
        IntStream.range(0, 0x600).mapToObj(Character::toString).collect(Collectors.joining());
    assertThat(Arrays.hashCode(Collation.stored("utf8mb4_general_ci").sortKey(all)))
        .isEqualTo(99279521);
  }

  /** If one of these changes, so must the collation's version. */
  @ParameterizedTest
  @CsvSource({
    "utf8mb4_general_ci, -2095721704",
    "latin1_swedish_ci, 659765692",
    "latin1_german2_ci, -2003585856",
    "latin1_general_cs, 1193230546",
    "cp1251_general_ci, 1276807089"
  })
  void storedWeightsNeverChange(String name, int hash) {
    String all =
        IntStream.range(0, 0xD800).mapToObj(Character::toString).collect(Collectors.joining());
    assertThat(Arrays.hashCode(Collation.named(name).sortKey(all))).isEqualTo(hash);
  }

  @Test
  void eachCollationIsFoundByItsStoredNameAndSortsAsItCompares() {
    for (Collation collation : Collation.all()) {
      assertThat(Collation.stored(collation.storedName())).isSameAs(collation);
      assertThat(Collation.withId(collation.id())).isSameAs(collation);
      List<String> texts = List.of("ch", "cz", "Ch", "cä", "d", "y", "I", "aa", "é");
      assertThat(texts.stream().sorted(collation::compare).map(collation::sortKey).toList())
          .as(collation.name())
          .isSortedAccordingTo(Arrays::compareUnsigned);
    }
  }

  @Test
  void namesAndCharacterSetsLeadToTheSameCollations() {
    assertThat(Collation.ofCharacterSet("UTF8")).isSameAs(Collation.named("utf8_general_ci"));

    assertThat(Collation.DEFAULT.version()).startsWith("icu-");
    assertThatThrownBy(() -> Collation.resolve("latin1", "utf8mb4_bin", Collation.DEFAULT))
        .hasMessage("COLLATION 'utf8mb4_bin' is not valid for CHARACTER SET 'latin1'");
  }

  /** Letters that contract in some language, marks, and rare characters that equal common ones. */
  private static final int[] TRICKY =
      "aAáåâcChHlLnNñdzžsßeë1 _иИйвВαกเເກ가ᄀ\u1161اآ\u0653·\u0306\u0303\u030A\u0323\u0301\u0363\u0368\u1DCA\u2DE2\u00A0\0ｃǆæ😀"
          .codePoints()
          .toArray();

  @Test
  void noTextThatMatchesAPrefixLiesOutsideItsKeys() {
    Random random = new Random(14);
    for (Collation collation : Collation.all()) {
      if (collation.characterSet() == CharacterSet.UTF8MB3) {
        continue; // Their weights are those of utf8mb4.
      }
      Map<Integer, int[]> equals = new HashMap<>();
      for (int round = 0; round < 600; round++) {
        int[] prefix =
            random.ints(1 + random.nextInt(4), 0, TRICKY.length).map(i -> TRICKY[i]).toArray();
        StringBuilder text = new StringBuilder();
        for (int wanted : prefix) {
          int[] same =
              equals.computeIfAbsent(
                  wanted,
                  key ->
                      Arrays.stream(TRICKY).filter(c -> collation.sameCharacter(key, c)).toArray());
          text.appendCodePoint(same[random.nextInt(same.length)]);
        }
        random
            .ints(random.nextInt(3), 0, TRICKY.length)
            .forEach(i -> text.appendCodePoint(TRICKY[i]));
        String start = new String(prefix, 0, prefix.length);
        String key = HexFormat.of().formatHex(collation.sortKey(text.toString()));
        assertThat(key)
            .as("'%s' LIKE '%s%%' in %s", text, start, collation)
            .startsWith(HexFormat.of().formatHex(collation.sortKeyStart(start)));
      }
    }
  }

  @Test
  void aPrefixIsCutOnlyWhereAContractionMayStart() {
    assertThat(Collation.DEFAULT.sortKeyStart("Zoë N12"))
        .isEqualTo(Collation.DEFAULT.sortKey("Zoë N12"));
    assertThat(Collation.DEFAULT.sortKeyStart("Иван")).isEqualTo(Collation.DEFAULT.sortKey("Иван"));
    assertThat(Collation.DEFAULT.sortKeyStart("Émil")).isEqualTo(Collation.DEFAULT.sortKey("Émil"));
    assertThat(Collation.DEFAULT.sortKeyStart("Мари")).isEqualTo(Collation.DEFAULT.sortKey("Мар"));
    assertThat(Collation.named("utf8mb4_czech_ci").sortKeyStart("Mach"))
        .isEqualTo(Collation.named("utf8mb4_czech_ci").sortKey("Ma"));
    assertThat(Collation.named("utf8mb4_0900_as_cs").sortKeyStart("Zoë"))
        .isEqualTo(Collation.DEFAULT.sortKey("zoe"));
  }

  @Test
  void theQuickKeysOfLatinTextAreThoseOfIcu() {
    Collator icu = Collator.getInstance(ULocale.ROOT);
    icu.setStrength(Collator.PRIMARY);
    for (char first = 0; first < 0x180; first++) {
      for (char second = 0; second < 0x180; second++) {
        String text = "" + first + second;
        byte[] key = icu.getCollationKey(text).toByteArray();
        if (!Arrays.equals(Collation.DEFAULT.sortKey(text), Arrays.copyOf(key, key.length - 1))) {
          throw new AssertionError("The keys differ for " + text);
        }
      }
    }
  }
}
