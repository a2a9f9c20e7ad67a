package io.rowlock.xplugin;

import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.protocol.frame.Frame;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.message.XResultset;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Writes frames exactly as given, for what Connector/J cannot send. */
final class RawClient implements AutoCloseable {
  private static final int PATIENCE_MILLIS = 30_000;

  private final DataInputStream in;
  private final OutputStream out;
  private final List<XResultset.ColumnMetaData> columns = new ArrayList<>();

  private RawClient(InputStream in, OutputStream out) {
    this.in = new DataInputStream(new BufferedInputStream(in));
    this.out = out;
  }

  static RawClient connect(int port) {
    return unchecked(
        () -> {
          Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
          socket.setSoTimeout(PATIENCE_MILLIS);
          socket.setTcpNoDelay(true);
          return new RawClient(socket.getInputStream(), socket.getOutputStream());
        });
  }

  static RawClient connect(Path socket) {
    SocketChannel channel = unchecked(() -> SocketChannel.open(UnixDomainSocketAddress.of(socket)));
    return new RawClient(Channels.newInputStream(channel), Channels.newOutputStream(channel));
  }

  RawClient logIn(String schema) {
    assertThat(tryLogIn(schema + "\0root\0").outcome()).isEqualTo(Reply.OK);
    return this;
  }

  /** With MYSQL41. */
  Reply tryLogIn(String answer) {
    ok(Frames.frame(ClientMessage.AUTHENTICATE_START, "mech_name: 'MYSQL41'"));
    return send(
        Frames.frame(ClientMessage.AUTHENTICATE_CONTINUE, "auth_data: " + Frames.quote(answer)));
  }

  /** In one write, and without waiting for replies. */
  void write(byte[]... frames) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Stream.of(frames).forEach(all::writeBytes);
    unchecked(
        () -> {
          all.writeTo(out);
          return null;
        });
  }

  Reply read() {
    Reply reply = new Reply(columns);
    unchecked(() -> readInto(reply));
    return reply;
  }

  Reply send(byte[] frame) {
    write(frame);
    return read();
  }

  Reply ok(byte[] frame) {
    Reply reply = send(frame);
    assertThat(reply.error).isNull();
    return reply;
  }

  List<String> rows(String sql, Object... arguments) {
    return ok(Frames.statement(sql, arguments)).rows;
  }

  /** Writes all the frames, and only then reads their outcomes. */
  List<Integer> pipeline(byte[]... frames) {
    write(frames);
    return Stream.of(frames).map(frame -> read().outcome()).toList();
  }

  /** All that the server sends until it closes the connection. */
  Reply readToEnd() {
    Reply reply = new Reply(columns);
    try {
      while (true) {
        readInto(reply);
      }
    } catch (EOFException | SocketException closed) {
      return reply;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Drops the connection without a goodbye. */
  @Override
  public void close() throws IOException {
    out.close();
  }

  private Reply readInto(Reply reply) throws IOException {
    Frame frame;
    do {
      byte[] payload = new byte[Integer.reverseBytes(in.readInt()) - 1];
      frame = new Frame(in.readUnsignedByte(), payload);
      in.readFully(payload);
    } while (!reply.add(frame));
    return reply;
  }

  private interface Io<T> {
    T run() throws IOException;
  }

  private static <T> T unchecked(Io<T> io) {
    try {
      return io.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
