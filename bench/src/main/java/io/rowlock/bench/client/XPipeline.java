package io.rowlock.bench.client;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.ServerMessage;
import io.rowlock.protocol.x.message.XCrud;
import io.rowlock.protocol.x.message.XData;
import io.rowlock.protocol.x.message.XExpr;
import io.rowlock.protocol.x.message.XReply;
import io.rowlock.protocol.x.message.XSession;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.function.Function;

/** Finds and updates by {@code _id}, as the X DevAPI sends them. */
public final class XPipeline extends Pipeline {
  private static final XCrud.Collection ACCOUNTS =
      XCrud.Collection.newBuilder().setSchema(BenchClient.SCHEMA).setName("accounts").build();

  private static final XExpr.Expr BY_ID =
      XExpr.Expr.newBuilder()
          .setType(XExpr.Expr.Type.OPERATOR)
          .setOperator(
              XExpr.Operator.newBuilder()
                  .setName("==")
                  .addParam(
                      XExpr.Expr.newBuilder()
                          .setType(XExpr.Expr.Type.IDENT)
                          .setIdentifier(member("_id")))
                  .addParam(
                      XExpr.Expr.newBuilder().setType(XExpr.Expr.Type.PLACEHOLDER).setPosition(0)))
          .build();

  public XPipeline(InetSocketAddress address) throws IOException {
    super(address);
    try {
      logIn("MYSQL41", nonce -> "");
    } catch (IOException refused) {
      // MySQL 9 lacks the older mechanism, and takes this one after a login over TLS.
      logIn("SHA256_MEMORY", XPipeline::scrambleOfNoPassword);
    }
  }

  private void logIn(String mechanism, Function<byte[], String> proof) throws IOException {
    send(
        ClientMessage.AUTHENTICATE_START,
        XSession.AuthenticateStart.newBuilder().setMechName(mechanism).build());
    flush();
    byte[] nonce =
        XSession.AuthenticateContinue.parseFrom(readUntil(ServerMessage.AUTHENTICATE_CONTINUE))
            .getAuthData()
            .toByteArray();
    send(
        ClientMessage.AUTHENTICATE_CONTINUE,
        XSession.AuthenticateContinue.newBuilder()
            .setAuthData(ByteString.copyFromUtf8("\0root\0" + proof.apply(nonce)))
            .build());
    flush();
    readUntil(ServerMessage.AUTHENTICATE_OK);
  }

  private static String scrambleOfNoPassword(byte[] nonce) {
    try {
      MessageDigest sha256 = MessageDigest.getInstance("SHA-256");
      byte[] hash = sha256.digest();
      sha256.update(sha256.digest(hash));
      byte[] scramble = sha256.digest(nonce);
      for (int i = 0; i < scramble.length; i++) {
        scramble[i] ^= hash[i];
      }
      return HexFormat.of().withUpperCase().formatHex(scramble);
    } catch (NoSuchAlgorithmException missing) {
      throw new IllegalStateException(missing);
    }
  }

  /** The message that reads an account. */
  public static XCrud.Find find(int id) {
    return XCrud.Find.newBuilder()
        .setCollection(ACCOUNTS)
        .setCriteria(BY_ID)
        .addArgs(text(id))
        .build();
  }

  @Override
  public void sendRead(int id) throws IOException {
    send(ClientMessage.FIND, find(id));
  }

  @Override
  public void sendWrite(int id, long stamp) throws IOException {
    XExpr.Expr value =
        XExpr.Expr.newBuilder()
            .setType(XExpr.Expr.Type.LITERAL)
            .setLiteral(
                XData.Scalar.newBuilder().setType(XData.Scalar.Type.V_SINT).setVSignedInt(stamp))
            .build();
    XCrud.UpdateOperation set =
        XCrud.UpdateOperation.newBuilder()
            .setOperation(XCrud.UpdateOperation.Type.ITEM_SET)
            .setSource(member("stamp"))
            .setValue(value)
            .build();
    send(
        ClientMessage.UPDATE,
        XCrud.Update.newBuilder()
            .setCollection(ACCOUNTS)
            .setCriteria(BY_ID)
            .addArgs(text(id))
            .addOperation(set)
            .build());
  }

  @Override
  void readReply() throws IOException {
    readUntil(ServerMessage.STMT_EXECUTE_OK);
  }

  private void send(ClientMessage type, Message message) throws IOException {
    send(buffer(1 + message.getSerializedSize()).put((byte) type.id()).put(message.toByteArray()));
  }

  /** Returns the body of that message. */
  private ByteBuffer readUntil(ServerMessage last) throws IOException {
    while (true) {
      ByteBuffer frame = readFrame();
      byte type = frame.get();
      if (type == last.id()) {
        return frame;
      }
      if (type == ServerMessage.ERROR.id()) {
        throw new IOException(XReply.Error.parseFrom(frame).getMsg());
      }
    }
  }

  private static XExpr.ColumnIdentifier member(String name) {
    return XExpr.ColumnIdentifier.newBuilder()
        .addDocumentPath(
            XExpr.DocumentPathItem.newBuilder()
                .setType(XExpr.DocumentPathItem.Type.MEMBER)
                .setValue(name))
        .build();
  }

  private static XData.Scalar text(int id) {
    return XData.Scalar.newBuilder()
        .setType(XData.Scalar.Type.V_STRING)
        .setVString(
            XData.Scalar.Text.newBuilder().setValue(ByteString.copyFromUtf8(Integer.toString(id))))
        .build();
  }
}
