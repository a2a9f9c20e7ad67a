package io.rowlock.client;

import io.rowlock.protocol.thin.Agreement;
import io.rowlock.protocol.thin.Feature;
import io.rowlock.protocol.thin.Hello;
import io.rowlock.protocol.thin.HelloReply;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.data.MalformedException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** Opens a connection and logs in. */
final class Dialer {
  private static final Set<Feature> FEATURES = Set.of(Feature.TRANSACTION_AWARE_QUERIES);

  final List<InetSocketAddress> addresses;

  private final Hello hello;
  private final @Nullable SSLContext tls;
  private final int connectMillis;
  private final Duration requestTimeout;

  Dialer(
      List<InetSocketAddress> addresses,
      @Nullable String user,
      @Nullable String password,
      @Nullable SSLContext tls,
      Duration connectTimeout,
      Duration requestTimeout) {
    this.addresses = addresses;
    this.hello =
        new Hello(
            new Agreement(ProtocolVersion.NEWEST, FEATURES),
            Hello.THIN_CLIENT,
            Map.of(),
            user,
            password);
    this.tls = tls;
    this.connectMillis = (int) Math.min(connectTimeout.toMillis(), Integer.MAX_VALUE);
    this.requestTimeout = requestTimeout;
  }

  /** A server that refuses the login gives a {@link ClientException}. */
  ServerConnection dial(InetSocketAddress address) throws IOException {
    Socket socket = new Socket();
    try {
      socket.setTcpNoDelay(true);
      socket.setKeepAlive(true);
      socket.connect(
          new InetSocketAddress(address.getHostString(), address.getPort()), connectMillis);
      socket.setSoTimeout(connectMillis);
      Frames frames = new Frames(tls == null ? socket : secure(tls, socket, address));
      frames.write(Frames.frame(hello::write));
      HelloReply reply = HelloReply.read(frames.read(), ProtocolVersion.NEWEST);
      if (reply instanceof HelloReply.Refused refused) {
        throw new ClientException(refused.message(), refused.status().code(), null);
      }
      socket.setSoTimeout(0);
      return ServerConnection.start(
          frames,
          socket,
          new Agreement(ProtocolVersion.NEWEST, ((HelloReply.Accepted) reply).features()),
          requestTimeout);
    } catch (MalformedException foreign) {
      socket.close();
      throw new IOException("It does not speak the thin protocol", foreign);
    } catch (IOException | RuntimeException failure) {
      socket.close();
      throw failure;
    }
  }

  private static Socket secure(SSLContext context, Socket plain, InetSocketAddress address)
      throws IOException {
    SSLSocket socket =
        (SSLSocket)
            context
                .getSocketFactory()
                .createSocket(plain, address.getHostString(), address.getPort(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    return socket;
  }
}
