package io.rowlock.query.script;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An index changes how an answer is found, never the answer. */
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
}
