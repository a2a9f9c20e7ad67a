package io.rowlock.classic;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.rowlock.classic.packet.ClassicError;
import io.rowlock.classic.reply.StatusWriter;
import io.rowlock.frontend.Frontend;
import io.rowlock.frontend.connection.ClientConnection;
import io.rowlock.frontend.tls.ServerTls;
import io.rowlock.protocol.classic.PacketWriter;
import io.rowlock.query.account.Peer;
import io.rowlock.query.session.Connection;
import io.rowlock.query.session.Database;
import io.rowlock.sql.error.QueryException;

/** Serves MySQL's classic protocol on the channels that it is given. Thread-safe. */
public final class ClassicFrontend extends Frontend {
  private final Database database;
  private final ServerTls tls;

  public ClassicFrontend(Database database, ServerTls tls) {
    super(Connection.Protocol.CLASSIC, database.globals());
    this.database = database;
    this.tls = tls;
    database
        .globals()
        .publishStatus("Connection_errors_max_connections", () -> Long.toString(rejectedCount()));
  }

  @Override
  protected ClientConnection connect(Channel channel, Peer peer) {
    return new ClassicConnection(channel, peer, database, tls);
  }

  /** The error takes the place of the greeting. Nothing is agreed yet, so it has no SQLSTATE. */
  @Override
  protected void turnAway(Channel channel) {
    QueryException full = ClassicError.TOO_MANY_CONNECTIONS.error();
    ByteBuf out = Unpooled.buffer();
    PacketWriter writer = new PacketWriter();
    int start = writer.begin(out);
    out.writeByte(StatusWriter.ERROR_MARK)
        .writeShortLE(full.code().number())
        .writeBytes(full.getMessage().getBytes(UTF_8));
    writer.end(out, start);
    channel
        .eventLoop()
        .execute(() -> channel.writeAndFlush(out).addListener(ChannelFutureListener.CLOSE));
  }
}
