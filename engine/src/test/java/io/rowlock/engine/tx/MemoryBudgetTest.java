package io.rowlock.engine.tx;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryBudgetTest {
  private static final long KIB = 1 << 10;
  private static final long MIB = 1 << 20;

  @ParameterizedTest(name = "{0} MiB and {1} more")
  @CsvSource({"2, 16", "128, 32"})
  void modestTransactionsPassTheLimitAndTinyOnesAlwaysRun(long limitMib, long excessMib) {
    MemoryBudget budget = new MemoryBudget(limitMib * MIB);
    assertRefused(budget, limitMib * MIB + 1);
    budget.new Account().require(limitMib * MIB);

    assertRefused(budget, 256 * KIB + 1);
    for (long used = 0; used < excessMib * MIB; used += 256 * KIB) {
      budget.new Account().require(256 * KIB);
    }

    assertRefused(budget, 16 * KIB + 1);
    budget.new Account().require(16 * KIB);
  }

  private static void assertRefused(MemoryBudget budget, long bytes) {
    assertThatThrownBy(() -> budget.new Account().require(bytes))
        .hasFieldOrPropertyWithValue("reason", TransactionException.Reason.TOO_LARGE);
  }
}
