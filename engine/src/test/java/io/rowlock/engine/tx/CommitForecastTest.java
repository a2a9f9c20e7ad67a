package io.rowlock.engine.tx;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class CommitForecastTest {
  private final CommitForecast company = new CommitForecast();

  @Test
  void aFewTransactionsExpectNobody() {
    for (int i = 0; i < 3; i++) {
      company.begin();
      assertThat(company.expected()).isEqualTo(1);
    }
  }

  @Test
  void transactionsCountUntilTheyEnd() {
    long[] ids = LongStream.generate(company::begin).limit(30).toArray();
    assertThat(company.expected()).isGreaterThan(4);
    LongStream.of(ids).forEach(company::end);
    assertThat(company.expected()).isEqualTo(1);
  }

  @Test
  void idleTransactionsDoNotSlowALoneWriterForLong() {
    for (int i = 0; i < 1000; i++) {
      company.begin();
    }
    for (int i = 0; i < 64; i++) {
      company.end(company.begin());
    }
    assertThat(company.expected()).isEqualTo(1);
  }
}
