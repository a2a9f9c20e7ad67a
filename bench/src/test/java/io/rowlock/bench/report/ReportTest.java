package io.rowlock.bench.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.bench.load.LoadOptions;
import io.rowlock.bench.load.Measurement;
import io.rowlock.bench.load.Workload;
import io.rowlock.bench.system.Contender;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.json.JsonValue;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReportTest {
  private final Report report =
      new Report(
          new LoadOptions(100, 10, 2, 0, 0, Duration.ZERO, Duration.ofSeconds(1)),
          List.of(
              new Measurement(Contender.ROWLOCK_X, Workload.READ, 3000, 1, 20, 30, 10, 1 << 20),
              new Measurement(Contender.MYSQL, Workload.READ, 2000, 1, 80, 90, Double.NaN, 0),
              new Measurement(Contender.POSTGRES, Workload.READ, 1000, 1, 2, 3, 50, 1 << 20),
              new Measurement(Contender.ROWLOCK_X, Workload.HOT, 500, 1, 2, 3, 10, 1 << 20)));

  @Test
  void givesRatiosOnlyWhereBothSystemsWereMeasured() {
    assertThat(report.tables().lines())
        .endsWith(
            "| Rowlock X ÷ MySQL, throughput | 1.50 |  |",
            "| Rowlock X ÷ MySQL, p99 | 0.25 |  |",
            "| Rowlock X ÷ PostgreSQL, CPU | 0.20 |  |");
  }

  @Test
  void leavesOutWhatIsNotKnown() {
    assertThat(report.tables()).contains("| read | MySQL | 2,000 | 1 | 80 | 90 |  |  |");
    assertThat(
            JsonPath.parse("$.measurements[1].cpuMicrosPerOperation")
                .extract(JsonParser.parse(report.json())))
        .isEqualTo(JsonValue.NULL);
  }
}
