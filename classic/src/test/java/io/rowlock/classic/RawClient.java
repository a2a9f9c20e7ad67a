package io.rowlock.classic;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.rowlock.protocol.classic.Capability;
import io.rowlock.protocol.classic.CommandCode;
import io.rowlock.protocol.classic.PayloadReader;
import java.io.EOFException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A client that sends whatever packets a test wants, and shows the answers as they are. */
final class RawClient implements AutoCloseable {
  static final int PLAIN =
      Capability.PROTOCOL_41.bit()
          | Capability.SECURE_CONNECTION.bit()
          | Capability.PLUGIN_AUTH.bit()
          | Capability.MULTI_RESULTS.bit();

  /** An OK packet. */
  record Ok(long affected, long insertId, int status, int warnings, String rest) {}

  final byte[] greeting;
  private final Socket socket;
  private int sequence;

  RawClient(int port) throws IOException {
    socket = new Socket(InetAddress.getLoopbackAddress(), port);
    socket.setSoTimeout(30_000);
    socket.setTcpNoDelay(true);
    greeting = read();
  }

  static RawClient root(int port, Capability... more) throws IOException {
    RawClient client = new RawClient(port);
    client.send(
        login(
            PLAIN | Stream.of(more).mapToInt(Capability::bit).sum(),
            255,
            "root",
            "caching_sha2_password"));
    client.ok();
    return client;
  }

  /** The answer to the greeting, with an empty proof. */
  static byte[] login(int capabilities, int collation, String user, String plugin) {
    return bytes(
        out ->
            out.writeIntLE(capabilities)
                .writeIntLE(0)
                .writeByte(collation)
                .writeZero(23)
                .writeBytes((user + "\0\0" + plugin + "\0").getBytes(UTF_8)));
  }

  static byte[] bytes(Consumer<ByteBuf> content) {
    ByteBuf out = Unpooled.buffer();
    content.accept(out);
    return ByteBufUtil.getBytes(out);
  }

  static byte[] packet(int sequence, byte[] payload) {
    return bytes(out -> out.writeMediumLE(payload.length).writeByte(sequence).writeBytes(payload));
  }

  long id() {
    return new PayloadReader(greeting)
        .skip(1 + new PayloadReader(greeting).skip(1).terminated().length + 1)
        .u32();
  }

  /** The next packet of an exchange. */
  RawClient send(byte[] payload) throws IOException {
    return write(packet(sequence++, payload));
  }

  RawClient write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
    return this;
  }

  RawClient command(CommandCode code, Consumer<ByteBuf> body) throws IOException {
    sequence = 0;
    return send(bytes(out -> body.accept(out.writeByte(code.code()))));
  }

  RawClient query(String sql) throws IOException {
    return command(CommandCode.QUERY, out -> out.writeBytes(sql.getBytes(UTF_8)));
  }

  /** Returns the statement's id. */
  int prepare(String sql) throws IOException {
    PayloadReader answer =
        new PayloadReader(
            command(CommandCode.STMT_PREPARE, out -> out.writeBytes(sql.getBytes(UTF_8))).read());
    assertThat(answer.u8()).isZero();
    int id = (int) answer.u32();
    for (int definitions : new int[] {answer.u16(), answer.u16()}) {
      skip(definitions == 0 ? 0 : definitions + 1);
    }
    return id;
  }

  byte[] read() throws IOException {
    byte[] header = socket.getInputStream().readNBytes(4);
    if (header.length < 4) {
      throw new EOFException();
    }
    sequence = header[3] + 1;
    return socket.getInputStream().readNBytes((int) new PayloadReader(header).unsigned(3));
  }

  RawClient skip(int packets) throws IOException {
    for (int i = 0; i < packets; i++) {
      read();
    }
    return this;
  }

  String hex() throws IOException {
    return HexFormat.of().formatHex(read());
  }

  Ok ok() throws IOException {
    byte[] packet = read();
    PayloadReader in = new PayloadReader(packet);
    assertThat(in.u8()).as(new String(packet, UTF_8)).isZero();
    return new Ok(
        in.lengthEncoded(),
        in.lengthEncoded(),
        in.u16(),
        in.u16(),
        new String(in.rest(), ISO_8859_1));
  }

  int error() throws IOException {
    PayloadReader in = new PayloadReader(read());
    assertThat(in.u8()).isEqualTo(0xFF);
    return in.u16();
  }

  /** The value of a result with one column and one row, in the old style. */
  String value() throws IOException {
    assertThat(hex()).isEqualTo("01");
    String value = new String(new PayloadReader(skip(2).read()).counted(), UTF_8);
    assertThat(hex()).startsWith("fe");
    return value;
  }

  void assertClosed() {
    assertThatThrownBy(this::read).isInstanceOfAny(EOFException.class, SocketException.class);
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
