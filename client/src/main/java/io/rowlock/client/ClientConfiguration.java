package io.rowlock.client;

import static java.util.Objects.requireNonNull;

import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Where and how a client connects. The client copies it. */
public final class ClientConfiguration {
  private static final int DEFAULT_PORT = 10800;

  private List<InetSocketAddress> addresses = List.of();
  private @Nullable String user;
  private @Nullable String password;
  private @Nullable SSLContext sslContext;
  private Duration connectTimeout = Duration.ofSeconds(10);
  private Duration requestTimeout = Duration.ZERO;
  private ClientTransactionConfiguration transactions = new ClientTransactionConfiguration();

  /** Each is {@code host} or {@code host:port}. They are tried in turn. */
  public ClientConfiguration setAddresses(String... addresses) {
    this.addresses = Stream.of(addresses).map(ClientConfiguration::parse).toList();
    return this;
  }

  public ClientConfiguration setCredentials(String user, String password) {
    this.user = requireNonNull(user);
    this.password = requireNonNull(password);
    return this;
  }

  /** Turns TLS on. The server's certificate must be trusted by the context, and name its host. */
  public ClientConfiguration setSslContext(SSLContext sslContext) {
    this.sslContext = requireNonNull(sslContext);
    return this;
  }

  /** For each address, to connect and again to log in. 10 seconds unless set. */
  public ClientConfiguration setConnectTimeout(Duration timeout) {
    this.connectTimeout = notNegative(timeout);
    return this;
  }

  /**
   * A request that has no answer for so long, even because it waits for a lock, takes the
   * connection for lost. Zero, the default, waits without limit.
   */
  public ClientConfiguration setRequestTimeout(Duration timeout) {
    this.requestTimeout = notNegative(timeout);
    return this;
  }

  public ClientTransactionConfiguration getTransactionConfiguration() {
    return transactions;
  }

  public ClientConfiguration setTransactionConfiguration(
      ClientTransactionConfiguration transactions) {
    this.transactions = requireNonNull(transactions);
    return this;
  }

  Dialer dialer() {
    if (addresses.isEmpty()) {
      throw new IllegalArgumentException("The configuration has no address");
    }
    return new Dialer(addresses, user, password, sslContext, connectTimeout, requestTimeout);
  }

  private static InetSocketAddress parse(String address) {
    URI uri = URI.create("//" + address);
    if (uri.getHost() == null || !address.equals(uri.getAuthority())) {
      throw new IllegalArgumentException("'" + address + "' is not host:port");
    }
    return InetSocketAddress.createUnresolved(
        uri.getHost(), uri.getPort() < 0 ? DEFAULT_PORT : uri.getPort());
  }

  private static Duration notNegative(Duration timeout) {
    if (timeout.isNegative()) {
      throw new IllegalArgumentException("A time-out cannot be negative: " + timeout);
    }
    return timeout;
  }
}
