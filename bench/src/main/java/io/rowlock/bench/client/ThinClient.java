package io.rowlock.bench.client;

import io.rowlock.query.account.Account;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.ignite.Ignition;
import org.apache.ignite.cache.CacheAtomicityMode;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientCacheConfiguration;
import org.apache.ignite.client.ClientTransaction;
import org.apache.ignite.client.IgniteClient;
import org.apache.ignite.configuration.ClientConfiguration;

/** A transactional cache of byte arrays, through Ignite's Java thin client. */
public final class ThinClient implements BenchClient {
  private static final int VALUE_BYTES = 200;
  private static final int BATCH = 1000;

  private final IgniteClient client;
  private final ClientCache<Integer, byte[]> accounts;

  public ThinClient(InetSocketAddress address) {
    client =
        Ignition.startClient(
            new ClientConfiguration()
                .setAddresses(address.getHostString() + ":" + address.getPort())
                .setPartitionAwarenessEnabled(false)
                .setClusterDiscoveryEnabled(false));
    accounts = client.cache(SCHEMA);
  }

  @Override
  public void createTables() {
    if (client.cacheNames().contains(SCHEMA)) {
      client.destroyCache(SCHEMA);
    }
    client.createCache(
        new ClientCacheConfiguration()
            .setName(SCHEMA)
            .setAtomicityMode(CacheAtomicityMode.TRANSACTIONAL));
  }

  @Override
  public void addAccounts(int from, int until) {
    accounts.putAll(
        new TreeMap<>(
            IntStream.range(from, until)
                .boxed()
                .collect(Collectors.toMap(id -> id, id -> encode(0, 0)))));
  }

  @Override
  public Account read(int id) {
    ByteBuffer value = ByteBuffer.wrap(accounts.get(id));
    return new Account(value.getLong(), value.getLong());
  }

  @Override
  public void write(int id, long stamp) {
    accounts.put(id, encode(0, stamp));
  }

  @Override
  public void transfer(int low, int high) {
    try (ClientTransaction transaction = client.transactions().txStart()) {
      Account from = read(low);
      Account to = read(high);
      accounts.put(low, encode(from.balance() - 1, from.stamp()));
      accounts.put(high, encode(to.balance() + 1, to.stamp()));
      transaction.commit();
    }
  }

  @Override
  public long totalBalance(int count) {
    long total = 0;
    for (int from = 0; from < count; from += BATCH) {
      Set<Integer> ids =
          IntStream.range(from, Math.min(count, from + BATCH)).boxed().collect(Collectors.toSet());
      total +=
          accounts.getAll(ids).values().stream()
              .mapToLong(value -> ByteBuffer.wrap(value).getLong())
              .sum();
    }
    return total;
  }

  @Override
  public void close() {
    client.close();
  }

  static byte[] encode(long balance, long stamp) {
    return ByteBuffer.allocate(VALUE_BYTES).putLong(balance).putLong(stamp).array();
  }
}
