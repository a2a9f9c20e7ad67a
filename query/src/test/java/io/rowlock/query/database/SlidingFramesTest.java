package io.rowlock.query.database;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.sql.value.Value;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Wide frames, which are worked out in blocks, give what aggregating each frame afresh does. */
class SlidingFramesTest {
  private static final int ROWS = 5000;

  @TempDir static Path folder;
  private static TestDatabase database;
  private static TestDatabase.Client client;
  private static long[] values;

  @BeforeAll
  static void open() {
    database = new TestDatabase(folder);
    client = database.connect();
    values = new Random(1).longs(ROWS, -1_000_000, 1_000_000).toArray();
    client.run("CREATE TABLE t (id INT PRIMARY KEY, v INT)");
    client.run(
        IntStream.range(0, ROWS)
            .mapToObj(i -> "(" + i + ", " + values[i] + ")")
            .collect(Collectors.joining(", ", "INSERT INTO t VALUES ", "")));
  }

  @AfterAll
  static void close() {
    database.close();
  }

  @ParameterizedTest
  @CsvSource({
    "ROWS, -1023, 0",
    "ROWS, -1024, 0",
    "ROWS, -2100, 40",
    "RANGE, 7, 3000",
    "RANGE, -2048, -1",
    "ROWS, 0, 9999"
  })
  void aggregatesMatchThoseOfEachFrame(String unit, int from, int to) {
    List<Value[]> rows =
        client
            .run(
                "SELECT COUNT(*) OVER w, SUM(v * 1e0) OVER w, MIN(v) OVER w FROM t WINDOW w AS (ORDER BY id %s BETWEEN %s AND %s) ORDER BY id"
                    .formatted(unit, bound(from), bound(to)))
            .rowSets()
            .get(0);
    assertThat(rows).hasSize(ROWS);
    for (int i = 0; i < ROWS; i++) {
      int end = Math.min(ROWS, Math.max(0, i + to + 1));
      LongSummaryStatistics frame =
          Arrays.stream(values, Math.min(end, Math.max(0, i + from)), end).summaryStatistics();
      assertThat(rows.get(i))
          .containsExactly(
              Value.of(frame.getCount()),
              frame.getCount() == 0 ? Value.NULL : Value.of((double) frame.getSum()),
              frame.getCount() == 0 ? Value.NULL : Value.of(frame.getMin()));
    }
  }

  private static String bound(int rows) {
    return Math.abs(rows) + (rows < 0 ? " PRECEDING" : " FOLLOWING");
  }
}
