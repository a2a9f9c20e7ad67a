package io.rowlock.thinclient.operation;

import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.BinaryIds;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.query.layout.CacheTraits;
import io.rowlock.query.layout.EntryKey;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.CacheDefinitions;
import io.rowlock.thinclient.cache.Use;
import io.rowlock.thinclient.dispatch.QueryCursor;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.dispatch.ThinSession;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import io.rowlock.thinclient.transaction.CacheRequest;
import io.rowlock.thinclient.transaction.Entries;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Operations 9010 to 9023. Each set is an unlisted cache whose keys are its members. A request
 * starts with {@code str name, i32 cache id, bool colocated}, as 9010 gave them.
 */
public final class Sets {
  private static final String PREFIX = CacheDefinitions.STRUCTURE_PREFIX + "set$";
  private static final DataObject PRESENT = DataObject.ofBoolean(true);

  /** Which set. */
  private record Id(String name, int cacheId) {
    static Id read(WireReader in) {
      Id id = new Id(in.readString(), in.readInt());
      in.readBoolean();
      return id;
    }

    boolean exists(ThinSession client) {
      Cache cache = client.caches().current().find(cacheId);
      return cache != null && cache.name().startsWith(cacheNameOf(name, ""));
    }

    CacheHeader require(ThinSession client) {
      if (!exists(client)) {
        throw new Refusal(
            Status.NO_SUCH_RESOURCE, "IgniteSet with name '" + name + "' does not exist.");
      }
      return CacheHeader.of(cacheId);
    }
  }

  /** An operation on some members, which says yes or no. */
  @FunctionalInterface
  private interface OnMembers {
    boolean apply(Entries entries, List<EntryKey> members);
  }

  private Sets() {}

  public static void addTo(Routes routes) {
    routes.add(Op.SET_GET_OR_CREATE, Sets::getOrCreate);
    routes.addQuick(Op.SET_EXISTS, (client, in) -> Response.ofBoolean(Id.read(in).exists(client)));
    routes.add(
        Op.SET_DESTROY,
        (client, in) -> {
          Id id = Id.read(in);
          return id.exists(client)
              ? client.define(definitions -> definitions.destroy(id.cacheId))
              : Response.now(Response.EMPTY);
        });
    add(routes, Op.SET_ADD, Op.SET_ADD_ALL, Use.WRITE, Sets::addAll);
    add(
        routes,
        Op.SET_REMOVE,
        Op.SET_REMOVE_ALL,
        Use.REMOVE,
        (entries, members) ->
            members.stream().map(entries::remove).reduce(false, Boolean::logicalOr));
    add(
        routes,
        Op.SET_CONTAINS,
        Op.SET_CONTAINS_ALL,
        Use.READ,
        (entries, members) -> members.stream().allMatch(member -> entries.read(member) != null));
    routes.add(Op.SET_RETAIN_ALL, onMembers(Use.READ_AND_REMOVE, true, Sets::retainAll));
    routes.addQuick(
        Op.SET_SIZE,
        (client, in) -> {
          long size =
              KeyValueOperations.countEntries(client, Id.read(in).require(client).cacheId());
          return out -> out.writeInt((int) Math.min(size, Integer.MAX_VALUE));
        });
    routes.add(
        Op.SET_CLEAR,
        (client, in) ->
            KeyValueOperations.done(
                client.transactions().runner().empty(Id.read(in).require(client), false)));
    routes.add(Op.SET_ITERATE, Sets::iterate);
    routes.add(
        Op.SET_PAGE, (client, in) -> QueryCursor.nextPage(client, in.readLong(), in.readInt()));
  }

  /**
   * {@code str name, bool create, [i8 atomicity, i8 cache mode, i32 backups, str group, bool
   * colocated]}.
   */
  private static CompletableFuture<Response> getOrCreate(ThinSession client, WireReader in) {
    String name = in.readString();
    if (!in.readBoolean()) {
      return Response.now(describe(client, cacheNameOf(name, AtomicLongs.DEFAULT_GROUP)));
    }
    in.readShort();
    in.readInt();
    String cacheName =
        cacheNameOf(
            name, Objects.requireNonNullElse(in.readNullableString(), AtomicLongs.DEFAULT_GROUP));
    boolean colocated = in.readBoolean();
    return client
        .define(
            definitions ->
                definitions.createStructure(cacheName, traits -> traits.setColocated(colocated)))
        .thenApply(made -> describe(client, cacheName));
  }

  private static Response describe(ThinSession client, String cacheName) {
    int cacheId = BinaryIds.ofCache(cacheName);
    Cache cache = client.caches().current().find(cacheId);
    if (cache == null || !cache.name().equals(cacheName)) {
      return Response.ofBoolean(false);
    }
    return out ->
        out.writeBoolean(true)
            .writeBoolean(new CacheTraits(cache.definition().properties()).isColocated())
            .writeInt(cacheId);
  }

  /** The length keeps a name and a group from running into each other. */
  private static String cacheNameOf(String name, String group) {
    return PREFIX + name.length() + "$" + name + "$" + group;
  }

  private static void add(Routes routes, Op ofOne, Op ofMany, Use use, OnMembers operation) {
    routes.add(ofOne, onMembers(use, false, operation));
    routes.add(ofMany, onMembers(use, true, operation));
  }

  private static Routes.Handler onMembers(Use use, boolean many, OnMembers operation) {
    return (client, in) -> {
      Id id = Id.read(in);
      in.readBoolean(); // Keep binary, which the server always does.
      List<DataObject> members = in.readList(many ? in.readInt() : 1, KeyValueOperations::readKey);
      return client
          .transactions()
          .run(
              new CacheRequest<>(
                  id.require(client),
                  use,
                  members.size(),
                  entries ->
                      Response.ofBoolean(
                          operation.apply(
                              entries, KeyValueOperations.keysInLockOrder(entries, members)))));
    };
  }

  private static boolean addAll(Entries entries, List<EntryKey> members) {
    boolean changed = false;
    for (EntryKey member : members) {
      if (entries.readForWrite(member) == null) {
        entries.put(member, PRESENT);
        changed = true;
      }
    }
    return changed;
  }

  private static boolean retainAll(Entries entries, List<EntryKey> members) {
    Set<EntryKey> kept = new TreeSet<>(EntryKey.LOCK_ORDER);
    kept.addAll(members);
    AtomicBoolean changed = new AtomicBoolean();
    entries.forEachKey(
        member -> {
          if (!kept.contains(member) && entries.remove(member)) {
            changed.set(true);
          }
        });
    return changed.get();
  }

  /** The first page, and then the iterator's id only if there is more. */
  private static CompletableFuture<Response> iterate(ThinSession client, WireReader in) {
    Id id = Id.read(in);
    int pageSize = in.readInt();
    return Scan.open(client, id.require(client), Partitions.ALL, false)
        .thenCompose(scan -> QueryCursor.open(client, scan, pageSize))
        .thenApply(
            opened ->
                out -> {
                  opened.page().writeTo(out);
                  if (!opened.page().isLast()) {
                    out.writeLong(opened.id());
                  }
                });
  }
}
