package io.rowlock.tools.remote;

import com.google.protobuf.Message;
import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.x.ClientMessage;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The frames of one connection. For one thread, which reads each reply before it asks again. */
final class FrameSocket implements AutoCloseable {
  /** Before the login, a longer frame is taken for another protocol. */
  private static final int MAX_GREETING_BYTES = 64 << 10;

  /** The length and the type. */
  private static final int HEADER_BYTES = 5;

  private final InputStream in;
  private final OutputStream out;
  private int maxFrameBytes = MAX_GREETING_BYTES;

  FrameSocket(InputStream in, OutputStream out) {
    this.in = new BufferedInputStream(in);
    this.out = out;
  }

  /** From now on a frame may be as long as a row. Memory grows only with what arrives. */
  void loggedIn() {
    maxFrameBytes = Integer.MAX_VALUE - HEADER_BYTES;
  }

  XResponse ask(ClientMessage type, Message message) {
    byte[] payload = message.toByteArray();
    try {
      out.write(
          ByteBuffer.allocate(HEADER_BYTES + payload.length)
              .order(ByteOrder.LITTLE_ENDIAN)
              .putInt(payload.length + 1)
              .put((byte) type.id())
              .put(payload)
              .array());
    } catch (IOException closed) {
      // The reply fails too, and has the server's reason if it gave one.
    }
    return new XResponse(this);
  }

  Frame read() throws IOException {
    ByteBuffer header = ByteBuffer.wrap(exactly(HEADER_BYTES)).order(ByteOrder.LITTLE_ENDIAN);
    int length = header.getInt();
    if (length < 1 || length > maxFrameBytes) {
      throw new IOException("what came is not a frame");
    }
    return new Frame(header.get() & 0xFF, exactly(length - 1));
  }

  @Override
  public void close() {
    try {
      out.close();
    } catch (IOException gone) {
      // Either way the server rolls back, and nothing was waiting to be sent.
    }
  }

  private byte[] exactly(int count) throws IOException {
    byte[] bytes = in.readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException("the server closed the connection");
    }
    return bytes;
  }
}
