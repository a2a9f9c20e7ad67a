package io.rowlock.thinclient.operation;

import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.query.layout.EntryKey;
import io.rowlock.thinclient.cache.Use;
import io.rowlock.thinclient.dispatch.Resources;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.dispatch.ThinSession;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.RequestQueue;
import io.rowlock.thinclient.reply.Response;
import io.rowlock.thinclient.transaction.CacheRequest;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * The data streamer: operations 8000 and 8001. It buffers nothing. Each batch is one transaction,
 * durable before its answer, and a streamer's batches are applied in the order sent.
 *
 * <pre>
 * start   i32 cache id, i8 flags, two i32 buffer sizes, obj receiver, n × (key, value)
 * add     i64 id, i8 flags, n × (key, value)
 * </pre>
 */
public final class Streamer implements Resources.Resource {
  private static final int OVERWRITE = 1;
  private static final int CLOSE = 16;

  private final ThinSession client;
  private final int cacheId;
  private final boolean overwrites;
  private final RequestQueue batches = new RequestQueue();

  private Streamer(ThinSession client, int cacheId, boolean overwrites) {
    this.client = client;
    this.cacheId = cacheId;
    this.overwrites = overwrites;
  }

  public static void addTo(Routes routes) {
    routes.add(
        Op.START_STREAMER,
        (client, in) -> {
          int cacheId = in.readInt();
          int flags = in.readByte();
          in.readList(2, WireReader::readInt);
          if (!in.readObject().isNull()) {
            throw Refusal.ofUserCode("Stream receivers");
          }
          List<KeyValueOperations.Pair> pairs = readPairs(in);
          boolean closes = (flags & CLOSE) != 0;
          if (!closes) {
            client.resources().requireRoom();
          }
          Streamer streamer = new Streamer(client, cacheId, (flags & OVERWRITE) != 0);
          return streamer
              .apply(pairs)
              .thenApply(done -> Response.ofLong(closes ? 0 : client.resources().add(streamer)));
        });
    routes.add(
        Op.STREAM_ENTRIES,
        (client, in) -> {
          long id = in.readLong();
          int flags = in.readByte();
          List<KeyValueOperations.Pair> pairs = readPairs(in);
          CompletableFuture<Response> applied =
              client.resources().require(id, Streamer.class).apply(pairs);
          if ((flags & CLOSE) != 0) {
            client.resources().close(id);
          }
          return applied;
        });
  }

  /** The batches that have been sent go on. */
  @Override
  public void close() {}

  private CompletableFuture<Response> apply(List<KeyValueOperations.Pair> pairs) {
    Use use =
        pairs.stream().anyMatch(pair -> pair.value().isNull()) ? Use.WRITE_AND_REMOVE : Use.WRITE;
    return batches.add(
        () ->
            client
                .transactions()
                .run(
                    new CacheRequest<>(
                        CacheHeader.of(cacheId),
                        use,
                        pairs.size(),
                        entries -> {
                          for (Map.Entry<EntryKey, DataObject> pair :
                              KeyValueOperations.inLockOrder(entries, pairs)) {
                            if (pair.getValue().isNull()) {
                              entries.remove(pair.getKey());
                            } else if (overwrites || entries.readForWrite(pair.getKey()) == null) {
                              entries.put(pair.getKey(), pair.getValue());
                            }
                          }
                          return Response.EMPTY;
                        })));
  }

  private static List<KeyValueOperations.Pair> readPairs(WireReader in) {
    return in.readList(
        each -> new KeyValueOperations.Pair(KeyValueOperations.readKey(each), each.readObject()));
  }
}
