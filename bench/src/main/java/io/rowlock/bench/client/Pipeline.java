package io.rowlock.bench.client;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * A bare socket that sends many requests before it reads their replies, to spare the client's CPU.
 */
public abstract class Pipeline implements AutoCloseable {
  private final Socket socket;
  private final DataInputStream in;
  private final DataOutputStream out;

  Pipeline(InetSocketAddress address) throws IOException {
    socket = new Socket(address.getAddress(), address.getPort());
    socket.setTcpNoDelay(true);
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream(), 1 << 16));
    out = new DataOutputStream(new BufferedOutputStream(socket.getOutputStream(), 1 << 16));
  }

  /** Queues what {@link BenchClient#read} sends. */
  public abstract void sendRead(int id) throws IOException;

  /** Queues what {@link BenchClient#write} sends. */
  public abstract void sendWrite(int id, long stamp) throws IOException;

  /** Sends what is queued, and reads so many replies. Fails if one is an error. */
  public final void receive(int replies) throws IOException {
    out.flush();
    for (int i = 0; i < replies; i++) {
      readReply();
    }
  }

  @Override
  public final void close() throws IOException {
    socket.close();
  }

  abstract void readReply() throws IOException;

  /** Both protocols put a little-endian length before a frame. */
  final void send(ByteBuffer frame) throws IOException {
    out.writeInt(Integer.reverseBytes(frame.position()));
    out.write(frame.array(), frame.arrayOffset(), frame.position());
  }

  final ByteBuffer readFrame() throws IOException {
    byte[] frame = new byte[Integer.reverseBytes(in.readInt())];
    in.readFully(frame);
    return ByteBuffer.wrap(frame).order(ByteOrder.LITTLE_ENDIAN);
  }

  final void flush() throws IOException {
    out.flush();
  }

  static ByteBuffer buffer(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
