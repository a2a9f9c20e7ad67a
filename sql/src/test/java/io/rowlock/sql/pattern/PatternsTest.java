package io.rowlock.sql.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.re2j.Pattern;
import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Samples;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PatternsTest {
  @Test
  void likeAgreesWithARegularExpression() {
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      String pattern = word(random, List.of("a", "b", "%", "_"));
      String text = word(random, List.of("a", "b", "😀"));
      assertThat(LikePattern.compile(pattern, Collation.DEFAULT).matches(text))
          .as("%s like %s", text, pattern)
          .isEqualTo(text.matches(pattern.replace("_", ".").replace("%", ".*")));
    }
  }

  private static String word(Random random, List<String> letters) {
    return Stream.generate(() -> Samples.pick(random, letters))
        .limit(random.nextInt(7))
        .collect(Collectors.joining());
  }

  @Test
  void thePrefixEndsAtTheFirstWildcard() {
    assertThat(LikePattern.compile("a\\%b_c", Collation.DEFAULT).prefix()).isEqualTo("a%b");
  }

  @Test
  void patternsThatWouldBacktrackCostLittleAndReportIt() {
    String text = "a".repeat(10_000);
    AtomicLong work = new AtomicLong();
    assertThat(
            LikePattern.compile("%a".repeat(50) + "b", Collation.DEFAULT)
                .matches(text, work::addAndGet))
        .isFalse();
    assertThat(work.getAndSet(0)).isBetween(1L, 1000L);
    assertThat(Regex.compile("(a+)+b", 0).matcher(text, work::addAndGet).find()).isFalse();
    assertThat(work.get()).isBetween(1L, 5000L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "((a{999}){999}){999}",
        "(a{99}[)]){99}",
        "(a{99}\\Q)\\E){99}",
        "(a{99})(?i){99}",
        "(a{99})\\Q\\E{99}"
      })
  void repeatsThatWouldFillTheHeapAreRefused(String pattern) {
    assertThatThrownBy(() -> Regex.compile(pattern, 0)).hasMessageContaining("exceeds limits");
  }

  @Test
  void theLargestPatternsThatAreAllowedRun() {
    for (String pattern :
        List.of(
            "^.{1,1000}$",
            "(a?){990}",
            "a?".repeat(RegexBudget.MAX_SIZE / 2),
            "(".repeat(100) + "a" + ")".repeat(100))) {
      assertThat(Regex.compile(pattern, 0).matcher("a", work -> {}).find()).isTrue();
    }
    assertThatThrownBy(() -> Regex.compile("(".repeat(101) + "a" + ")".repeat(101), 0))
        .hasMessageContaining("exceeds limits");
  }

  @Test
  void charactersWhoseCaseCannotBeFoldedAreRefused() {
    assertThatThrownBy(() -> Regex.compile("[\\x{1000}-\\x{2000}]", Pattern.CASE_INSENSITIVE))
        .hasMessageContaining("U+1C80");
    assertThat(Regex.compile("[\\x{1000}-\\x{2000}]", 0).matcher("ᲀ", work -> {}).find()).isTrue();
  }
}
