package io.rowlock.protocol.thin;

import io.rowlock.protocol.thin.data.MalformedException;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * One setting of a cache: its code, its layout and its default.
 *
 * @param <T> the type of its value
 */
public final class CacheProperty<T> {
  /** Names the field by which keys of a type are given their partition. */
  public record KeyConfiguration(String type, @Nullable String affinityField) {}

  /** Writes a value in the layout of a version. */
  @FunctionalInterface
  private interface Encoder<T> {
    void write(WireWriter out, T value, ProtocolVersion version);
  }

  /** The values of {@link #ATOMICITY}. */
  public static final int TRANSACTIONAL = 0;

  public static final int ATOMIC = 1;

  /** The values of {@link #MODE}. */
  public static final int REPLICATED = 1;

  public static final int PARTITIONED = 2;

  public static final CacheProperty<Optional<String>> NAME = text(0);
  public static final CacheProperty<Integer> MODE = integer(1, PARTITIONED);
  public static final CacheProperty<Integer> ATOMICITY = integer(2, ATOMIC);
  public static final CacheProperty<Integer> BACKUPS = integer(3, 0);
  public static final CacheProperty<Integer> WRITE_SYNCHRONIZATION = integer(4, 2);
  public static final CacheProperty<Optional<String>> DATA_REGION = text(100);
  public static final CacheProperty<Optional<String>> SQL_SCHEMA = text(203);
  public static final CacheProperty<Boolean> SQL_ESCAPE_ALL = flag(205, false);
  public static final CacheProperty<Integer> REBALANCE_MODE = integer(300, 1);
  public static final CacheProperty<Optional<String>> GROUP = text(400);
  public static final CacheProperty<Integer> PARTITION_LOSS_POLICY = integer(404, 4);

  public static final CacheProperty<List<QueryEntity>> QUERY_ENTITIES =
      new CacheProperty<>(
          200,
          List.of(),
          (in, version) -> in.readList(each -> QueryEntity.read(each, version)),
          (out, entities, version) ->
              out.writeList(entities, (to, entity) -> entity.write(to, version)));

  public static final CacheProperty<List<KeyConfiguration>> KEYS =
      new CacheProperty<>(
          401,
          List.of(),
          (in, version) ->
              in.readList(
                  each -> new KeyConfiguration(each.readString(), each.readNullableString())),
          (out, keys, version) ->
              out.writeList(
                  keys, (to, key) -> to.writeString(key.type).writeString(key.affinityField)));

  public static final CacheProperty<Optional<ExpiryPolicy>> EXPIRY =
      new CacheProperty<>(
          407,
          Optional.empty(),
          (in, version) -> in.readBoolean() ? Optional.of(ExpiryPolicy.read(in)) : Optional.empty(),
          (out, policy, version) -> {
            out.writeBoolean(policy.isPresent());
            policy.ifPresent(present -> present.write(out));
          });

  /** In the order in which a server lists them. Those without a constant only tune a cluster. */
  static final List<CacheProperty<?>> ALL =
      List.of(
          ATOMICITY,
          BACKUPS,
          MODE,
          flag(5, true), // copy on read
          DATA_REGION,
          flag(405, true), // eager expiry
          flag(406, false), // statistics
          GROUP,
          wide(402, 0), // lock time-out
          integer(403, 500), // most asynchronous operations
          integer(206, 1024), // most query iterators
          NAME,
          flag(101, false), // on-heap copy
          PARTITION_LOSS_POLICY,
          integer(202, 0), // size of query metrics
          integer(201, 1), // query parallelism
          flag(6, true), // read from backup
          integer(303, 512 << 10), // rebalance batch size
          wide(304, 3), // rebalance prefetch count
          wide(301, 0), // rebalance delay
          REBALANCE_MODE,
          integer(305, 0), // rebalance order
          wide(306, 0), // rebalance throttle
          wide(302, 10_000), // rebalance time-out
          SQL_ESCAPE_ALL,
          integer(204, -1), // index inline size
          SQL_SCHEMA,
          WRITE_SYNCHRONIZATION,
          KEYS,
          QUERY_ENTITIES,
          EXPIRY);

  private final int code;
  private final T defaultValue;
  private final BiFunction<WireReader, ProtocolVersion, T> decoder;
  private final Encoder<T> encoder;

  private CacheProperty(
      int code,
      T defaultValue,
      BiFunction<WireReader, ProtocolVersion, T> decoder,
      Encoder<T> encoder) {
    this.code = code;
    this.defaultValue = defaultValue;
    this.decoder = decoder;
    this.encoder = encoder;
  }

  static CacheProperty<?> of(int code) {
    return ALL.stream()
        .filter(property -> property.code == code)
        .findFirst()
        .orElseThrow(() -> new MalformedException("Unknown cache property " + code));
  }

  int code() {
    return code;
  }

  T defaultValue() {
    return defaultValue;
  }

  boolean isIn(ProtocolVersion version) {
    return this != EXPIRY || version.hasExpiryPolicies();
  }

  T read(WireReader in, ProtocolVersion version) {
    return decoder.apply(in, version);
  }

  void write(WireWriter out, CacheConfiguration from, ProtocolVersion version) {
    encoder.write(out, from.get(this), version);
  }

  private static CacheProperty<Integer> integer(int code, int defaultValue) {
    return new CacheProperty<>(
        code,
        defaultValue,
        (in, version) -> in.readInt(),
        (out, value, version) -> out.writeInt(value));
  }

  private static CacheProperty<Long> wide(int code, long defaultValue) {
    return new CacheProperty<>(
        code,
        defaultValue,
        (in, version) -> in.readLong(),
        (out, value, version) -> out.writeLong(value));
  }

  private static CacheProperty<Boolean> flag(int code, boolean defaultValue) {
    return new CacheProperty<>(
        code,
        defaultValue,
        (in, version) -> in.readBoolean(),
        (out, value, version) -> out.writeBoolean(value));
  }

  private static CacheProperty<Optional<String>> text(int code) {
    return new CacheProperty<>(
        code,
        Optional.empty(),
        (in, version) -> Optional.ofNullable(in.readNullableString()),
        (out, value, version) -> out.writeString(value.orElse(null)));
  }
}
