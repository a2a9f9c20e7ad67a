package io.rowlock.bench.micro;

import com.google.protobuf.Message;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.rowlock.bench.client.XPipeline;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.ResponseHeader;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.RowWriter;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.protocol.x.Template;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** Reading a request for one row, and writing a reply of about 200 bytes, in each protocol. */
@State(Scope.Thread)
public class CodecBenchmark {
  private final byte[] value = new byte[StoreFixture.VALUE_BYTES];
  private final byte[] find = XPipeline.find(12_345).toByteArray();
  private final ByteBuf out = Unpooled.buffer(1024);
  private final DataObject stored = DataObject.ofBytes(value);
  private final byte[] get = getRequest();

  @Benchmark
  public Message xRequest() {
    return ClientMessage.FIND.parse(find);
  }

  /** All that is read of a request whose shape is known. */
  @Benchmark
  public Template.@Nullable Split xRequestOfKnownShape() {
    return Template.split(ClientMessage.FIND, find);
  }

  @Benchmark
  public ByteBuf xReply() {
    RowWriter row = new RowWriter(out.clear());
    row.begin();
    row.bytes(value);
    row.end();
    ServerMessage.FETCH_DONE.write(out);
    ServerMessage.STMT_EXECUTE_OK.write(out);
    return out;
  }

  @Benchmark
  public DataObject thinRequest(Blackhole sink) {
    WireReader in = new WireReader(get);
    sink.consume(CacheHeader.read(in));
    return in.readObject();
  }

  @Benchmark
  public WireWriter thinReply() {
    WireWriter reply = new WireWriter();
    new ResponseHeader(1, null, null, null).write(reply, ProtocolVersion.NEWEST);
    return reply.writeObject(stored);
  }

  private static byte[] getRequest() {
    WireWriter request = new WireWriter();
    CacheHeader.of(1).write(request);
    return request.writeObject(DataObject.ofInt(12_345)).toBytes();
  }
}
