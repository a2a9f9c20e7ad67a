package io.rowlock.sql.value;

import io.rowlock.sql.ast.Syntax;
import io.rowlock.sql.convert.ValueAssignment;
import io.rowlock.sql.expr.FixedEnvironment;
import io.rowlock.sql.json.JsonArray;
import io.rowlock.sql.json.JsonObject;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.parser.Parser;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Types of every kind, and seeded values for them that favour the edges. */
public final class Samples {
  public static final List<SqlType> TYPES =
      Stream.concat(
              Stream.of(
                      "boolean",
                      "tinyint",
                      "mediumint unsigned",
                      "int",
                      "bigint",
                      "bigint unsigned",
                      "int(5) zerofill",
                      "bit(12)",
                      "year",
                      "decimal(5,2)",
                      "decimal(65,30)",
                      "float",
                      "double",
                      "double(8,3)",
                      "char(4)",
                      "text",
                      "varchar(20)",
                      "varchar(20) collate utf8mb4_bin",
                      "varchar(20) collate utf8mb4_0900_bin",
                      "varchar(20) collate utf8mb4_0900_as_cs",
                      "varchar(20) collate latin1_german1_ci",
                      "enum('b','a','10')",
                      "set('b','a')",
                      "binary(3)",
                      "varbinary(32)",
                      "date",
                      "time(2)",
                      "datetime",
                      "datetime(6)",
                      "timestamp(3)",
                      "json")
                  .map(sql -> Parser.parseType(sql, Syntax.MYSQL)),
              Stream.of(SqlType.UUID))
          .toList();

  private static final List<String> NUMBERS =
      List.of(
          "0",
          "1",
          "-1",
          "2",
          "3",
          "10",
          "127",
          "128",
          "-129",
          "255",
          "256",
          "0.5",
          "-0.005",
          "1.25",
          "99.99",
          "2020",
          "20200102",
          "9007199254740993",
          "9223372036854775807",
          "-9223372036854775808",
          "18446744073709551615",
          "1e30",
          "-1e308",
          "1e-30");
  private static final List<String> TEXTS =
      List.of(
          "",
          " ",
          "a",
          "A",
          "á",
          "a ",
          "a\t",
          "a\0",
          "\1",
          "b",
          "ab",
          "a,b",
          "ß",
          "ss",
          "😀",
          "ﬁ",
          "%",
          "_",
          "10",
          "1.25",
          "-1",
          "$",
          "$.a",
          "$[1]",
          "$**.a",
          "[1]",
          "{}",
          "one",
          "DAY",
          "HOUR_SECOND",
          "%Y %T",
          "+01:00",
          "utf8mb4_bin",
          "latin1",
          "2020-01-02",
          "10:00:00",
          "(a|b)*");
  private static final List<String> MOMENTS =
      List.of(
          "0000-01-01",
          "1969-12-31 23:59:59.5",
          "1970-01-01 00:00:01",
          "2020-01-02",
          "2020-01-02 00:00:00.001",
          "2020-01-02 10:00:00",
          "2038-01-19 03:14:07",
          "9999-12-31 23:59:59.999999",
          "-838:59:59",
          "-0:0:0.01",
          "10:00:00");

  private Samples() {}

  public static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  public static Value value(Random random, SqlType type) {
    if (random.nextInt(20) == 0) {
      return Value.NULL;
    }
    Value raw =
        switch (type.kind().family()) {
          case JSON -> Value.of(json(random, 2));
          case UUID -> Value.of(new UUID(random.nextInt(3) - 1L, random.nextInt(3) - 1L));
          case TEMPORAL -> Value.of(pick(random, MOMENTS));
          case TEXT, BYTES ->
              Value.of(pick(random, TEXTS) + (random.nextInt(4) == 0 ? pick(random, TEXTS) : ""));
          default -> Value.of(new BigDecimal(pick(random, NUMBERS)));
        };
    return new ValueAssignment("c", type)
        .convert(raw, SqlType.of(raw), 1, FixedEnvironment.query());
  }

  public static JsonValue json(Random random, int depth) {
    BigDecimal number = new BigDecimal(pick(random, NUMBERS));
    return switch (random.nextInt(depth == 0 ? 7 : 9)) {
      case 0 -> JsonValue.NULL;
      case 1 -> JsonValue.of(random.nextBoolean());
      case 2 -> JsonValue.of(number.longValue());
      case 3 -> JsonValue.ofUnsigned(number.longValue());
      case 4 -> JsonValue.of(number.doubleValue());
      case 5 ->
          JsonValue.of(number.remainder(new BigDecimal("1e17")).setScale(3, RoundingMode.DOWN));
      case 6 -> JsonValue.of(pick(random, TEXTS));
      case 7 ->
          JsonArray.of(
              Stream.generate(() -> json(random, depth - 1)).limit(random.nextInt(3)).toList());
      default -> {
        JsonObject.Builder members = JsonObject.builder();
        IntStream.range(0, random.nextInt(3))
            .forEach(
                i ->
                    members.put(
                        pick(random, List.of("a", "b", "é", "aa")), json(random, depth - 1)));
        yield members.build();
      }
    };
  }

  /** Whether the value is of the type's variant, scale and length. */
  public static boolean conforms(Value value, SqlType type) {
    if (value.isNull()) {
      return true;
    }
    SqlType own = SqlType.of(value);
    return own.kind().family() == type.kind().family()
        && switch (type.kind().family()) {
          case INTEGER -> own.unsigned() == type.unsigned();
          case DECIMAL -> value.toDecimal().scale() == type.scale();
          case REAL -> own.kind() == type.kind() && Double.isFinite(value.toDouble());
          case TEMPORAL -> own.equals(type);
          case TEXT, BYTES -> own.kind().isLob() || own.length() <= type.displayLength();
          default -> true;
        };
  }
}
