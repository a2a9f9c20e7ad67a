package io.rowlock.thinclient.operation;

import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.query.layout.EntryKey;
import io.rowlock.query.result.Rows;
import io.rowlock.thinclient.cache.Use;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.dispatch.ThinSession;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import io.rowlock.thinclient.transaction.CacheRequest;
import io.rowlock.thinclient.transaction.Entries;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Operations 1000 to 1025. A request is a cache header, and then its keys and values. */
public final class KeyValueOperations {
  /** The modes of {@link Op#SIZE} that count every entry: all, primary and off-heap. */
  private static final Set<Byte> FULL_PEEK_MODES = Set.of((byte) 0, (byte) 2, (byte) 5);

  private static final int LAST_PEEK_MODE = 5;

  /** An operation on one key, with the values that follow it in the request. */
  @FunctionalInterface
  private interface OnKey {
    Response apply(Entries entries, EntryKey key, List<DataObject> values);
  }

  /** A key and its value. In a streamer's batch a null value removes the entry. */
  record Pair(DataObject key, DataObject value) {}

  private KeyValueOperations() {}

  public static void addTo(Routes routes) {
    addReads(routes);
    addWrites(routes);
    addRemovals(routes);
    routes.refuseUserCode("Entry processors", Op.INVOKE, Op.INVOKE_ALL);
  }

  private static void addReads(Routes routes) {
    routes.add(Op.GET, KeyValueOperations::get);
    routes.add(
        Op.CONTAINS_KEY,
        onKey(
            Use.READ, 0, (entries, key, values) -> Response.ofBoolean(entries.read(key) != null)));
    routes.add(Op.GET_ALL, KeyValueOperations::getAll);
    routes.add(
        Op.CONTAINS_KEYS,
        onKeys(
            Use.READ,
            (entries, keys) ->
                Response.ofBoolean(keys.stream().allMatch(key -> entries.read(key) != null))));
    routes.add(
        Op.LOCAL_PEEK,
        (client, in) -> {
          CacheHeader committed = CacheHeader.of(CacheHeader.read(in).cacheId());
          DataObject key = readKey(in);
          return client
              .transactions()
              .run(
                  new CacheRequest<>(
                      committed,
                      Use.READ,
                      1,
                      entries -> Response.ofObject(entries.read(entries.key(key)))));
        });
    routes.addQuick(Op.SIZE, KeyValueOperations::size);
  }

  private static void addWrites(Routes routes) {
    routes.add(
        Op.PUT,
        onKey(
            Use.WRITE,
            1,
            (entries, key, values) -> {
              entries.put(key, values.get(0));
              return Response.EMPTY;
            }));
    routes.add(Op.GET_AND_PUT, getAndChange(Use.READ_AND_WRITE, old -> true));
    routes.add(Op.GET_AND_REPLACE, getAndChange(Use.READ_AND_WRITE, Objects::nonNull));
    routes.add(Op.GET_AND_PUT_IF_ABSENT, getAndChange(Use.READ_AND_WRITE, Objects::isNull));
    routes.add(
        Op.PUT_IF_ABSENT,
        onKey(
            Use.READ_AND_WRITE,
            1,
            (entries, key, values) -> putIf(entries, key, values.get(0), Objects::isNull)));
    routes.add(
        Op.REPLACE,
        onKey(
            Use.READ_AND_WRITE,
            1,
            (entries, key, values) -> putIf(entries, key, values.get(0), Objects::nonNull)));
    routes.add(
        Op.REPLACE_IF_EQUAL,
        onKey(
            Use.READ_AND_WRITE,
            2,
            (entries, key, values) -> {
              boolean equal = holds(entries, key, values.get(0));
              if (equal) {
                entries.put(key, values.get(1));
              }
              return Response.ofBoolean(equal);
            }));
    routes.add(
        Op.PUT_ALL,
        (client, in) -> {
          CacheHeader header = CacheHeader.read(in);
          List<Pair> pairs = in.readList(each -> new Pair(readKey(each), readValue(each)));
          return client
              .transactions()
              .run(
                  new CacheRequest<>(
                      header,
                      Use.WRITE,
                      pairs.size(),
                      entries -> {
                        inLockOrder(entries, pairs)
                            .forEach(pair -> entries.put(pair.getKey(), pair.getValue()));
                        return Response.EMPTY;
                      }));
        });
  }

  private static void addRemovals(Routes routes) {
    routes.add(
        Op.REMOVE,
        onKey(Use.REMOVE, 0, (entries, key, values) -> Response.ofBoolean(entries.remove(key))));
    routes.add(
        Op.REMOVE_IF_EQUAL,
        onKey(
            Use.READ_AND_REMOVE,
            1,
            (entries, key, values) ->
                Response.ofBoolean(holds(entries, key, values.get(0)) && entries.remove(key))));
    routes.add(Op.GET_AND_REMOVE, getAndChange(Use.READ_AND_REMOVE, Objects::nonNull));
    routes.add(
        Op.REMOVE_KEYS,
        onKeys(
            Use.REMOVE,
            (entries, keys) -> {
              keys.forEach(entries::remove);
              return Response.EMPTY;
            }));
    routes.add(Op.REMOVE_ALL, KeyValueOperations::removeAll);
    routes.add(
        Op.CLEAR,
        (client, in) -> done(client.transactions().runner().empty(clearHeader(client, in), true)));
    routes.add(
        Op.CLEAR_KEY,
        (client, in) ->
            done(
                client
                    .transactions()
                    .runner()
                    .clear(clearHeader(client, in), List.of(readKey(in)))));
    routes.add(
        Op.CLEAR_KEYS,
        (client, in) ->
            done(
                client
                    .transactions()
                    .runner()
                    .clear(clearHeader(client, in), in.readList(KeyValueOperations::readKey))));
  }

  static DataObject readKey(WireReader in) {
    return notNull(in.readObject(), "key");
  }

  static List<EntryKey> keysInLockOrder(Entries entries, List<DataObject> keys) {
    return entries.inLockOrder(keys.stream().map(entries::key).toList(), key -> key);
  }

  static List<Map.Entry<EntryKey, DataObject>> inLockOrder(Entries entries, List<Pair> pairs) {
    return entries.inLockOrder(
        pairs.stream().map(pair -> Map.entry(entries.key(pair.key), pair.value)).toList(),
        Map.Entry::getKey);
  }

  /** The committed entries, those that have expired within the last moments among them. */
  static long countEntries(ThinSession client, int cacheId) {
    return client
        .caches()
        .database()
        .tables()
        .rowCount(client.open(cacheId, Use.READ).table().tree());
  }

  static CompletableFuture<Response> done(CompletableFuture<?> work) {
    return work.thenApply(result -> Response.EMPTY);
  }

  private static Routes.Handler onKey(Use use, int valueCount, OnKey operation) {
    return (client, in) -> {
      CacheHeader header = CacheHeader.read(in);
      DataObject key = readKey(in);
      List<DataObject> values =
          valueCount == 0 ? List.of() : in.readList(valueCount, KeyValueOperations::readValue);
      return client
          .transactions()
          .run(
              new CacheRequest<>(
                  header, use, 1, entries -> operation.apply(entries, entries.key(key), values)));
    };
  }

  private static Routes.Handler onKeys(
      Use use, BiFunction<Entries, List<EntryKey>, Response> operation) {
    return (client, in) -> {
      CacheHeader header = CacheHeader.read(in);
      List<DataObject> keys = in.readList(KeyValueOperations::readKey);
      return client
          .transactions()
          .run(
              new CacheRequest<>(
                  header,
                  use,
                  keys.size(),
                  entries -> operation.apply(entries, keysInLockOrder(entries, keys))));
    };
  }

  private static CompletableFuture<Response> get(ThinSession client, WireReader in) {
    CacheHeader header = CacheHeader.read(in);
    DataObject key = readKey(in);
    return runWithResult(
        client,
        header,
        Use.READ,
        1,
        (entries, memory) -> reserved(entries.get(entries.key(key)), memory));
  }

  /** Fails if there is no memory for the response. */
  private static Response reserved(@Nullable DataObject value, Reservation memory) {
    memory.resize(value == null ? 0 : (long) Rows.COPIES * value.size());
    return Response.ofObject(value);
  }

  private static CompletableFuture<Response> getAll(ThinSession client, WireReader in) {
    CacheHeader header = CacheHeader.read(in);
    List<DataObject> keys = in.readList(KeyValueOperations::readKey);
    return runWithResult(
        client,
        header,
        Use.READ,
        keys.size(),
        (entries, memory) -> GetAll.read(entries, keysInLockOrder(entries, keys), memory));
  }

  /** Gives the old value. If that meets the condition it removes it, or puts the request's. */
  private static Routes.Handler getAndChange(Use use, Predicate<@Nullable DataObject> condition) {
    return (client, in) -> {
      CacheHeader header = CacheHeader.read(in);
      DataObject sentKey = readKey(in);
      DataObject value = use == Use.READ_AND_REMOVE ? null : readValue(in);
      return runWithResult(
          client,
          header,
          use,
          1,
          (entries, memory) -> {
            EntryKey key = entries.key(sentKey);
            DataObject old = entries.readForWrite(key);
            Response response = reserved(old, memory);
            if (condition.test(old)) {
              if (value == null) {
                entries.remove(key);
              } else {
                entries.put(key, value);
              }
            }
            return response;
          });
    };
  }

  /** For a response that holds stored values. They are reserved until it is sent. */
  private static CompletableFuture<Response> runWithResult(
      ThinSession client,
      CacheHeader header,
      Use use,
      int keyCount,
      BiFunction<Entries, Reservation, Response> work) {
    Reservation memory = client.memory().open(MemoryUse.RESULT);
    return client
        .transactions()
        .run(
            new CacheRequest<>(
                header,
                use,
                keyCount,
                entries -> {
                  // An earlier attempt's response has been dropped.
                  memory.close();
                  return work.apply(entries, memory);
                }))
        .whenComplete((response, failure) -> memory.close());
  }

  /** Whether it was put. The condition is asked about the old value. */
  private static Response putIf(
      Entries entries, EntryKey key, DataObject value, Predicate<@Nullable DataObject> condition) {
    boolean met = condition.test(entries.readForWrite(key));
    if (met) {
      entries.put(key, value);
    }
    return Response.ofBoolean(met);
  }

  private static boolean holds(Entries entries, EntryKey key, DataObject expected) {
    DataObject actual = entries.readForWrite(key);
    return actual != null && entries.cache().layout().matches(key.object(), actual, expected);
  }

  private static CompletableFuture<Response> removeAll(ThinSession client, WireReader in) {
    CacheHeader header = CacheHeader.read(in);
    if (header.transactionId() == null) {
      return done(client.transactions().runner().empty(header, false));
    }
    return client
        .transactions()
        .run(
            new CacheRequest<>(
                header,
                Use.REMOVE,
                1,
                entries -> {
                  entries.forEachKey(entries::remove);
                  return Response.EMPTY;
                }));
  }

  private static Response size(ThinSession client, WireReader in) {
    CacheHeader header = CacheHeader.read(in);
    List<Byte> modes = in.readList(WireReader::readByte);
    if (modes.stream().anyMatch(mode -> mode < 0 || mode > LAST_PEEK_MODE)) {
      throw Refusal.failed("Unknown peek mode: there are 0 to %d", LAST_PEEK_MODE);
    }
    var unused = client.transactions().of(header);
    long count = countEntries(client, header.cacheId());
    return Response.ofLong(
        modes.isEmpty() || modes.stream().anyMatch(FULL_PEEK_MODES::contains) ? count : 0);
  }

  private static CacheHeader clearHeader(ThinSession client, WireReader in) {
    CacheHeader header = CacheHeader.read(in);
    if (client.transactions().of(header) != null) {
      throw Refusal.failed(
          "Failed to invoke a non-transactional IgniteCache clear operation within a transaction.");
    }
    return header;
  }

  private static DataObject readValue(WireReader in) {
    return notNull(in.readObject(), "val");
  }

  private static DataObject notNull(DataObject object, String what) {
    if (object.isNull()) {
      throw Refusal.failed("Ouch! Argument cannot be null: %s", what);
    }
    return object;
  }
}
