package io.rowlock.sql.convert;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.expr.Environment;
import io.rowlock.sql.expr.FixedEnvironment;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.value.Samples;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AssignmentTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      tinyint      | 300      | 127        | 1264
      int          | x        | 0          | 1366
      decimal(3,1) | -1000    | -99.9      | 1264
      varchar(2)   | abc      | ab         | 1265
      time         | 900:0:0  | 838:59:59  | 1264
      date         | never    | 0000-00-00 | 1265
      """)
  void ignoringAdjustsAndWarns(String sql, String given, String stored, int warning) {
    FixedEnvironment env = FixedEnvironment.query();
    assertThat(assign(Parser.parseType(sql, Syntax.MYSQL), given, env).text()).isEqualTo(stored);
    assertThat(env.warningCodes()).containsExactly(warning);
  }

  @Test
  void aTimestampIsStoredInUtcAndShownInTheSessionsZone() {
    Environment berlin = new FixedEnvironment(true, ZoneId.of("Europe/Berlin"));
    Value stored = assign(SqlType.timestamp(0), "2020-07-01 12:00:00", berlin);
    assertThat(stored.text()).isEqualTo("2020-07-01 10:00:00");
    assertThat(stored.inZone(ZoneOffset.ofHours(-1)).text()).isEqualTo("2020-07-01 09:00:00");
    assertThat(assign(SqlType.timestamp(0), "2020-07-01T10:00:00.000+00:00", berlin))
        .isEqualTo(stored);
    assertThatThrownBy(() -> assign(SqlType.timestamp(0), "2020-03-29 02:30:00", berlin))
        .hasMessage("Incorrect datetime value: '2020-03-29 02:30:00' for column 'c' at row 3");
  }

  @Test
  void everyTypeHasAnImplicitDefault() {
    assertThat(Samples.TYPES)
        .allMatch(
            type ->
                !ValueAssignment.implicitDefault(type).isNull()
                    && Samples.conforms(ValueAssignment.implicitDefault(type), type));
  }

  private static Value assign(SqlType type, String text, Environment env) {
    return new ValueAssignment("c", type).convert(Value.of(text), SqlType.TEXT, 3, env);
  }
}
