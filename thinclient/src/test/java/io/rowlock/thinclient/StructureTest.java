package io.rowlock.thinclient;

import static io.rowlock.thinclient.RawClient.header;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.ignite.cache.CacheAtomicityMode;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.client.ClientAtomicConfiguration;
import org.apache.ignite.client.ClientAtomicLong;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientCollectionConfiguration;
import org.apache.ignite.client.ClientIgniteSet;
import org.apache.ignite.cluster.ClusterState;
import org.junit.jupiter.api.Test;

/** Atomic longs, sets, the data streamer and the cluster of one node. */
class StructureTest extends ThinFixture {
  @Test
  void anAtomicLongLosesNoUpdate() {
    assertThat(client.atomicLong("counter", 0, false)).isNull();
    ClientAtomicLong counter = client.atomicLong("counter", 10, true);
    List<CompletableFuture<Void>> adders =
        Stream.generate(
                () ->
                    actor()
                        .begin(
                            () -> IntStream.range(0, 25).forEach(i -> counter.incrementAndGet())))
            .limit(4)
            .toList();
    adders.forEach(CompletableFuture::join);
    assertThat(client.atomicLong("counter", 0, true).getAndSet(5)).isEqualTo(110);
    assertThat(counter.compareAndSet(4, 6)).isFalse();
    assertThat(counter.compareAndSet(5, 7)).isTrue();
    assertThat(
            raw().ok(Op.LONG_COMPARE_AND_EXCHANGE, "counter", DataObject.NULL, 7L, 8L).readLong())
        .isEqualTo(7);
    assertThat(
            client
                .atomicLong(
                    "counter", new ClientAtomicConfiguration().setGroupName("other"), 1, true)
                .get())
        .isEqualTo(1);
    assertThat(counter.get()).isEqualTo(8);
    counter.close();
    assertThat(counter.removed()).isTrue();
    assertRefused("does not exist", counter::incrementAndGet);
  }

  @Test
  void aSetIsASet() {
    ClientIgniteSet<Object> set =
        client.set("members", new ClientCollectionConfiguration().setColocated(true));
    assertThat(set.addAll(List.of(1, 2, 3, 4, new Person("Ann", 31)))).isTrue();
    assertThat(set.add(1)).isFalse();
    assertThat(set.remove(1)).isTrue();
    assertThat(set.removeAll(List.of(2, 9))).isTrue();
    assertThat(set.containsAll(List.of(3, new Person("Ann", 31)))).isTrue();
    assertThat(set.retainAll(List.of(3, 4, 9))).isTrue();
    assertThat(set.pageSize(1).toArray()).containsExactlyInAnyOrder(3, 4);
    assertThat(connect().set("members", null).colocated()).isTrue();
    assertThat(client.cacheNames()).noneMatch(name -> name.contains("members"));
    set.clear();
    assertThat(set.size()).isZero();
    set.close();
    assertThat(set.removed()).isTrue();
    assertRefused("does not exist", set::size);
  }

  @Test
  void aStreamerOverwritesOnlyIfAskedAndRemovesOnNull() {
    ClientCache<String, String> cache = newCache(CacheAtomicityMode.ATOMIC);
    cache.putAll(Map.of("a", "old", "b", "old", "c", "old"));
    RawClient raw = raw();
    byte overwriteAndClose = 17;
    long id =
        raw.ok(
                Op.START_STREAMER,
                header(cache).cacheId(),
                (byte) 0,
                -1,
                -1,
                DataObject.NULL,
                2,
                "a",
                "ignored",
                "d",
                "new")
            .readLong();
    raw.ok(Op.STREAM_ENTRIES, id, (byte) 16, 1, "b", DataObject.NULL);
    assertThat(raw.call(Op.STREAM_ENTRIES, id, (byte) 0, 0).status())
        .isEqualTo(Status.NO_SUCH_RESOURCE);
    assertThat(
            raw.ok(
                    Op.START_STREAMER,
                    header(cache).cacheId(),
                    overwriteAndClose,
                    -1,
                    -1,
                    DataObject.NULL,
                    1,
                    "c",
                    "new")
                .readLong())
        .isZero();
    assertThat(scan(cache, new ScanQuery<>()))
        .isEqualTo(Map.of("a", "old", "c", "new", "d", "new"));
  }

  @Test
  void theClusterIsThisOneNode() {
    UUID id = server.database().store().id();
    ClientCache<Integer, String> cache = newCache();
    assertThat(client.cluster().forServers().node().id()).isEqualTo(id);
    assertThat(client.cluster().forClients().nodes()).isEmpty();
    assertThat(client.cluster().isWalEnabled(cache.getName())).isTrue();
    assertRefused("cannot be switched off", () -> client.cluster().disableWal(cache.getName()));

    RawClient raw = raw();
    WireReader nodes = raw.ok(Op.NODE_PARTITIONS, header(cache));
    assertThat(
            List.of(
                nodes.readInt(),
                nodes.readInt(),
                nodes.readList(WireReader::readString),
                nodes.readInt()))
        .containsExactly(1, server.thinPort(), List.of("127.0.0.1"), 1024);
    WireReader groups = raw.ok(Op.PARTITIONS, 2, header(cache).cacheId(), 5);
    groups.readList(3, WireReader::readInt);
    assertThat(
            List.of(groups.readInt(), groups.readBoolean(), groups.readList(WireReader::readInt)))
        .containsExactly(1, false, List.of(header(cache).cacheId()));
    WireReader endpoints = raw.ok(Op.NODE_ENDPOINTS, -1L, -1L);
    assertThat(List.of(endpoints.readLong(), endpoints.readInt(), endpoints.readBareUuid()))
        .containsExactly(1L, 1, id);
  }

  @Test
  void anInactiveClusterServesNoData() {
    ClientCache<Integer, String> cache = newCache();
    cache.put(1, "a");
    client.cluster().state(ClusterState.INACTIVE);
    assertRefused("inactive", () -> cache.get(1));
    assertRefused("inactive", () -> sql("SELECT 1"));
    client.cluster().state(ClusterState.ACTIVE);
    assertThat(cache.get(1)).isEqualTo("a");
  }
}
