package io.rowlock.protocol.thin.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DataObjectTest {
  private static final int TYPE = BinaryIds.ofName("Point");
  private static final List<Integer> FIELDS = List.of(BinaryIds.ofName("x"), BinaryIds.ofName("y"));

  @Test
  void standardValuesComeBackAsTheyWent() {
    Instant moment = Instant.parse("1969-12-31T23:59:58.123456789Z");
    assertThat(resent(DataObject.ofTimestamp(moment)).asInstant()).isEqualTo(moment);
    assertThat(resent(DataObject.ofString("päivää 世界")).asString()).isEqualTo("päivää 世界");
    assertThat(resent(DataObject.ofShort((short) -2)).asLong()).isEqualTo(-2);
    for (String number : List.of("0", "-128", "128", "-12345678901234567890.0120")) {
      assertThat(resent(DataObject.ofDecimal(new BigDecimal(number))).asDecimal())
          .isEqualTo(number);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1c 07000000 01000000, 26 07000000 01000000",
    "1d 07000000 01000000 1c 07000000 00000000, 17 ffffffff 01000000 26 07000000 00000000",
    "18 01000000 ff 65, 18 01000000 03 65",
    "1b 06000000 00 03 2a000000 01000000, 03 2a000000",
    "18 02000000 00 0c 00000000 66 05000000, 18 02000000 00 0c 00000000 66 05000000"
  })
  void aValueHasOneNormalForm(String sent, String kept) {
    assertThat(read(sent).bytes()).isEqualTo(hex(kept));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "7f",
        "03 0100",
        "09 ffffffff",
        "09 ffffff7f 41",
        "0f ffffff7f",
        "66 01000000",
        "18 01000000 01 66 07000000",
        "18 01000000 01 66 00000000",
        "14 01000000 03 01000000",
        "1b 01000000 65 01000000",
        "67 01 0300 01000000 00000000 18000000 00000000 ffffff7f"
      })
  void brokenValuesAreRefused(String sent) {
    assertThatThrownBy(() -> read(sent)).isInstanceOf(MalformedException.class);
  }

  @Test
  void nestingHasALimit() {
    String level = "18 01000000 01";
    assertThat(read(level.repeat(DataObject.MAX_DEPTH) + "65").type())
        .isEqualTo(TypeCode.COLLECTION);
    assertThatThrownBy(() -> read(level.repeat(DataObject.MAX_DEPTH + 1) + "65"))
        .hasMessageContaining("nested");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 300, 70_000})
  void fieldsAreFoundThroughOffsetsOfEachWidth(int length) {
    ComplexObject object =
        resent(point(DataObject.ofString("x".repeat(length)), DataObject.ofInt(7))).asComplex();
    assertThat(object.fieldIds((type, schema) -> null)).isNull();
    assertThat(object.fieldIds((type, schema) -> FIELDS)).isEqualTo(FIELDS);
    assertThat(object.field(0).asString()).hasSize(length);
    assertThat(object.field(1).asLong()).isEqualTo(7);
  }

  @Test
  void aFieldThatRefersToItsOwnerIsDetachedWithIt() {
    DataObject child = point(DataObject.trusted(hex("66 30000000")), DataObject.NULL);
    DataObject parent = resent(point(child, DataObject.ofInt(7)));
    DataObject detached = resent(parent.asComplex().field(0).detached());
    assertThat(detached.type()).isEqualTo(TypeCode.WRAPPED);
    assertThat(detached.asComplex().field(0).referent()).isEqualTo(parent);
  }

  @Test
  void valueEqualityIgnoresOrderOnlyInSetsAndMaps() {
    assertThat(
            read("19 02000000 01 0101 0102 0103 0104")
                .hasSameValueAs(read("19 02000000 02 0103 0104 0101 0102")))
        .isTrue();
    assertThat(
            read("19 02000000 01 0101 0102 0103 0104")
                .hasSameValueAs(read("19 02000000 01 0101 0104 0103 0102")))
        .isFalse();
    assertThat(read("18 02000000 01 0101 0102").hasSameValueAs(read("18 02000000 02 0101 0102")))
        .isTrue();
    assertThat(read("18 02000000 01 0101 0102").hasSameValueAs(read("18 02000000 01 0102 0101")))
        .isFalse();
    assertThat(DataObject.ofInt(1).hasSameValueAs(DataObject.ofLong(1))).isFalse();
  }

  @Test
  void damagedValuesAreReadOrRefusedButNeverCrash() {
    byte[] whole =
        DataObject.ofList(
                List.of(
                    point(DataObject.ofString("a"), read("19 01000000 01 0101 0102")),
                    DataObject.ofDecimal(BigDecimal.TEN)))
            .bytes();
    Random random = new Random(1);
    int refused = 0;
    for (int i = 0; i < 20_000; i++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
      try {
        DataObject object = new WireReader(damaged).readObject();
        assertThat(resent(object)).isEqualTo(object);
      } catch (MalformedException expected) {
        refused++;
      }
    }
    assertThat(refused).isBetween(1, 19_999);
  }

  private static DataObject point(DataObject x, DataObject y) {
    return ComplexObject.build(TYPE, BinaryIds.ofSchema(FIELDS), List.of(x, y));
  }

  private static DataObject resent(DataObject object) {
    return new WireReader(new WireWriter().writeObject(object).toBytes()).readObject();
  }

  private static DataObject read(String digits) {
    return new WireReader(hex(digits)).readObject();
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }
}
