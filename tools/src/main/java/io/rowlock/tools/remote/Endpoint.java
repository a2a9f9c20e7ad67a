package io.rowlock.tools.remote;

import io.rowlock.protocol.x.ClientMessage;
import io.rowlock.protocol.x.message.XConnection;
import io.rowlock.protocol.x.message.XData;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import javax.net.ssl.SSLSocket;

/** Where a server is. Its text is for messages. */
sealed interface Endpoint {
  /** A connection on which a password may be sent. */
  FrameSocket open() throws IOException;

  /** A Unix socket, which needs no TLS. */
  record Local(Path socket) implements Endpoint {
    @Override
    public FrameSocket open() throws IOException {
      SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(socket));
      return new FrameSocket(Channels.newInputStream(channel), Channels.newOutputStream(channel));
    }

    @Override
    public String toString() {
      return socket.toString();
    }
  }

  /** A port, always with TLS. */
  record Tcp(String host, int port, Trust trust) implements Endpoint {
    /** For connecting, and for each step of the handshake. Statements have no limit. */
    private static final int PATIENCE_MILLIS = 20_000;

    @Override
    public FrameSocket open() throws IOException {
      Socket socket = new Socket();
      try {
        socket.connect(new InetSocketAddress(host, port), PATIENCE_MILLIS);
        socket.setTcpNoDelay(true);
        socket.setKeepAlive(true);
        socket.setSoTimeout(PATIENCE_MILLIS);
        askForTls(new FrameSocket(socket.getInputStream(), socket.getOutputStream()));
        SSLSocket secured = trust.secure(socket, host);
        secured.setSoTimeout(0);
        return new FrameSocket(secured.getInputStream(), secured.getOutputStream());
      } catch (IOException | RuntimeException e) {
        socket.close();
        throw e;
      }
    }

    private static void askForTls(FrameSocket wire) {
      XData.Scalar yes =
          XData.Scalar.newBuilder().setType(XData.Scalar.Type.V_BOOL).setVBool(true).build();
      XConnection.CapabilitiesSet.Builder request = XConnection.CapabilitiesSet.newBuilder();
      request
          .getCapabilitiesBuilder()
          .addCapabilitiesBuilder()
          .setName("tls")
          .setValue(XLiterals.any(yes));
      try {
        wire.ask(ClientMessage.CAPABILITIES_SET, request.build()).finish();
      } catch (ConnectionLost lost) {
        throw new ConnectionLost("no answer in the X Protocol (" + lost.reason() + ")");
      }
    }

    @Override
    public String toString() {
      return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
    }
  }
}
