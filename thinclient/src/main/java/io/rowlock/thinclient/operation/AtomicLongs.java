package io.rowlock.thinclient.operation;

import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.query.layout.EntryKey;
import io.rowlock.thinclient.cache.CacheDefinitions;
import io.rowlock.thinclient.cache.Use;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.dispatch.ThinSession;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import io.rowlock.thinclient.transaction.CacheRequest;
import io.rowlock.thinclient.transaction.Entries;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Operations 9000 to 9007. Every atomic long is an entry of one unlisted cache. A request starts
 * with {@code str name, str group}; only that of 9000 differs.
 */
public final class AtomicLongs {
  /** The group of a structure that names none. */
  static final String DEFAULT_GROUP = "default-ds-group";

  private static final String CACHE = CacheDefinitions.STRUCTURE_PREFIX + "longs";
  private static final CacheHeader HEADER = CacheHeader.of(BinaryIds.ofCache(CACHE));

  /** Which long. */
  private record Id(String name, DataObject key) {
    static Id of(String name, @Nullable String group) {
      return new Id(
          name,
          DataObject.ofList(
              List.of(
                  DataObject.ofString(name),
                  DataObject.ofString(Objects.requireNonNullElse(group, DEFAULT_GROUP)))));
    }

    static Id read(WireReader in) {
      return of(in.readString(), in.readNullableString());
    }

    Refusal missing() {
      return new Refusal(
          Status.NO_SUCH_RESOURCE, "AtomicLong with name '" + name + "' does not exist.");
    }
  }

  private AtomicLongs() {}

  public static void addTo(Routes routes) {
    routes.add(Op.LONG_CREATE, AtomicLongs::create);
    routes.add(
        Op.LONG_EXISTS,
        (client, in) ->
            find(client, Id.read(in)).thenApply(value -> Response.ofBoolean(value.isPresent())));
    routes.add(
        Op.LONG_GET,
        (client, in) -> {
          Id id = Id.read(in);
          return find(client, id)
              .thenApply(value -> Response.ofLong(value.orElseThrow(id::missing).asLong()));
        });
    routes.add(
        Op.LONG_REMOVE,
        (client, in) -> {
          Id id = Id.read(in);
          return hasCache(client)
              ? KeyValueOperations.done(
                  run(client, Use.REMOVE, entries -> entries.remove(entries.key(id.key))))
              : Response.now(Response.EMPTY);
        });
    routes.add(
        Op.LONG_ADD,
        (client, in) -> {
          Id id = Id.read(in);
          long added = in.readLong();
          return update(client, id, old -> old + added)
              .thenApply(old -> Response.ofLong(old + added));
        });
    routes.add(
        Op.LONG_SWAP,
        (client, in) -> {
          Id id = Id.read(in);
          long value = in.readLong();
          return update(client, id, old -> value).thenApply(Response::ofLong);
        });
    routes.add(
        Op.LONG_COMPARE_AND_SET,
        (client, in) ->
            compare(client, in, (old, expected) -> Response.ofBoolean(old.equals(expected))));
    routes.add(
        Op.LONG_COMPARE_AND_EXCHANGE,
        (client, in) -> compare(client, in, (old, expected) -> Response.ofLong(old)));
  }

  /**
   * {@code str name, i64 initial, bool more, [i32 reserve, i8 cache mode, i32 backups, str group]}.
   */
  private static CompletableFuture<Response> create(ThinSession client, WireReader in) {
    String name = in.readString();
    DataObject initial = DataObject.ofLong(in.readLong());
    Id id = Id.of(name, in.readBoolean() ? readGroup(in) : null);
    return client
        .define(definitions -> definitions.createStructure(CACHE, traits -> {}))
        .thenCompose(
            made ->
                run(
                    client,
                    Use.WRITE,
                    entries -> {
                      EntryKey key = entries.key(id.key);
                      if (entries.readForWrite(key) == null) {
                        entries.put(key, initial);
                      }
                      return Response.EMPTY;
                    }));
  }

  private static @Nullable String readGroup(WireReader in) {
    in.readInt();
    in.readByte();
    in.readInt();
    return in.readNullableString();
  }

  private static CompletableFuture<Response> compare(
      ThinSession client, WireReader in, BiFunction<Long, Long, Response> answer) {
    Id id = Id.read(in);
    long expected = in.readLong();
    long value = in.readLong();
    return update(client, id, old -> old == expected ? value : old)
        .thenApply(old -> answer.apply(old, expected));
  }

  private static CompletableFuture<Optional<DataObject>> find(ThinSession client, Id id) {
    return hasCache(client)
        ? run(client, Use.READ, entries -> Optional.ofNullable(entries.read(entries.key(id.key))))
        : CompletableFuture.completedFuture(Optional.empty());
  }

  /** Gives the value before. */
  private static CompletableFuture<Long> update(
      ThinSession client, Id id, LongUnaryOperator change) {
    if (!hasCache(client)) {
      throw id.missing();
    }
    return run(
        client,
        Use.READ_AND_WRITE,
        entries -> {
          EntryKey key = entries.key(id.key);
          long old =
              Optional.ofNullable(entries.readForWrite(key)).orElseThrow(id::missing).asLong();
          long value = change.applyAsLong(old);
          if (value != old) {
            entries.put(key, DataObject.ofLong(value));
          }
          return old;
        });
  }

  private static boolean hasCache(ThinSession client) {
    return client.caches().current().find(HEADER.cacheId()) != null;
  }

  private static <T> CompletableFuture<T> run(
      ThinSession client, Use use, Function<Entries, T> work) {
    return client.transactions().run(new CacheRequest<>(HEADER, use, 1, work));
  }
}
