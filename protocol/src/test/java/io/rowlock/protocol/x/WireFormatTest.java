package io.rowlock.protocol.x;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.frame.FrameReader;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XNotice;
import io.rowlock.protocol.x.message.XReply;
import io.rowlock.protocol.x.message.XResultset;
import io.rowlock.protocol.x.message.XSql;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bytes that are written by hand, against protobuf's own reading and against MySQL's bytes. */
class WireFormatTest {
  @Test
  void valuesHaveTheBytesThatMySqlSends() throws Exception {
    assertThat(field(RowWriter::nullValue)).isEmpty();
    assertThat(field(row -> row.signed(-2))).isEqualTo("03");
    assertThat(field(row -> row.signed(Long.MIN_VALUE))).isEqualTo("ffffffffffffffffff01");
    assertThat(field(row -> row.unsigned(128))).isEqualTo("8001");
    assertThat(field(row -> row.float32(1))).isEqualTo("0000803f");
    assertThat(field(row -> row.float64(1))).isEqualTo("000000000000f03f");
    assertThat(field(row -> row.decimal(new BigDecimal("-12.345")))).isEqualTo("0312345d");
    assertThat(field(row -> row.decimal(new BigDecimal("12")))).isEqualTo("0012c0");
    assertThat(field(row -> row.decimal(new BigDecimal("0.05")))).isEqualTo("02005c");
    assertThat(field(row -> row.bytes(new byte[0]))).isEqualTo("00");
    assertThat(field(row -> row.set(List.of()))).isEqualTo("01");
    assertThat(field(row -> row.set(List.of("a", "bc")))).isEqualTo("0161026263");
    assertThat(field(row -> row.dateTime(LocalDate.of(2020, 1, 2), 3 * 3_600_000_000L)))
        .isEqualTo("e40f010203");
    assertThat(field(row -> row.time(0))).isEqualTo("00");
    assertThat(field(row -> row.time(-838 * 3_600_000_000L - 1))).isEqualTo("01c606000001");
  }

  @Test
  void noticesParseAsTheirMessages() throws Exception {
    String longId = "é".repeat(200);
    assertThat(state(out -> Notices.documentIds(out, List.of("a", longId))).getValueList())
        .map(id -> id.getVOctets().getValue().toStringUtf8())
        .containsExactly("a", longId);
    assertThat(state(out -> Notices.rowsAffected(out, -1)).getValue(0).getVUnsignedInt())
        .isEqualTo(-1);
    assertThat(
            state(out -> Notices.producedMessage(out, "done"))
                .getValue(0)
                .getVString()
                .getValue()
                .toStringUtf8())
        .isEqualTo("done");

    XNotice.Frame farewell =
        XNotice.Frame.parseFrom(payload(out -> Notices.farewell(out, 3169, "killed")));
    assertThat(farewell.getScope()).isEqualTo(XNotice.Frame.Scope.GLOBAL);
    assertThat(XNotice.Warning.parseFrom(farewell.getPayload()))
        .isEqualTo(
            XNotice.Warning.newBuilder()
                .setLevel(XNotice.Warning.Level.ERROR)
                .setCode(3169)
                .setMsg("killed")
                .build());
  }

  @Test
  void errorsAndMetadataParseAsTheirMessages() throws Exception {
    assertThat(
            XReply.Error.parseFrom(payload(out -> Replies.error(out, true, 5000, "HY000", "bad"))))
        .isEqualTo(
            XReply.Error.newBuilder()
                .setSeverity(XReply.Error.Severity.FATAL)
                .setCode(5000)
                .setSqlState("HY000")
                .setMsg("bad")
                .build());

    ColumnMetadata column =
        new ColumnMetadata(
            XResultset.ColumnMetaData.FieldType.BYTES,
            new ColumnMetadata.Names("a", "b", "c", "d", "e"),
            63,
            -1,
            0xFFFF_FFFFL,
            0x110,
            2);
    assertThat(XResultset.ColumnMetaData.parseFrom(payload(column::write)).toString())
        .isEqualToIgnoringWhitespace(
            """
        type: BYTES name: "a" original_name: "b" table: "c" original_table: "d" schema: "e" catalog: "def"
        collation: 63 length: 4294967295 flags: 272 content_type: 2
        """);
  }

  @Test
  void framesAreTheSameHoweverTheBytesArrive() {
    Random random = new Random(1);
    List<byte[]> payloads = new ArrayList<>();
    ByteBuf wire = Unpooled.buffer();
    for (int i = 0; i < 300; i++) {
      byte[] payload = new byte[random.nextInt(1 << random.nextInt(15))];
      random.nextBytes(payload);
      payloads.add(payload);
      wire.writeIntLE(payload.length + 1).writeByte(200).writeBytes(payload);
    }
    FrameReader reader = new FrameReader(XFraming.INSTANCE);
    List<byte[]> read = new ArrayList<>();
    while (wire.isReadable()) {
      reader.add(
          wire.readSlice(
              Math.min(wire.readableBytes(), random.nextInt(1 << random.nextInt(14)) + 1)));
      for (Frame frame = reader.next(1 << 15); frame != null; frame = reader.next(1 << 15)) {
        assertThat(frame.type()).isEqualTo(200);
        read.add(frame.payload());
      }
    }
    assertThat(read).containsExactlyElementsOf(payloads);
  }

  @Test
  void aFrameIsRefusedByItsHeaderAlone() {
    FrameReader reader = new FrameReader(XFraming.INSTANCE);
    reader.add(Unpooled.buffer().writeIntLE(101));
    assertThat(reader.next(101)).isNull();
    assertThatThrownBy(() -> reader.next(100)).hasMessage("TOO_LARGE");
  }

  @Test
  void aMessageHasALimitedNumberOfFields() {
    // Close has no fields of its own; these are unknown ones, of two bytes each.
    byte[] fields = new byte[2 * (ClientMessage.MAX_FIELDS + 1)];
    Arrays.fill(fields, (byte) 0x08);
    assertThatThrownBy(() -> ClientMessage.EXPECT_CLOSE.parse(fields))
        .hasMessage("TOO_MANY_FIELDS");

    XSql.StmtExecute large =
        XSql.StmtExecute.newBuilder()
            .setStmt(ByteString.copyFrom(fields))
            .addArgs(XData.Any.newBuilder().setType(XData.Any.Type.ARRAY))
            .build();
    assertThat(ClientMessage.STMT_EXECUTE.parse(large.toByteArray())).isEqualTo(large);
  }

  @ParameterizedTest
  @CsvSource({
    "17,true",
    "17.13,true",
    "17.5.6.1,true",
    "6.1,true",
    "17.10,false",
    "17.13.1,false",
    "99,false",
    "x,false",
    "'',false",
    "17.,false"
  })
  void fieldChainsFollowTheDescriptors(String chain, boolean exists) {
    assertThat(ClientMessage.hasField(chain)).isEqualTo(exists);
  }

  private static byte[] payload(Consumer<ByteBuf> writer) {
    ByteBuf out = Unpooled.buffer();
    writer.accept(out);
    FrameReader reader = new FrameReader(XFraming.INSTANCE);
    reader.add(out);
    byte[] payload = reader.next(Integer.MAX_VALUE).payload();
    assertThat(reader.size()).isZero();
    return payload;
  }

  private static XNotice.SessionStateChanged state(Consumer<ByteBuf> writer) throws Exception {
    return XNotice.SessionStateChanged.parseFrom(
        XNotice.Frame.parseFrom(payload(writer)).getPayload());
  }

  private static String field(Consumer<RowWriter> value) throws Exception {
    byte[] payload =
        payload(
            out -> {
              RowWriter row = new RowWriter(out);
              row.begin();
              value.accept(row);
              row.end();
            });
    return HexFormat.of().formatHex(XResultset.Row.parseFrom(payload).getField(0).toByteArray());
  }
}
