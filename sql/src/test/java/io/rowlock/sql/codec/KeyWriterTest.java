package io.rowlock.sql.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.expr.FixedEnvironment;
import io.rowlock.sql.parser.Parser;
import io.rowlock.sql.value.Samples;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import io.rowlock.sql.value.ValueOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class KeyWriterTest {
  static List<SqlType> types() {
    return Samples.TYPES;
  }

  @ParameterizedTest
  @MethodSource("types")
  void keysOrderAsValuesDoAndNoneIsAPrefixOfAnother(SqlType type) {
    Random random = new Random(type.toString().hashCode());
    for (int i = 0; i < 3000; i++) {
      Value a = Samples.value(random, type);
      Value b = Samples.value(random, type);
      boolean descending = random.nextBoolean();
      byte[] left = new KeyWriter().append(a, type, descending).toBytes();
      byte[] right = new KeyWriter().append(b, type, descending).toBytes();
      int expected = Integer.signum(ValueOrder.compare(a, b, type)) * (descending ? -1 : 1);
      assertThat(Integer.signum(Arrays.compareUnsigned(left, right)))
          .as("%s and %s", a, b)
          .isEqualTo(expected);
      assertThat(Arrays.mismatch(left, right)).isLessThan(Math.min(left.length, right.length));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      int             |                         | 00
      int             | 0                       | 80
      int             | 255                     | 81ff
      int             | -1                      | 7f
      int             | -257                    | 7dfeff
      bigint unsigned | 18446744073709551615    | 88ffffffffffffffff
      decimal(6,3)    | 12.340                  | 0381020d2300
      decimal(6,3)    | -0.5                    | 017fccff
      double          | 1                       | 01bff0000000000000
      float           | -1                      | 01400fffffffffffff
      varbinary(9)    | ab                      | 01616200
      enum('x','y')   | y                       | 8102
      date            | 1970-01-03              | 8123
      datetime        | 1970-01-01 00:00:01     | 860297d8d2a240
      json            | {"a": [1, "b", true]}   | 048101610005020381010b000362000700
      char(3) collate utf8mb4_general_ci | é    | 014500
      """)
  void theLayoutNeverChanges(String sql, String text, String hex) {
    SqlType type = Parser.parseType(sql, Syntax.MYSQL);
    Value value =
        new ValueAssignment("c", type)
            .convert(Value.of(text), SqlType.TEXT, 1, FixedEnvironment.write());
    assertThat(HexFormat.of().formatHex(new KeyWriter().append(value, type, false).toBytes()))
        .isEqualTo(hex);
  }

  @Test
  void zerosInAStringAreEscapedAndADescendingPartIsInverted() {
    byte[] key =
        new KeyWriter()
            .append(Value.of(new byte[] {0, 1, 2}), SqlType.LONGBLOB, false)
            .append(Value.of(1), SqlType.INT, true)
            .toBytes();
    assertThat(HexFormat.of().formatHex(key)).isEqualTo("010101010202007efe");
  }
}
