package io.rowlock.sql.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.ibm.icu.text.Collator;
import com.ibm.icu.util.ULocale;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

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
    assertThat(Arrays.hashCode(Collation.UTF8MB4_GENERAL_CI.sortKey(all))).isEqualTo(99279521);
  }

  @Test
  void namesAndCharacterSetsLeadToTheSameCollations() {
    assertThat(Collation.ofCharacterSet("UTF8")).isSameAs(Collation.named("utf8_general_ci"));

    assertThat(Collation.DEFAULT.version()).startsWith("icu-");
    assertThatThrownBy(() -> Collation.resolve("latin1", "utf8mb4_bin", Collation.DEFAULT))
        .hasMessage("COLLATION 'utf8mb4_bin' is not valid for CHARACTER SET 'latin1'");
  }
}
