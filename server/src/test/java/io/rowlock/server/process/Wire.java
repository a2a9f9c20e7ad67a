package io.rowlock.server.process;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.rowlock.protocol.thin.Agreement;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Hello;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.ResponseHeader;
import io.rowlock.protocol.thin.SqlFieldsRequest;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.protocol.x.message.XConnection;
import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XCursor;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.protocol.x.message.XPrepare;
import io.rowlock.protocol.x.message.XReply;
import io.rowlock.protocol.x.message.XSession;
import io.rowlock.protocol.x.message.XSql;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.Deflater;

/**
 * A logged-in socket of either protocol, for a client that sends much and reads when it pleases.
 */
final class Wire implements AutoCloseable {
  static final String OK = "ok";

  private final Socket socket = new Socket();
  private final DataInputStream in;
  private final boolean thin;

  private Wire(int port, boolean thin) throws IOException {
    this.thin = thin;
    socket.setReceiveBufferSize(64 << 10);
    socket.setTcpNoDelay(true);
    socket.setSoTimeout(120_000);
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  static Wire x(int port) throws IOException {
    return new Wire(port, false).logIn();
  }

  /** One that may send compressed frames. */
  static Wire compressing(int port) throws IOException {
    Wire wire = new Wire(port, false);
    XData.Any algorithm = text("deflate_stream");
    XData.Any.Builder options = XData.Any.newBuilder().setType(XData.Any.Type.OBJECT);
    options.getObjBuilder().addFldBuilder().setKey("algorithm").setValue(algorithm);
    XConnection.CapabilitiesSet.Builder set = XConnection.CapabilitiesSet.newBuilder();
    set.getCapabilitiesBuilder().addCapabilitiesBuilder().setName("compression").setValue(options);
    wire.call(frame(ClientMessage.CAPABILITIES_SET, set.build()));
    return wire.logIn();
  }

  private Wire logIn() throws IOException {
    call(
        frame(
            ClientMessage.AUTHENTICATE_START,
            XSession.AuthenticateStart.newBuilder().setMechName("MYSQL41").build()));
    call(
        frame(
            ClientMessage.AUTHENTICATE_CONTINUE,
            XSession.AuthenticateContinue.newBuilder()
                .setAuthData(ByteString.copyFromUtf8("\0root\0"))
                .build()));
    return this;
  }

  static Wire thin(int port) throws IOException {
    Wire wire = new Wire(port, true);
    wire.write(
        sized(
            new Hello(
                    new Agreement(ProtocolVersion.NEWEST, Set.of()),
                    Hello.THIN_CLIENT,
                    Map.of(),
                    null,
                    null)
                ::write));
    wire.nextFrame();
    return wire;
  }

  static byte[] sql(String text, String... arguments) {
    return frame(ClientMessage.STMT_EXECUTE, statement(text, arguments));
  }

  static byte[] insert(String schema, String collection, List<String> documents) {
    XCrud.Insert.Builder insert = XCrud.Insert.newBuilder();
    insert.getCollectionBuilder().setSchema(schema).setName(collection);
    documents.forEach(
        each ->
            insert
                .addRowBuilder()
                .addFieldBuilder()
                .setType(XExpr.Expr.Type.LITERAL)
                .setLiteral(text(each).getScalar()));
    return frame(ClientMessage.INSERT, insert.build());
  }

  static byte[] prepare(int id, String text) {
    XPrepare.Prepare.Builder prepare = XPrepare.Prepare.newBuilder().setStmtId(id);
    prepare
        .getStmtBuilder()
        .setType(XPrepare.Prepare.Statement.Type.STMT)
        .setStmtExecute(statement(text));
    return frame(ClientMessage.PREPARE, prepare.build());
  }

  static byte[] openCursor(int id) {
    XCursor.Open.Builder open = XCursor.Open.newBuilder().setCursorId(id).setFetchRows(1);
    open.getStmtBuilder()
        .setType(XCursor.Open.Statement.Type.PREPARE_EXECUTE)
        .getPrepareExecuteBuilder()
        .setStmtId(id);
    return frame(ClientMessage.CURSOR_OPEN, open.build());
  }

  /** For the first compressed message of a connection. */
  static byte[] compressed(byte[] frames) {
    Deflater deflater = new Deflater(1);
    deflater.setInput(frames);
    byte[] out = new byte[frames.length + 1024];
    int length = deflater.deflate(out, 0, out.length, Deflater.SYNC_FLUSH);
    deflater.end();
    return frame(
        ClientMessage.COMPRESSION,
        XConnection.Compression.newBuilder()
            .setUncompressedSize(frames.length)
            .setPayload(ByteString.copyFrom(out, 0, length))
            .build());
  }

  static byte[] request(Op op, Consumer<WireWriter> body) {
    return sized(out -> body.accept(out.writeShort(op.code()).writeLong(1)));
  }

  static byte[] onCache(Op op, String cache, Consumer<WireWriter> body) {
    return request(
        op,
        out -> {
          CacheHeader.of(BinaryIds.ofCache(cache)).write(out);
          body.accept(out);
        });
  }

  static byte[] thinSql(String text, int pageSize) {
    return request(
        Op.SQL_FIELDS,
        out ->
            new SqlFieldsRequest(
                    CacheHeader.of(0), null, pageSize, text, List.of(), 0, false, List.of())
                .write(out, new Agreement(ProtocolVersion.NEWEST, Set.of())));
  }

  void write(byte[] bytes) throws IOException {
    socket.getOutputStream().write(bytes);
  }

  /** {@link #OK}, or the error's message. */
  String call(byte[] frame) throws IOException {
    write(frame);
    return read();
  }

  String read() throws IOException {
    if (thin) {
      ResponseHeader.Failure failure =
          ResponseHeader.read(new WireReader(nextFrame()), ProtocolVersion.NEWEST).failure();
      return failure == null ? OK : failure.message();
    }
    while (true) {
      byte[] frame = nextFrame();
      if (frame[0] == ServerMessage.ERROR.id()) {
        return XReply.Error.parseFrom(ByteBuffer.wrap(frame, 1, frame.length - 1)).getMsg();
      }
      if (frame[0] < ServerMessage.NOTICE.id() || frame[0] == ServerMessage.STMT_EXECUTE_OK.id()) {
        return OK;
      }
    }
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private byte[] nextFrame() throws IOException {
    byte[] frame = new byte[Integer.reverseBytes(in.readInt())];
    in.readFully(frame);
    return frame;
  }

  private static XSql.StmtExecute statement(String text, String... arguments) {
    return XSql.StmtExecute.newBuilder()
        .setStmt(ByteString.copyFromUtf8(text))
        .addAllArgs(Stream.of(arguments).map(Wire::text).toList())
        .build();
  }

  private static XData.Any text(String value) {
    XData.Any.Builder any = XData.Any.newBuilder().setType(XData.Any.Type.SCALAR);
    any.getScalarBuilder()
        .setType(XData.Scalar.Type.V_STRING)
        .getVStringBuilder()
        .setValue(ByteString.copyFromUtf8(value));
    return any.build();
  }

  private static byte[] frame(ClientMessage type, Message message) {
    return sized(out -> out.writeByte(type.id()).writeBytes(message.toByteArray()));
  }

  private static byte[] sized(Consumer<WireWriter> content) {
    WireWriter out = new WireWriter();
    int length = out.beginLength();
    content.accept(out);
    out.endLength(length);
    return out.toBytes();
  }
}
