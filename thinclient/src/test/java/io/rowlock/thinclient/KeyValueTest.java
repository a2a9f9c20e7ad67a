package io.rowlock.thinclient;

import static io.rowlock.thinclient.RawClient.header;
import static org.assertj.core.api.Assertions.assertThat;

import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.BinaryType;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.TypeCode;
import io.rowlock.protocol.thin.data.WireWriter;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.cache.expiry.AccessedExpiryPolicy;
import javax.cache.expiry.CreatedExpiryPolicy;
import javax.cache.expiry.ModifiedExpiryPolicy;
import org.apache.ignite.cache.CacheAtomicityMode;
import org.apache.ignite.cache.CachePeekMode;
import org.apache.ignite.cache.QueryEntity;
import org.apache.ignite.cache.QueryIndex;
import org.apache.ignite.cache.query.ScanQuery;
import org.apache.ignite.client.ClientCache;
import org.apache.ignite.client.ClientCacheConfiguration;
import org.apache.ignite.client.ClientCollectionConfiguration;
import org.apache.ignite.client.ClientTransaction;
import org.apache.ignite.cluster.ClusterState;
import org.apache.ignite.configuration.BinaryConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Caches, their entries and the types of those. */
class KeyValueTest extends ThinFixture {
  private static final javax.cache.expiry.Duration SOON =
      new javax.cache.expiry.Duration(TimeUnit.MILLISECONDS, 50);

  enum Colour {
    RED,
    GREEN
  }

  /** Two of these may refer to each other. */
  static final class Ring {
    Ring next;
  }

  @ParameterizedTest
  @EnumSource(CacheAtomicityMode.class)
  void operationsOnSingleKeysAgreeWithAMap(CacheAtomicityMode mode) {
    ClientCache<Integer, Integer> cache = newCache(mode);
    RandomOperations.compare(cache, new HashMap<>(), new Random(1), 300);
  }

  @Test
  void operationsOnManyKeys() {
    ClientCache<Integer, String> cache = newCache();
    Map<Integer, String> entries =
        IntStream.range(0, 5000).boxed().collect(Collectors.toMap(i -> i, i -> "v" + i));
    cache.putAll(entries);
    assertThat(cache.getAll(entries.keySet())).isEqualTo(entries);
    assertThat(cache.containsKeys(Set.of(1, 2))).isTrue();
    assertThat(cache.containsKeys(Set.of(1, -1))).isFalse();
    cache.removeAll(Set.of(1, -1));
    cache.clear(2);
    cache.clearAll(Set.of(3, 4));
    assertThat(cache.size(CachePeekMode.PRIMARY)).isEqualTo(4996);
    assertThat(cache.size(CachePeekMode.BACKUP)).isZero();
    assertThat(raw().ok(Op.LOCAL_PEEK, header(cache), DataObject.ofInt(5)).readString())
        .isEqualTo("v5");
    cache.removeAll();
    assertThat(cache.size()).isZero();
  }

  @Test
  void clearingLeavesALockedEntryAndTellsNoListener() {
    ClientCache<Integer, String> cache = newCache();
    cache.putAll(Map.of(1, "locked", 2, "free"));
    List<String> events = listen(cache, true);
    try (ClientTransaction tx = client.transactions().txStart()) {
      cache.get(1);
      actor().run(cache::clear);
      tx.commit();
    }
    assertThat(scan(cache, new ScanQuery<>())).isEqualTo(Map.of(1, "locked"));
    cache.removeAll();
    eventually(() -> assertThat(events).containsExactly("REMOVED 1 locked locked"));
  }

  @Test
  void everyKindOfObjectIsAKeyAndAValue() {
    ClientCache<Object, Object> cache = newCache();
    List<Object> samples =
        List.of(
            (byte) 1,
            (short) 1,
            1,
            1L,
            1f,
            0.0,
            -0.0,
            Double.NaN,
            'ж',
            true,
            "",
            "k".repeat(100_000),
            new UUID(1, 2),
            new BigDecimal("1.0"),
            new BigDecimal("1.00"),
            Timestamp.valueOf("2020-02-29 12:34:56.123456789"),
            LocalDate.of(2020, 2, 29),
            Colour.GREEN,
            new Person("Ann", 31),
            new ArrayList<>(List.of(1, new Person("Bob", 42))),
            new HashMap<>(Map.of("a", new HashSet<>(Set.of(Colour.RED)))));
    samples.forEach(sample -> cache.put(sample, sample));
    ClientCache<Object, Object> elsewhere = connect().cache(cache.getName());
    assertThat(samples.stream().map(elsewhere::get)).isEqualTo(samples);
    assertThat(scan(elsewhere, new ScanQuery<>()).keySet())
        .containsExactlyInAnyOrderElementsOf(samples);
    assertThat(sql("SELECT _key, _val FROM caches." + cache.getName())).hasSameSizeAs(samples);

    for (Object array :
        List.of(
            new byte[] {1},
            new long[] {2},
            new String[] {"a", null},
            new Object[] {1, new Person("Cyd", 5)})) {
      cache.put(array, array);
      assertThat(elsewhere.get(array)).isEqualTo(array);
    }
  }

  @Test
  void backReferencesSurvive() {
    ClientCache<Integer, Object> cache = newCache();
    Ring ring = new Ring();
    ring.next = new Ring();
    ring.next.next = ring;
    cache.put(1, ring);
    Ring read = (Ring) cache.get(1);
    assertThat(read.next.next).isSameAs(read);
    assertThat(rows("SELECT _val FROM caches." + cache.getName())).contains("base64:type102");
  }

  @Test
  void footersTellKeysApartButNotValues() {
    ClientCache<Object, Object> cache = newCache();
    ClientCache<Object, Object> full =
        connect(
                configuration()
                    .setAutoBinaryConfigurationEnabled(false)
                    .setBinaryConfiguration(new BinaryConfiguration().setCompactFooter(false)))
            .cache(cache.getName());
    Person ann = new Person("Ann", 31);
    cache.put(ann, 1);
    cache.put(1, ann);
    assertThat(full.containsKey(ann)).isFalse();
    assertThat(full.replace(1, ann, new Person("Bob", 42))).isTrue();
    assertThat(rows("SELECT _val FROM caches." + cache.getName() + " WHERE _key = 1"))
        .isEqualTo("{\"age\": 42, \"name\": \"Bob\"}");
  }

  @Test
  void descriptionsOfATypeMergeUnlessTheyDisagree() {
    String type = newName();
    client.binary().builder(type).setField("a", 1).build();
    connect().binary().builder(type).setField("b", "x").build();
    assertThat(connect().binary().type(type).fieldNames()).containsExactlyInAnyOrder("a", "b");

    RawClient raw = raw();
    WireWriter clash = new WireWriter();
    new BinaryType(
            BinaryIds.ofName(type),
            type,
            null,
            List.of(new BinaryType.Field("a", TypeCode.STRING.code(), BinaryIds.ofName("a"))),
            false,
            List.of(),
            List.of())
        .write(clash);
    assertThat(raw.call(Op.PUT_TYPE, clash.toBytes()).status()).isEqualTo(Status.FAILED);
    assertThat(raw.ok(Op.PUT_TYPE_NAME, (byte) 1, 7, "One").readBoolean()).isTrue();
    assertThat(raw.call(Op.PUT_TYPE_NAME, (byte) 1, 7, "Two").failure()).startsWith("Duplicate ID");
    assertThat(raw.call(Op.GET_TYPE_NAME, (byte) 0, 7).status()).isEqualTo(Status.FAILED);
  }

  @Test
  void aCacheMayHaveAnyNameWhoseIdIsFree() {
    for (String name :
        List.of("n".repeat(200), "n".repeat(201), "with `odd\" 'characters' ", "a.b", "кэш")) {
      client.createCache(name).put(1, name);
      assertThat(client.getOrCreateCache(name).get(1)).isEqualTo(name);
      assertRefused("already started", () -> client.createCache(name));
      assertThat(client.cacheNames()).contains(name);
    }
    client.createCache("Aa");
    assertRefused("Cache ID conflict", () -> client.getOrCreateCache("BB"));
    client.destroyCache("Aa");
    assertThat(client.createCache("BB").size()).isZero();
    assertRefused(
        "DataRegion",
        () ->
            client.createCache(
                new ClientCacheConfiguration().setName(newName()).setDataRegionName("other")));
  }

  @Test
  void entriesExpireAsTheirPoliciesSayAndListenersHearOfIt() {
    ClientCache<Integer, String> cache = newCache();
    cache.putAll(Map.of(1, "stays", 2, "updated", 3, "read"));
    List<String> events = listen(cache, true);
    cache.withExpirePolicy(new CreatedExpiryPolicy(SOON)).putAll(Map.of(1, "stays", 4, "new"));
    cache.withExpirePolicy(new ModifiedExpiryPolicy(SOON)).put(2, "updated");
    cache.withExpirePolicy(new AccessedExpiryPolicy(SOON)).containsKey(1);
    cache.withExpirePolicy(new AccessedExpiryPolicy(SOON)).get(3);
    eventually(
        () ->
            assertThat(events)
                .filteredOn(event -> event.startsWith("EXPIRED"))
                .containsExactlyInAnyOrder(
                    "EXPIRED 2 updated updated", "EXPIRED 3 read read", "EXPIRED 4 new new"));
    assertThat(events).noneMatch(event -> event.startsWith("UPDATED 3"));
    assertThat(cache.size()).isEqualTo(1);
  }

  @Test
  void manyExpiredEntriesAreFreedAroundALockedOne() {
    ClientCache<Integer, Integer> cache = newCache();
    cache.put(0, 0);
    Actor holder = actor();
    ClientTransaction tx = holder.call(() -> client.transactions().txStart());
    cache
        .withExpirePolicy(
            new ModifiedExpiryPolicy(new javax.cache.expiry.Duration(TimeUnit.SECONDS, 1)))
        .putAll(IntStream.range(0, 2500).boxed().collect(Collectors.toMap(i -> i, i -> i)));
    holder.run(() -> cache.get(0));
    eventually(() -> assertThat(cache.size()).isLessThanOrEqualTo(1));
    assertThat(cache.get(0)).isNull();
    holder.run(tx::rollback);
    eventually(() -> assertThat(cache.size()).isZero());
  }

  @Test
  void aRestartKeepsTypesSettingsDeadlinesAndStructures() throws Exception {
    QueryEntity entity =
        new QueryEntity(Integer.class.getName(), Person.class.getName())
            .addQueryField("age", "int", null)
            .setIndexes(List.of(new QueryIndex("age")));
    ClientCache<Integer, Person> before =
        client.createCache(
            new ClientCacheConfiguration()
                .setName("kept")
                .setBackups(2)
                .setQueryEntities(entity)
                .setExpiryPolicy(new CreatedExpiryPolicy(javax.cache.expiry.Duration.ONE_HOUR)));
    before.put(1, new Person("Ann", 31));
    client.atomicLong("kept", 7, true).incrementAndGet();
    client.set("kept", new ClientCollectionConfiguration()).add("a");
    before
        .withExpirePolicy(
            new CreatedExpiryPolicy(new javax.cache.expiry.Duration(TimeUnit.SECONDS, 1)))
        .put(2, new Person("Bob", 42));
    client.cluster().state(ClusterState.ACTIVE_READ_ONLY);

    restart();

    ClientCache<Integer, Person> after = client.cache("kept");
    assertRefused("read-only", () -> after.remove(1));
    client.cluster().state(ClusterState.ACTIVE);
    assertThat(after.get(1)).isEqualTo(new Person("Ann", 31));
    assertThat(after.getConfiguration().getBackups()).isEqualTo(2);
    assertThat(after.getConfiguration().getExpiryPolicy().getExpiryForCreation())
        .isEqualTo(javax.cache.expiry.Duration.ONE_HOUR);
    assertThat(rows("SELECT _key FROM kept.person WHERE age = 31")).isEqualTo("1");
    assertThat(client.atomicLong("kept", 0, false).get()).isEqualTo(8);
    assertThat(client.set("kept", null).contains("a")).isTrue();
    eventually(() -> assertThat(after.size()).isEqualTo(1));
  }
}
