package io.rowlock.bench.client;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;

/** Gets and puts, in version 1.2 of the thin protocol, whose response header is the simplest. */
public final class ThinPipeline extends Pipeline {
  private static final short GET = 1000;
  private static final short PUT = 1001;
  private static final byte INT = 3;
  private static final byte BYTE_ARRAY = 12;

  private long requests;

  public ThinPipeline(InetSocketAddress address) throws IOException {
    super(address);
    send(
        buffer(8)
            .put((byte) 1)
            .putShort((short) 1)
            .putShort((short) 2)
            .putShort((short) 0)
            .put((byte) 2));
    flush();
    if (readFrame().get() != 1) {
      throw new IOException("The server refused the handshake");
    }
  }

  @Override
  public void sendRead(int id) throws IOException {
    send(request(GET, id));
  }

  @Override
  public void sendWrite(int id, long stamp) throws IOException {
    byte[] value = ThinClient.encode(0, stamp);
    send(request(PUT, id).put(BYTE_ARRAY).putInt(value.length).put(value));
  }

  @Override
  void readReply() throws IOException {
    int status = readFrame().getInt(Long.BYTES);
    if (status != 0) {
      throw new IOException("The server answered with status " + status);
    }
  }

  private ByteBuffer request(short op, int id) {
    return buffer(256)
        .putShort(op)
        .putLong(++requests)
        .putInt(BenchClient.SCHEMA.hashCode())
        .put((byte) 0)
        .put(INT)
        .putInt(id);
  }
}
