package io.rowlock.client;

import io.rowlock.protocol.thin.CacheConfiguration;
import io.rowlock.protocol.thin.CacheProperty;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.ProtocolVersion;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.WireReader;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * A client of Rowlock or of Ignite 2. Any number of threads share it and its one connection, and
 * none of them holds up another by waiting for a lock.
 *
 * <p>When the connection is lost, the next request outside a transaction connects again, to
 * whichever address answers.
 */
public final class RowlockClient implements AutoCloseable {
  private final Router router;
  private final ThreadTransactions transactions;

  private RowlockClient(ClientConfiguration configuration) {
    router = new Router(configuration.dialer());
    transactions = new ThreadTransactions(router, configuration.getTransactionConfiguration());
  }

  /**
   * @throws ClientConnectionException if no address answers
   * @throws ClientException if the server refuses the login
   */
  public static RowlockClient connect(ClientConfiguration configuration) {
    RowlockClient client = new RowlockClient(configuration);
    client.router.link();
    return client;
  }

  /** With the default configuration. */
  public static RowlockClient connect(String... addresses) {
    return connect(new ClientConfiguration().setAddresses(addresses));
  }

  /** A cache that exists, which is checked only when it is used. */
  public <K, V> ClientCache<K, V> cache(String name) {
    return new ClientCache<>(name, transactions);
  }

  /** Makes a transactional cache. It fails if there is a cache of this name. */
  public <K, V> ClientCache<K, V> createCache(String name) {
    return make(Op.CREATE_CONFIGURED_CACHE, name);
  }

  /** The cache of this name, made as a transactional one if there is none. */
  public <K, V> ClientCache<K, V> getOrCreateCache(String name) {
    return make(Op.GET_OR_CREATE_CONFIGURED_CACHE, name);
  }

  public void destroyCache(String name) {
    manage(ClientRequest.of(Op.DESTROY_CACHE, false, out -> out.writeInt(BinaryIds.ofCache(name))));
  }

  public List<String> cacheNames() {
    return transactions
        .send(
            new ClientRequest<>(
                Op.CACHE_NAMES,
                true,
                (link, out) -> {},
                (link, in) -> in.readList(WireReader::readString)))
        .await();
  }

  public ClientTransactions transactions() {
    return transactions;
  }

  /** Runs SQL, in the calling thread's transaction if it has one. */
  public SqlCursor query(String sql, @Nullable Object... arguments) {
    return query(SqlQuery.of(sql, arguments));
  }

  public SqlCursor query(SqlQuery query) {
    return transactions.send(query.request(transactions.current())).await();
  }

  public CompletableFuture<SqlCursor> queryAsync(SqlQuery query) {
    return transactions.send(query.request(transactions.current())).later();
  }

  /** The server rolls back the transactions that are open. */
  @Override
  public void close() {
    router.close();
  }

  private <K, V> ClientCache<K, V> make(Op op, String name) {
    CacheConfiguration configuration =
        CacheConfiguration.named(name).with(CacheProperty.ATOMICITY, CacheProperty.TRANSACTIONAL);
    manage(
        ClientRequest.of(
            op,
            op == Op.GET_OR_CREATE_CONFIGURED_CACHE,
            out -> configuration.writeRequest(out, ProtocolVersion.NEWEST)));
    return cache(name);
  }

  /**
   * The server would wait for the thread's own transaction, and the change would not be a part of
   * it.
   */
  private void manage(ClientRequest<@Nullable Void> request) {
    if (transactions.current() != null) {
      throw new IllegalStateException("Caches cannot be made or destroyed inside a transaction");
    }
    transactions.send(request).await();
  }
}
