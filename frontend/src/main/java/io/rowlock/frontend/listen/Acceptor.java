package io.rowlock.frontend.listen;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.rowlock.frontend.StartupException;
import io.rowlock.query.account.Peer;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One port or socket that accepts connections. */
public final class Acceptor implements AutoCloseable {
  private static final int BACKLOG = 4096;

  private final Channel channel;
  private final @Nullable Path socketFile;

  private Acceptor(Channel channel, @Nullable Path socketFile) {
    this.channel = channel;
    this.socketFile = socketFile;
  }

  /**
   * @param purpose as an error message calls the port
   */
  public static Acceptor onPort(
      EventLoopGroup loops,
      SocketLimit limit,
      InetSocketAddress address,
      Duration keepAlive,
      String purpose,
      BiConsumer<Channel, Peer> frontend) {
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .channel(NioServerSocketChannel.class)
            .option(ChannelOption.SO_REUSEADDR, true)
            .childOption(ChannelOption.TCP_NODELAY, true);
    Consumer<Channel> serve =
        child -> {
          KeepAlive.apply(child.config(), keepAlive);
          InetAddress peer = ((InetSocketAddress) child.remoteAddress()).getAddress();
          frontend.accept(child, new Peer(peer.getHostAddress(), peer.isLoopbackAddress(), false));
        };
    return new Acceptor(
        bind(
            bootstrap,
            loops,
            limit,
            address,
            serve,
            purpose + " port " + address.getHostString() + ":" + address.getPort()),
        null);
  }

  public static Acceptor onSocket(
      EventLoopGroup loops, SocketLimit limit, Path path, BiConsumer<Channel, Peer> frontend) {
    removeIfStale(path);
    ServerBootstrap bootstrap = new ServerBootstrap().channel(NioServerDomainSocketChannel.class);
    return new Acceptor(
        bind(
            bootstrap,
            loops,
            limit,
            UnixDomainSocketAddress.of(path),
            child -> frontend.accept(child, new Peer("localhost", true, true)),
            "socket " + path),
        path);
  }

  public int port() {
    return ((InetSocketAddress) channel.localAddress()).getPort();
  }

  @Override
  public void close() {
    channel.close().awaitUninterruptibly();
    if (socketFile != null) {
      removeIfStale(socketFile);
    }
  }

  private static Channel bind(
      ServerBootstrap bootstrap,
      EventLoopGroup loops,
      SocketLimit limit,
      SocketAddress address,
      Consumer<Channel> serve,
      String what) {
    ChannelFuture bound =
        bootstrap
            .group(loops)
            .handler(new Limiter(limit))
            .option(ChannelOption.SO_BACKLOG, BACKLOG)
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel child) {
                    serve.accept(child);
                  }
                })
            .bind(address)
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      throw new StartupException("cannot listen on the " + what, bound.cause());
    }
    return bound.channel();
  }

  /** A killed server leaves its socket behind. A plain file, or a socket in use, is left alone. */
  private static void removeIfStale(Path path) {
    try {
      if (Files.readAttributes(path, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
          .isOther()) {
        try {
          SocketChannel.open(UnixDomainSocketAddress.of(path)).close();
        } catch (ConnectException nobodyListens) {
          Files.delete(path);
        }
      }
    } catch (IOException absentOrNotOurs) {
      LoggerFactory.getLogger(Acceptor.class).debug("Left {} as it is", path, absentOrNotOurs);
    }
  }

  /**
   * Closes one client too many on the thread that accepted it. Left to its own event loop, a burst
   * of them could use up the descriptors first.
   */
  private static final class Limiter extends ChannelInboundHandlerAdapter {
    private final SocketLimit limit;

    Limiter(SocketLimit limit) {
      this.limit = limit;
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object accepted) {
      Channel client = (Channel) accepted;
      if (limit.tryEnter()) {
        client.closeFuture().addListener(closed -> limit.leave());
        context.fireChannelRead(client);
      } else {
        client.unsafe().closeForcibly();
      }
    }
  }
}
