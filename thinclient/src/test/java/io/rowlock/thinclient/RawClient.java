package io.rowlock.thinclient;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.protocol.thin.Agreement;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Hello;
import io.rowlock.protocol.thin.HelloReply;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.ResponseHeader;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.Map;
import java.util.Set;
import org.apache.ignite.client.ClientCache;

/** The protocol by hand, for what the official client cannot send. */
final class RawClient implements AutoCloseable {
  /** A message from the server. */
  record Response(ResponseHeader header, WireReader body) {
    Status status() {
      return header.failure() == null ? Status.SUCCESS : header.failure().status();
    }

    /** The message of a response that must be a failure. */
    String failure() {
      assertThat(header.failure()).isNotNull();
      return header.failure().message();
    }
  }

  private final Socket socket;
  private final DataInputStream in;
  private ProtocolVersion version = ProtocolVersion.NEWEST;
  private long lastId;

  RawClient(int port) {
    try {
      socket = new Socket(InetAddress.getLoopbackAddress(), port);
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(60_000);
      in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /**
   * Numbers of their own width, a String or DataObject as a data object, a cache header, and a
   * byte[] as it is.
   */
  static byte[] bytes(Object... parts) {
    WireWriter out = new WireWriter();
    for (Object part : parts) {
      if (part instanceof byte[] raw) {
        out.writeBytes(raw);
      } else if (part instanceof String text) {
        out.writeString(text);
      } else if (part instanceof DataObject object) {
        out.writeObject(object);
      } else if (part instanceof CacheHeader header) {
        header.write(out);
      } else if (part instanceof Boolean flag) {
        out.writeBoolean(flag);
      } else {
        int width =
            part instanceof Byte ? 1 : part instanceof Short ? 2 : part instanceof Integer ? 4 : 8;
        out.writeBytes(new WireWriter().writeLong(((Number) part).longValue()).array(), 0, width);
      }
    }
    return out.toBytes();
  }

  static byte[] frame(Object... parts) {
    byte[] payload = bytes(parts);
    return bytes(payload.length, payload);
  }

  static CacheHeader header(ClientCache<?, ?> cache) {
    return CacheHeader.of(BinaryIds.ofCache(cache.getName()));
  }

  static CacheHeader header(ClientCache<?, ?> cache, int transactionId) {
    return new CacheHeader(BinaryIds.ofCache(cache.getName()), null, transactionId);
  }

  RawClient connect() {
    assertThat(hello(ProtocolVersion.NEWEST, Hello.THIN_CLIENT))
        .isInstanceOf(HelloReply.Accepted.class);
    return this;
  }

  HelloReply hello(ProtocolVersion proposed, int clientType) {
    version = proposed;
    WireWriter out = new WireWriter();
    new Hello(new Agreement(proposed, Set.of()), clientType, Map.of(), null, null).write(out);
    write(frame(out.toBytes()));
    return HelloReply.read(readFrame(), proposed);
  }

  /** Sends a request, and returns its id. */
  long send(Op op, Object... body) {
    write(frame((short) op.code(), ++lastId, bytes(body)));
    return lastId;
  }

  /** As {@link #send}, with zeros that the server passes over up to this size of frame. */
  long sendPadded(int frameBytes, Op op, Object... body) {
    byte[] request = bytes((short) op.code(), ++lastId, bytes(body));
    write(bytes(frameBytes, request));
    byte[] zeros = new byte[64 << 10];
    for (int left = frameBytes - request.length; left > 0; left -= zeros.length) {
      write(left < zeros.length ? new byte[left] : zeros);
    }
    return lastId;
  }

  Response receive() {
    WireReader frame = readFrame();
    return new Response(ResponseHeader.read(frame, version), frame);
  }

  Response call(Op op, Object... body) {
    long id = send(op, body);
    Response response = receive();
    assertThat(response.header().id()).isEqualTo(id);
    return response;
  }

  WireReader ok(Op op, Object... body) {
    Response response = call(op, body);
    assertThat(response.header().failure()).isNull();
    return response.body();
  }

  /** Starts a pessimistic repeatable read transaction. */
  int begin() {
    return ok(Op.START_TRANSACTION, (byte) 1, (byte) 1, 0L, DataObject.NULL).readInt();
  }

  void write(byte[] bytes) {
    try {
      socket.getOutputStream().write(bytes);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Whether the server closes the connection with nothing more to say. */
  boolean isDropped() throws IOException {
    try {
      return in.read() < 0;
    } catch (SocketException reset) {
      return true;
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  WireReader readFrame() {
    try {
      byte[] frame = new byte[Integer.reverseBytes(in.readInt())];
      in.readFully(frame);
      return new WireReader(frame);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
