package io.rowlock.sql.convert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.sql.codec.KeyWriter;
import io.rowlock.sql.expr.Constant;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.Expr;
import io.rowlock.sql.expr.FixedEnvironment;
import io.rowlock.sql.expr.Slot;
import io.rowlock.sql.function.Functions;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Samples;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class IndexProbeTest {
  static List<SqlType> types() {
    return Samples.TYPES;
  }

  @ParameterizedTest
  @MethodSource("types")
  void anIndexFindsWhatTheComparisonWould(SqlType column) {
    Random random = new Random(column.toString().hashCode());
    Environment env = new FixedEnvironment(false, ZoneOffset.ofHours(2));
    int served = 0;
    for (int i = 0; i < 5000; i++) {
      SqlType type = Samples.pick(random, Samples.TYPES);
      Constant operand = new Constant(Samples.value(random, type), type);
      Value[] row = {Samples.value(random, column)};
      List<Expr> operands = List.of(new Slot(0, column, true), operand);
      boolean equality = random.nextBoolean();
      IndexProbe probe =
          equality
              ? IndexProbe.forEquality(column, operand, operand.value(), env)
              : IndexProbe.forRange(column, operand, operand.value(), env);
      if (row[0].isNull() || probe.fit() == IndexProbe.Fit.UNUSABLE) {
        continue;
      }
      served++;
      String operator = equality ? "=" : Samples.pick(random, List.of("<", ">"));
      assertThat(operator.equals(relation(row[0], column, probe)))
          .as("%s %s %s by %s", row[0], operator, operand, probe)
          .isEqualTo(Functions.call(operator, operands).orElseThrow().evaluate(row, env).isTrue());
    }
    assertThat(served).isGreaterThan(100);
  }

  /** How the stored value relates to the operand, judging by keys alone. */
  private static String relation(Value stored, SqlType column, IndexProbe probe) {
    int order =
        Arrays.compareUnsigned(
            new KeyWriter().append(stored, column, false).toBytes(),
            new KeyWriter().append(probe.value(), column, false).toBytes());
    return switch (probe.fit()) {
      case EXACT -> order < 0 ? "<" : order > 0 ? ">" : "=";
      case JUST_ABOVE -> order <= 0 ? "<" : ">";
      case BELOW_ALL -> ">";
      case ABOVE_ALL -> "<";
      case NO_MATCH, UNUSABLE -> "none";
    };
  }

  @Test
  void aDocumentsIdIsFoundByTextAndByAJsonString() {
    for (Value id : List.of(Value.of("é1"), Value.of(JsonValue.of("é1")))) {
      assertThat(
              IndexProbe.forEquality(
                  SqlType.varbinary(32), Constant.of(id), id, FixedEnvironment.query()))
          .isEqualTo(new IndexProbe(IndexProbe.Fit.EXACT, Value.of("é1".getBytes(UTF_8))));
    }
  }

  @Test
  void anIndexOnTextCannotFindANumber() {
    assertThat(IndexProbe.mayServe(SqlType.varchar(9), Constant.of(1))).isFalse();
    assertThat(IndexProbe.mayServe(SqlType.INT, Constant.of("1"))).isTrue();
  }
}
