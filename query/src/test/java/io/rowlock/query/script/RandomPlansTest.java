package io.rowlock.query.script;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.query.variable.OptimizerRule;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An index or a rule changes how an answer is found, never the answer. */
class RandomPlansTest {
  @Test
  void randomStatementsGiveTheSameAnswersWithAndWithoutIndexes(@TempDir Path folder) {
    try (SqlServer indexed = new RowlockServer(folder.resolve("indexed"));
        SqlServer plain = new RowlockServer(folder.resolve("plain"))) {
      for (long seed = 0; seed < Long.getLong("random.seeds", 8); seed++) {
        assertThat(Differences.between(indexed, plain, RandomSql::withoutIndexes, seed, 200))
            .isEmpty();
      }
    }
  }

  /** One server has this rule alone, or all but this one. The other has no rule and no index. */
  @ParameterizedTest
  @EnumSource(OptimizerRule.class)
  void theyGiveTheSameAnswersWithEachRuleOnAndOff(OptimizerRule rule, @TempDir Path folder) {
    try (SqlServer ruled = new RowlockServer(folder.resolve("ruled"));
        SqlServer plain = new RowlockServer(folder.resolve("plain"))) {
      disable(plain, EnumSet.allOf(OptimizerRule.class));
      for (long round = 0; round < Long.getLong("random.seeds", 2); round++) {
        disable(ruled, round % 2 == 0 ? EnumSet.of(rule) : EnumSet.complementOf(EnumSet.of(rule)));
        long seed = rule.name().hashCode() + round;
        assertThat(Differences.between(ruled, plain, RandomSql::withoutIndexes, seed, 100))
            .isEmpty();
      }
    }
  }

  private static void disable(SqlServer server, Set<OptimizerRule> rules) {
    String names = rules.stream().map(Enum::name).collect(Collectors.joining(","));
    assertThat(server.run("SET rowlock_disabled_rules = '" + names + "'").error()).isZero();
  }
}
