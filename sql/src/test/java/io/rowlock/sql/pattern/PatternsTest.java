package io.rowlock.sql.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.sql.value.Collation;
import io.rowlock.sql.value.Samples;
import java.util.List;
import java.util.Random;
import java.util.Set;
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
    assertThat(Regex.compile("(a+)+b", Set.of()).matcher(text, work::addAndGet, bytes -> {}).find())
        .isFalse();
    assertThat(work.get()).isBetween(1L, 5000L);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "((a{999}){999}){999}",
        "(a{199}[)]){199}",
        "(a{199}\\Q)\\E){199}",
        "(a{199})(?i){199}",
        "(a{199})\\Q\\E{199}"
      })
  void repeatsThatWouldFillTheHeapAreRefused(String pattern) {
    assertThatThrownBy(() -> Regex.compile(pattern, Set.of()))
        .hasMessageContaining("exceeds limits");
  }

  @Test
  void theLargestPatternsThatAreAllowedRun() {
    for (String pattern :
        List.of(
            "^.{1,1000}$",
            "(a?){990}",
            "a?".repeat(Regex.MAX_LENGTH / 2),
            "(".repeat(100) + "a" + ")".repeat(100))) {
      assertThat(matcher(pattern, "a").find()).isTrue();
    }
    assertThatThrownBy(() -> Regex.compile("(".repeat(101) + "a" + ")".repeat(101), Set.of()))
        .hasMessageContaining("exceeds limits");
  }

  @Test
  void aSearchThatCannotBeKeptLinearIsStopped() {
    assertThatThrownBy(() -> matcher("(a*)*\\1b", "a".repeat(60)).find())
        .hasMessageContaining("Timeout");
    assertThatThrownBy(() -> matcher("^(a|b)*$", "a".repeat(2_000_000)).find())
        .hasMessageContaining("backtrack stack");
    assertThat(matcher("^(a|b)*$", "a".repeat(100_000)).find()).isTrue();
    assertThat(matcher(".*.*.*b", "a".repeat(100_000)).find()).isFalse();
  }

  @Test
  void matchesAreThoseOfTheJdk() {
    Random random = new Random(14);
    for (int round = 0; round < 4000; round++) {
      String pattern = "(a|b?c)?" + randomPattern(random, 3);
      StringBuilder text = new StringBuilder();
      random
          .ints(random.nextInt(14), 0, 4)
          .forEach(i -> text.append("aab c".charAt(i + random.nextInt(2))));
      java.util.regex.Matcher expected = java.util.regex.Pattern.compile(pattern).matcher(text);
      RegexMatcher actual = matcher(pattern, text.toString());
      while (expected.find()) {
        assertThat(actual.find() ? actual.start() + "-" + actual.end() : "none")
            .as("%s in '%s'", pattern, text)
            .isEqualTo(expected.start() + "-" + expected.end());
      }
      assertThat(actual.find()).as("%s in '%s'", pattern, text).isFalse();
    }
  }

  private static String randomPattern(Random random, int depth) {
    if (depth == 0) {
      return pick(random, "a", "b", ".", "[ab]", "[^a]", "\\w")
          + pick(random, "", "*", "+", "?", "*?", "{1,2}", "*+");
    }
    String one = randomPattern(random, depth - 1);
    String other = randomPattern(random, depth - 1);
    return pick(
        random,
        one + other,
        one + other,
        "(?:" + one + "|" + other + ")",
        "(?:" + one + ".)" + pick(random, "*", "+?", "{0,2}"),
        pick(random, "(?=", "(?!", "(?>") + one + ")" + other,
        one + pick(random, "\\b", "$", "(?<=ab?)", "(?<!b)", "\\1"));
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private static RegexMatcher matcher(String pattern, String text) {
    return Regex.compile(pattern, Set.of()).matcher(text, work -> {}, bytes -> {});
  }
}
