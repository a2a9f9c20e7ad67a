package io.rowlock.thinclient.operation;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.CommitFollower;
import io.rowlock.engine.store.Store;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.catalog.Catalog;
import io.rowlock.query.catalog.CatalogStore;
import io.rowlock.query.catalog.SystemTrees;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.Entry;
import io.rowlock.query.layout.Layout;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.Use;
import io.rowlock.thinclient.dispatch.Resources;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.dispatch.ThinSession;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.reply.Response;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A continuous query: operation 2006, and its notifications 2007. It hears every commit to the
 * cache's table, through any protocol, once that is durable.
 *
 * <pre>
 * request        cache header, i32 buffer size, i64 interval, bool include expired, obj filter
 * notification   n × (obj key, obj old value, obj new value, i8 event)
 * </pre>
 *
 * The store's feed only queues changes; the connection's thread makes and sends the events.
 */
public final class ContinuousQuery implements Resources.Resource {
  /** A listener that is this far behind when another commit comes loses its connection. */
  private static final long MAX_BACKLOG_BYTES = 32L << 20;

  private static final int CHANGE_OVERHEAD_BYTES = 100;

  /** The size of one notification, after which the thread turns to other work. */
  private static final int BATCH_BYTES = 128 << 10;

  private static final int CREATED = 0;
  private static final int UPDATED = 1;
  private static final int REMOVED = 2;
  private static final int EXPIRED = 3;

  /** One commit's changes that have yet to be sent. */
  private record Heard(Cache cache, Iterator<RowChange> changes, long atMillis) {}

  private record Event(DataObject key, DataObject before, DataObject after, int kind) {}

  private final ThinSession client;
  private final Store store;
  private final long tableId;
  private final boolean includesExpired;
  private final Queue<Heard> backlog = new ConcurrentLinkedQueue<>();
  private final AtomicLong backlogBytes = new AtomicLong();
  private final AtomicBoolean sendScheduled = new AtomicBoolean();

  /** The backlog, for as long as the client does not read. */
  private final Reservation unread;

  private volatile boolean gone;
  private volatile boolean closed;
  private long id;

  /** Guarded by this, since the feed tells of changes of the table's definition. */
  private Runnable stopRows = () -> {};

  private Runnable stopCatalog = () -> {};
  private @Nullable TableDefinition followed;

  /** The commit up to which {@link #followed} shows the changes of the catalog. */
  private long followedAt;

  private ContinuousQuery(ThinSession client, long tableId, boolean includesExpired) {
    this.client = client;
    this.unread = client.memory().open(MemoryUse.BACKLOG);
    this.store = client.caches().database().transactions().store();
    this.tableId = tableId;
    this.includesExpired = includesExpired;
  }

  public static void addTo(Routes routes) {
    routes.addQuick(
        Op.CONTINUOUS_QUERY,
        (client, in) -> {
          int cacheId = CacheHeader.read(in).cacheId();
          int bufferSize = in.readInt();
          long interval = in.readLong();
          boolean includesExpired = in.readBoolean();
          if (!in.readObject().isNull()) {
            throw Refusal.ofUserCode("Remote filters");
          }
          if (bufferSize <= 0 || interval < 0 || !client.agreement().version().hasResponseFlags()) {
            throw Refusal.failed(
                "A continuous query needs protocol 1.4, a positive buffer size and an interval that is not negative");
          }
          ContinuousQuery listener =
              new ContinuousQuery(
                  client, client.open(cacheId, Use.READ).definition().id(), includesExpired);
          listener.id = client.resources().add(listener);
          listener.start();
          return Response.ofLong(listener.id);
        });
  }

  private synchronized void start() {
    stopCatalog = follow(SystemTrees.CATALOG, store.lastCommit(), this::hearCatalog);
    Catalog catalog = client.caches().current().catalog();
    followedAt = catalog.version();
    followTable(catalog.table(tableId), store.lastCommit());
  }

  /**
   * The newest catalog may be ahead of the rows that come next, so this goes by the commit's own.
   */
  private synchronized void hearCatalog(long commit, List<RowChange> changes) {
    TableDefinition old = followed;
    if (closed || old == null || commit <= followedAt) {
      return;
    }
    TableDefinition table = CatalogStore.tableAfter(old, changes);
    if (!old.equals(table)) {
      followTable(table, commit);
    }
  }

  private synchronized void followTable(@Nullable TableDefinition table, long afterCommit) {
    stopRows.run();
    followed = table;
    if (table == null) {
      gone = true;
      scheduleSend();
    } else {
      Cache cache = client.caches().current().of(table);
      stopRows = follow(table.tree(), afterCommit, (commit, changes) -> hear(cache, changes));
    }
  }

  private Runnable follow(TreeId tree, long afterCommit, BiConsumer<Long, List<RowChange>> action) {
    return store.follow(
        tree,
        afterCommit,
        new CommitFollower() {
          @Override
          public void committed(long commit, List<RowChange> changes) {
            action.accept(commit, changes);
          }

          @Override
          public void missed() {
            giveUp("a continuous query has missed commits");
          }
        });
  }

  private void hear(Cache cache, List<RowChange> changes) {
    long bytes = changes.stream().mapToLong(ContinuousQuery::sizeOf).sum();
    if (backlogBytes.getAndAdd(bytes) > MAX_BACKLOG_BYTES) {
      giveUp("a continuous query is more than " + MAX_BACKLOG_BYTES + " bytes behind");
    } else {
      backlog.add(new Heard(cache, changes.iterator(), client.caches().nowMillis()));
      scheduleSend();
    }
  }

  /** Clients pass over a failed notification, but tell their application of a lost connection. */
  private void giveUp(String why) {
    close();
    client.home().execute(() -> client.responses().drop(why));
  }

  private void scheduleSend() {
    if (sendScheduled.compareAndSet(false, true)) {
      client
          .home()
          .execute(
              () -> {
                sendScheduled.set(false);
                resume();
              });
    }
  }

  @Override
  public void resume() {
    boolean writable = client.responses().isWritable();
    if (!unread.tryResize(closed || writable ? 0 : backlogBytes.get())) {
      giveUp("a continuous query is behind, and there is no memory for its events");
    }
    if (closed || !writable) {
      return;
    }
    try {
      List<Event> events = takeBatch();
      if (!events.isEmpty()) {
        client
            .responses()
            .push(
                id,
                Op.CONTINUOUS_EVENTS,
                out ->
                    out.writeList(
                        events,
                        (to, event) ->
                            to.writeObject(event.key)
                                .writeObject(event.before)
                                .writeObject(event.after)
                                .writeByte(event.kind)));
      }
      if (!backlog.isEmpty()) {
        scheduleSend();
      } else if (gone) {
        throw new Refusal(
            Status.NO_SUCH_CACHE, "The cache of the continuous query has been destroyed");
      }
    } catch (RuntimeException failure) {
      client.responses().pushFailure(id, Op.CONTINUOUS_EVENTS, Refusal.of(failure));
      close();
    }
  }

  /** Its id stays good for the client to close. */
  @Override
  public synchronized void close() {
    closed = true;
    stopCatalog.run();
    stopRows.run();
    backlog.clear();
    scheduleSend(); // On the connection's thread, that stops the counting of the backlog.
  }

  private List<Event> takeBatch() {
    List<Event> events = new ArrayList<>();
    long bytes = 0;
    for (Heard heard = backlog.peek();
        heard != null && bytes < BATCH_BYTES;
        heard = backlog.peek()) {
      Use.READ.require(client.principal(), heard.cache.definition().name());
      while (heard.changes.hasNext() && bytes < BATCH_BYTES) {
        RowChange change = heard.changes.next();
        bytes += sizeOf(change);
        addEvents(heard, change, events);
      }
      if (!heard.changes.hasNext()) {
        backlog.poll();
      }
    }
    backlogBytes.addAndGet(-bytes);
    return events;
  }

  /** Whoever deletes or overwrites an entry that is past its deadline has found it expired. */
  private void addEvents(Heard heard, RowChange change, List<Event> events) {
    Layout layout = heard.cache.layout();
    byte[] oldRow = change.before();
    byte[] newRow = change.after();
    DataObject key = layout.keyOf(requireNonNull(newRow != null ? newRow : oldRow));
    Entry before = oldRow == null ? null : layout.entryOf(oldRow);
    if (before != null && !before.isLiveAt(heard.atMillis)) {
      if (includesExpired) {
        events.add(new Event(key, before.value(), DataObject.NULL, EXPIRED));
      }
      before = null;
    }
    if (newRow != null) {
      events.add(
          new Event(
              key,
              before == null ? DataObject.NULL : before.value(),
              layout.entryOf(newRow).value(),
              before == null ? CREATED : UPDATED));
    } else if (before != null) {
      events.add(new Event(key, before.value(), DataObject.NULL, REMOVED));
    }
  }

  private static long sizeOf(RowChange change) {
    byte[] before = change.before();
    byte[] after = change.after();
    return (long) CHANGE_OVERHEAD_BYTES
        + (before == null ? 0 : before.length)
        + (after == null ? 0 : after.length);
  }
}
