package io.rowlock.protocol.x;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.rowlock.protocol.frame.FrameReader;
import io.rowlock.protocol.x.message.XConnection;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HexFormat;
import java.util.Random;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4FrameInputStream;
import net.jpountz.lz4.LZ4FrameOutputStream;
import net.jpountz.xxhash.XXHashFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CompressionTest {
  @ParameterizedTest
  @EnumSource
  void resultsAreCompressedAndOtherFramesAreNot(Compression.Algorithm algorithm) throws Exception {
    try (Compression server = open(algorithm);
        Compression client = open(algorithm)) {
      for (int round = 0; round < 3; round++) {
        ByteBuf plain = rows(2000);
        ServerMessage.STMT_EXECUTE_OK.write(plain);
        ByteBuf wire = Unpooled.buffer();
        server.compress(plain, wire);
        assertThat(wire.readableBytes()).isLessThan(plain.writerIndex() / 2);

        FrameReader reader = new FrameReader(XFraming.INSTANCE);
        reader.add(wire);
        XConnection.Compression message =
            XConnection.Compression.parseFrom(reader.next(1 << 20).payload());
        assertThat(message.getServerMessages()).isEqualTo(ServerMessage.ROW.id());
        assertThat(client.expand(message, 1 << 20).take(Integer.MAX_VALUE)).isEqualTo(rows(2000));
        assertThat(reader.next(1).type()).isEqualTo(ServerMessage.STMT_EXECUTE_OK.id());
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void aPayloadMustExpandToExactlyItsDeclaredSize(Compression.Algorithm algorithm) {
    XConnection.Compression message = compressed(algorithm);
    for (int lie : new int[] {-1, 1}) {
      XConnection.Compression lying =
          message.toBuilder().setUncompressedSize(message.getUncompressedSize() + lie).build();
      assertThatThrownBy(() -> open(algorithm).expand(lying, 1 << 20))
          .hasMessage("BAD_COMPRESSION");
    }
    assertThatThrownBy(() -> open(algorithm).expand(message, 1000)).hasMessage("TOO_LARGE");
  }

  @ParameterizedTest
  @EnumSource
  void aDamagedPayloadFailsOnlyAsABadFrame(Compression.Algorithm algorithm) {
    XConnection.Compression message = compressed(algorithm);
    Random random = new Random(2);
    int refused = 0;
    for (int i = 0; i < 500; i++) {
      byte[] payload = message.getPayload().toByteArray();
      payload[random.nextInt(payload.length)] ^= (byte) (1 << random.nextInt(8));
      try (Compression client = open(algorithm)) {
        client.expand(
            message.toBuilder().setPayload(ByteString.copyFrom(payload)).build(), 1 << 20);
      } catch (FrameException expected) {
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  @Test
  void lz4FramesAgreeWithTheLibrary() throws Exception {
    byte[] plain = ByteBufUtil.getBytes(rows(5000));
    ByteBuf ours = Unpooled.buffer();
    new Lz4Codec().compress(plain, ours);
    try (InputStream in =
        new LZ4FrameInputStream(
            new ByteArrayInputStream(ByteBufUtil.getBytes(ours)),
            LZ4Factory.safeInstance().safeDecompressor(),
            XXHashFactory.safeInstance().hash32())) {
      assertThat(in.readAllBytes()).isEqualTo(plain);
    }

    ByteArrayOutputStream theirs = new ByteArrayOutputStream();
    try (OutputStream out =
        new LZ4FrameOutputStream(
            theirs,
            LZ4FrameOutputStream.BLOCKSIZE.SIZE_64KB,
            plain.length,
            LZ4FrameOutputStream.FLG.Bits.CONTENT_CHECKSUM,
            LZ4FrameOutputStream.FLG.Bits.CONTENT_SIZE,
            LZ4FrameOutputStream.FLG.Bits.BLOCK_CHECKSUM,
            LZ4FrameOutputStream.FLG.Bits.BLOCK_INDEPENDENCE)) {
      out.write(plain);
    }
    byte[] expanded = new byte[plain.length];
    new Lz4Codec().expand(theirs.toByteArray(), expanded);
    assertThat(expanded).isEqualTo(plain);
  }

  @Test
  void anLz4BlockMayReferToTheOneBefore() {
    // A header without the flag of independence; "abcd" stored; a match four back, then "e".
    byte[] frame =
        HexFormat.of()
            .parseHex("04224d184040c0" + "0400008061626364" + "050000000004001065" + "00000000");
    byte[] plain = new byte[9];
    new Lz4Codec().expand(frame, plain);
    assertThat(new String(plain, UTF_8)).isEqualTo("abcdabcde");
  }

  private static Compression open(Compression.Algorithm algorithm) {
    return new Compression(
        new Compression.Options(algorithm, algorithm.defaultLevel(), true, Long.MAX_VALUE));
  }

  private static XConnection.Compression compressed(Compression.Algorithm algorithm) {
    ByteBuf wire = Unpooled.buffer();
    try (Compression server = open(algorithm)) {
      server.compress(rows(200), wire);
    }
    return (XConnection.Compression)
        ClientMessage.COMPRESSION.parse(
            ByteBufUtil.getBytes(wire.skipBytes(XFraming.HEADER_BYTES)));
  }

  private static ByteBuf rows(int count) {
    ByteBuf out = Unpooled.buffer();
    RowWriter writer = new RowWriter(out);
    for (int i = 0; i < count; i++) {
      writer.begin();
      writer.bytes(("row number " + i + " says much the same as all the others").getBytes(UTF_8));
      writer.end();
    }
    return out;
  }
}
