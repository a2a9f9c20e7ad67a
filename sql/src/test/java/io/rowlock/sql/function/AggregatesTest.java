package io.rowlock.sql.function;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.FixedEnvironment;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Samples;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AggregatesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      count         | 3                  | 0
      sum           | 7                  | NULL
      avg           | 2.3333             | NULL
      min           | 1                  | NULL
      max           | 4                  | NULL
      bit_and       | 0                  | 18446744073709551615
      bit_or        | 7                  | 0
      var_samp      | 2.333333333333333  | NULL
      stddev        | 1.247219128924647  | NULL
      group_concat  | 2,1,4              | NULL
      json_arrayagg | [2, null, 1, 4]    | NULL
      """)
  void ofSomeRowsAndOfNone(String name, String ofRows, String ofNothing) {
    assertThat(aggregate(name, SqlType.INT, Value.of(2), Value.NULL, Value.of(1), Value.of(4)))
        .isEqualTo(ofRows);
    assertThat(aggregate(name, SqlType.INT)).isEqualTo(ofNothing);
  }

  @Test
  void aSumOfIntegersDoesNotOverflow() {
    assertThat(aggregate("SUM", SqlType.BIGINT, Value.of(Long.MAX_VALUE), Value.of(1)))
        .isEqualTo("9223372036854775808");
  }

  @Test
  void jsonNumbersAverageAsDoubles() {
    assertThat(aggregate("avg", SqlType.JSON, Value.of(JsonValue.of(1)), Value.of(JsonValue.of(2))))
        .isEqualTo("1.5");
  }

  @Test
  void theLastMemberOfANameStays() {
    Accumulator members =
        Aggregates.of(
                "json_objectagg",
                List.of(new Slot(0, SqlType.TEXT, false), new Slot(1, SqlType.INT, false)))
            .start();
    members.add(new Value[] {Value.of("a"), Value.of(1)}, FixedEnvironment.query());
    members.add(new Value[] {Value.of("a"), Value.of(2)}, FixedEnvironment.query());
    assertThat(members.result(FixedEnvironment.query()).text()).isEqualTo("{\"a\": 2}");
  }

  private static String aggregate(String name, SqlType type, Value... values) {
    Aggregate aggregate = Aggregates.of(name, List.of(new Slot(0, type, true)));
    Accumulator group = aggregate.start();
    for (Value value : values) {
      group.add(new Value[] {value}, FixedEnvironment.query());
    }
    Value result = group.result(FixedEnvironment.query());
    assertThat(Samples.conforms(result, aggregate.type())).isTrue();
    return result.text();
  }

  @Test
  void arithmeticOnAnAverageUsesItsHiddenDigits() {
    Environment env = FixedEnvironment.query();
    Aggregate average = Aggregates.of("avg", List.of(new Slot(0, SqlType.INT, true)));
    Accumulator group = average.unrounded().start();
    Stream.of(1, 1, 2).forEach(units -> group.add(new Value[] {Value.of(units)}, env));
    Value[] row = {group.result(env)};
    Expr shown = average.shown(new Slot(0, average.unrounded().type(), true));
    assertThat(shown.evaluate(row, env).text()).isEqualTo("1.3333");
    assertThat(
            Functions.call("*", List.of(shown, Constant.of(3)))
                .orElseThrow()
                .evaluate(row, env)
                .text())
        .isEqualTo("4.0000");
  }
}
