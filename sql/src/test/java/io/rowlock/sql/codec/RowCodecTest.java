package io.rowlock.sql.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.sql.json.JsonEdits;
import io.rowlock.sql.json.JsonParser;
import io.rowlock.sql.json.JsonPath;
import io.rowlock.sql.json.JsonValue;
import io.rowlock.sql.value.Samples;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class RowCodecTest {
  @Test
  void rowsAndSpillRecordsComeBackAsTheyWere() {
    Random random = new Random(1);
    RowCodec codec = new RowCodec(Samples.TYPES);
    for (int round = 0; round < 500; round++) {
      Value[] row =
          Samples.TYPES.stream().map(type -> Samples.value(random, type)).toArray(Value[]::new);
      assertThat(SpillCodec.decode(SpillCodec.encode(row))).containsExactly(row);

      boolean[] wanted = new boolean[row.length];
      Value[] expected = new Value[row.length + 1];
      for (int i = 0; i < row.length; i++) {
        wanted[i] = random.nextBoolean();
        expected[i + 1] = wanted[i] ? row[i] : null;
      }
      Value[] decoded = new Value[row.length + 1];
      assertThat(codec.decode(codec.encode(row, 0), decoded, 1, wanted)).isEqualTo(row.length);
      assertThat(decoded).containsExactly(expected);
    }
  }

  @Test
  void aRowFromBeforeAColumnWasAddedIsToldApart() {
    byte[] old = new RowCodec(List.of(SqlType.INT)).encode(new Value[] {Value.of(7)}, 0);
    Value[] row = new Value[2];
    assertThat(new RowCodec(List.of(SqlType.INT, SqlType.TEXT)).decode(old, row, 0, null))
        .isEqualTo(1);
    assertThat(row).containsExactly(Value.of(7), null);
  }

  @Test
  void theLayoutNeverChanges() {
    Value[] row = {
      Value.NULL,
      Value.of(0),
      Value.of(128),
      Value.ofUnsigned(-1),
      Value.of(new BigDecimal("-1.50")),
      Value.ofFloat(1),
      Value.of(1.0),
      Value.of("é"),
      Value.of(LocalDate.of(1970, 1, 3)),
      new Value.Timestamp(1_000_000, 0),
      Value.of(new UUID(1, 2))
    };
    RowCodec codec = new RowCodec(Arrays.stream(row).map(SqlType::of).toList());
    assertThat(HexFormat.of().formatHex(codec.encode(row, 0)))
        .isEqualTo(
            "01 0b 00 01 030080 02ff 03ff6a 053f800000 093ff0000000000000 03c3a9 0202 040f4240 1100000000000000010000000000000002"
                .replace(" ", ""));
  }

  @Test
  void theLayoutOfJsonNeverChanges() {
    JsonValue document =
        JsonEdits.set(
            JsonParser.parse("{\"a\": [null, false, true, -2, 18446744073709551615, 1.0, \"x\"]}"),
            JsonPath.parse("$.b"),
            JsonValue.of(new BigDecimal("1.5")));
    assertThat(HexFormat.of().formatHex(JsonCodec.encode(document)))
        .isEqualTo(
            "0902 0161 0807 00 01 02 0303 04ffffffffffffffffff01 053ff0000000000000 070178 0162 0602010f"
                .replace(" ", ""));
  }
}
