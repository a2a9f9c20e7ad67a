package io.rowlock.server.fuzz;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.frame.FrameReader;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.Compression;
import io.rowlock.protocol.x.FrameException;
import io.rowlock.protocol.x.XFraming;
import io.rowlock.protocol.x.message.XConnection;
import io.rowlock.protocol.x.message.XExpect;
import io.rowlock.sql.json.JsonParser;
import java.util.ArrayList;
import java.util.List;

/** A stream of X frames, after a byte that chooses the compression and the size of the packets. */
final class XFrames implements Target {
  private static final int MAX_FRAME_BYTES = 128 << 10;
  private static final String ONE = "{ type: V_SINT v_signed_int: 1 }";
  private static final String FIND =
      """
      collection { name: 'c' schema: 's' } locking: EXCLUSIVE_LOCK limit { row_count: 1 }
      criteria { type: OPERATOR operator { name: '=='
        param { type: IDENT identifier { document_path { type: MEMBER value: 'a' } } }
        param { type: LITERAL literal { type: V_STRING v_string { value: 'b' } } } } }
      """;

  @Override
  public List<byte[]> seeds() {
    List<byte[]> frames = new ArrayList<>();
    for (ClientMessage type : ClientMessage.values()) {
      frames.add(frame(type, ""));
    }
    frames.add(frame(ClientMessage.FIND, FIND));
    frames.add(
        frame(ClientMessage.PREPARE, "stmt_id: 1 stmt { type: FIND find { " + FIND + " } }"));
    frames.add(
        frame(
            ClientMessage.STMT_EXECUTE,
            "stmt: 'SELECT ?' args { type: SCALAR scalar " + ONE + " }"));
    frames.add(
        frame(
            ClientMessage.INSERT,
            "collection { name: 'c' } row { field { type: OBJECT object {"
                + " fld { key: 'k' value { type: ARRAY array { value { type: LITERAL literal "
                + ONE
                + " } } } } } } }"));
    frames.add(
        frame(ClientMessage.EXPECT_OPEN, "cond { condition_key: 2 condition_value: '17.5.1' }"));
    List<byte[]> seeds = new ArrayList<>();
    frames.forEach(frame -> seeds.add(join(new byte[] {0x7E}, frame)));
    for (byte choice : new byte[] {0x7E, 0x7F}) {
      seeds.add(join(new byte[] {choice}, compressed(choice, frame(ClientMessage.FIND, FIND))));
    }
    return seeds;
  }

  @Override
  public void read(byte[] input) {
    if (input.length == 0) {
      return;
    }
    int packetBytes = 1 + (input[0] & 0xFF) / 2;
    FrameReader reader = new FrameReader(XFraming.INSTANCE);
    try (Compression compression = compression(input[0])) {
      for (int at = 1; at < input.length; at += packetBytes) {
        reader.add(Unpooled.wrappedBuffer(input, at, Math.min(packetBytes, input.length - at)));
        parseAll(reader, compression);
      }
    } catch (FrameException refusal) {
      // The client is told, and the connection closes.
    }
  }

  private static void parseAll(FrameReader reader, Compression compression) {
    for (Frame frame; (frame = reader.next(MAX_FRAME_BYTES)) != null; ) {
      ClientMessage type = ClientMessage.withId(frame.type());
      if (type == ClientMessage.INSERT) {
        Target.require(
            type.countItems(frame.payload(), JsonParser::countValues) <= frame.payload().length,
            "A field or a value takes a byte");
      }
      Message message = type == null ? null : type.parse(frame.payload());
      if (message instanceof XConnection.Compression packed) {
        parseAll(compression.expand(packed, MAX_FRAME_BYTES), compression);
      } else if (message instanceof XExpect.Open open) {
        open.getCondList()
            .forEach(each -> ClientMessage.hasField(each.getConditionValue().toStringUtf8()));
      }
    }
  }

  private static Compression compression(byte choice) {
    Compression.Algorithm algorithm =
        (choice & 1) == 0
            ? Compression.Algorithm.DEFLATE_STREAM
            : Compression.Algorithm.LZ4_MESSAGE;
    return new Compression(new Compression.Options(algorithm, 1, true, Long.MAX_VALUE));
  }

  /** The server compresses only rows, so the seed holds copies of the frame under a row's type. */
  private static byte[] compressed(byte choice, byte[] frame) {
    frame[Integer.BYTES] = 13;
    ByteBuf plain = Unpooled.buffer();
    while (!Compression.isWorthwhile(plain.readableBytes())) {
      plain.writeBytes(frame);
    }
    ByteBuf packed = Unpooled.buffer();
    try (Compression compression = compression(choice)) {
      compression.compress(plain, packed);
    }
    return ByteBufUtil.getBytes(packed.setByte(Integer.BYTES, ClientMessage.COMPRESSION.id()));
  }

  private static byte[] frame(ClientMessage type, String text) {
    Message.Builder message = type.prototype().newBuilderForType();
    try {
      TextFormat.merge(text, message);
    } catch (TextFormat.ParseException e) {
      throw new IllegalArgumentException(text, e);
    }
    byte[] payload = message.buildPartial().toByteArray();
    return ByteBufUtil.getBytes(
        Unpooled.buffer().writeIntLE(payload.length + 1).writeByte(type.id()).writeBytes(payload));
  }

  private static byte[] join(byte[] first, byte[] second) {
    return ByteBufUtil.getBytes(Unpooled.wrappedBuffer(first, second));
  }
}
