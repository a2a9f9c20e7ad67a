package io.rowlock.server.fuzz;

import io.netty.buffer.Unpooled;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.frame.FrameReader;
import io.rowlock.protocol.thin.Agreement;
import io.rowlock.protocol.thin.CacheConfiguration;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.CacheProperty;
import io.rowlock.protocol.thin.Feature;
import io.rowlock.protocol.thin.Hello;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.QueryEntity;
import io.rowlock.protocol.thin.SqlFieldsRequest;
import io.rowlock.protocol.thin.ThinFraming;
import io.rowlock.protocol.thin.TransactionOptions;
import io.rowlock.protocol.thin.data.BinaryType;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.MalformedException;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A stream of thin frames: a handshake, and then bodies, each after a byte that says its kind. */
final class ThinFrames implements Target {
  private static final int MAX_FRAME_BYTES = 32 << 10;
  private static final int PACKET_BYTES = 61;

  @Override
  public List<byte[]> seeds() {
    Agreement agreement = new Agreement(ProtocolVersion.NEWEST, EnumSet.allOf(Feature.class));
    CacheHeader header = new CacheHeader(1, null, 2);
    QueryEntity entity =
        new QueryEntity(
            "K",
            "V",
            "T",
            null,
            null,
            List.of(
                new QueryEntity.Field(
                    "a", "java.lang.Long", false, true, DataObject.ofLong(1), 5, 0)),
            List.of(new QueryEntity.Alias("a", "b")),
            List.of(new QueryEntity.Index("i", 0, 8, List.of(new QueryEntity.Part("a", true)))));
    List<Consumer<WireWriter>> bodies =
        List.of(
            out -> header.write(out.writeByte(0)),
            out ->
                new SqlFieldsRequest(
                        header,
                        "S",
                        9,
                        "SELECT ?",
                        List.of(DataObject.ofInt(1)),
                        5,
                        true,
                        List.of(3))
                    .write(out.writeByte(1), agreement),
            out ->
                CacheConfiguration.named("c")
                    .with(CacheProperty.QUERY_ENTITIES, List.of(entity))
                    .writeRequest(out.writeByte(2), agreement.version()),
            out ->
                new BinaryType(
                        1,
                        "T",
                        "a",
                        List.of(new BinaryType.Field("a", 3, 97)),
                        true,
                        List.of(new BinaryType.EnumConstant("E", 0)),
                        List.of(new BinaryType.Schema(5, List.of(97))))
                    .write(out.writeByte(3)),
            out -> out.writeByte(4).writeByte(1).writeByte(1).writeLong(5).writeString("label"));
    List<byte[]> seeds = new ArrayList<>();
    for (Consumer<WireWriter> body : bodies) {
      WireWriter out = new WireWriter();
      frame(out, new Hello(agreement, Hello.THIN_CLIENT, Map.of("k", "v"), "root", "")::write);
      frame(out, body);
      seeds.add(out.toBytes());
    }
    return seeds;
  }

  @Override
  public void read(byte[] input) {
    FrameReader reader = new FrameReader(ThinFraming.INSTANCE);
    Agreement agreement = null;

    try {
      for (int at = 0; at < input.length; at += PACKET_BYTES) {
        reader.add(Unpooled.wrappedBuffer(input, at, Math.min(PACKET_BYTES, input.length - at)));
        for (Frame next; (next = reader.next(MAX_FRAME_BYTES)) != null; ) {
          byte[] frame = next.payload();
          if (agreement == null) {
            agreement = Hello.read(new WireReader(frame)).proposal();
          } else {
            readBody(new WireReader(frame), agreement);
          }
        }
      }
    } catch (MalformedException refusal) {
      // The client is told, or the connection closes.

    }
  }

  private static void readBody(WireReader in, Agreement agreement) {
    switch (in.readByte()) {
      case 0 -> CacheHeader.read(in);
      case 1 -> SqlFieldsRequest.read(in, agreement);
      case 2 -> {
        // A configuration is stored, and read again at the next start.
        WireWriter out = new WireWriter();
        CacheConfiguration.readRequest(in, agreement.version())
            .writeResponse(out, agreement.version());
        try {
          CacheConfiguration.readResponse(new WireReader(out.toBytes()), agreement.version());
        } catch (MalformedException e) {
          throw new AssertionError("A configuration reads back", e);
        }
      }
      case 3 -> BinaryType.read(in).write(new WireWriter());
      default -> TransactionOptions.read(in);
    }
  }

  private static void frame(WireWriter out, Consumer<WireWriter> body) {
    int length = out.beginLength();
    body.accept(out);
    out.endLength(length);
  }
}
