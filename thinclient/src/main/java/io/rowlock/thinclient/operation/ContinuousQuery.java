package io.rowlock.thinclient.operation;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.tx.TransactionManager;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.Status;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.query.catalog.SystemTrees;
import io.rowlock.query.catalog.TableDefinition;
import io.rowlock.query.layout.Entry;
import io.rowlock.query.layout.Layout;
import io.rowlock.query.memory.Backlog;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.Directory;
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
import org.jspecify.annotations.Nullable;

/**
 * A continuous query: operation 2006, and its notifications 2007. It hears every commit to the
 * cache's table, through either protocol, once that is durable.
 *
 * <pre>
 * request        cache header, i32 buffer size, i64 interval, bool include expired, obj filter
 * notification   n × (obj key, obj old value, obj new value, i8 event)
 * </pre>
 *
 * The committer only queues changes; the connection's thread makes and sends the events.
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
  private final TransactionManager commits;
  private final long tableId;
  private final boolean includesExpired;
  private final Queue<Heard> backlog = new ConcurrentLinkedQueue<>();
  private final AtomicLong backlogBytes = new AtomicLong();
  private final AtomicBoolean sendScheduled = new AtomicBoolean();

  /** The backlog, for as long as the client does not read. */
  private final Backlog unread;

  private volatile boolean gone;
  private volatile boolean closed;
  private long id;

  /** Guarded by this, since the committer follows changes of the table's definition. */
  private Runnable stopRows = () -> {};

  private Runnable stopCatalog = () -> {};
  private @Nullable TableDefinition followed;

  private ContinuousQuery(ThinSession client, long tableId, boolean includesExpired) {
    this.client = client;
    this.unread = new Backlog(client.memory());
    this.commits = client.caches().database().transactions();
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
    stopCatalog = commits.observe(SystemTrees.CATALOG, changes -> follow());
    follow();
  }

  /**
   * DDL still holds the table's lock when this hears of it, so no write to a new tree is missed.
   */
  private synchronized void follow() {
    Directory directory = client.caches().current();
    TableDefinition table = directory.catalog().table(tableId);
    if (closed
        || (table != null
            && followed != null
            && table.version() == followed.version()
            && table.tree().equals(followed.tree()))) {
      return;
    }
    stopRows.run();
    followed = table;
    if (table == null) {
      gone = true;
      scheduleSend();
    } else {
      Cache cache = directory.of(table);
      stopRows = commits.observe(table.tree(), changes -> hear(cache, changes));
    }
  }

  private void hear(Cache cache, List<RowChange> changes) {
    long bytes = changes.stream().mapToLong(ContinuousQuery::sizeOf).sum();
    if (backlogBytes.getAndAdd(bytes) > MAX_BACKLOG_BYTES) {
      close();
      // Clients pass over a failed notification, but tell their application of a lost connection.
      client
          .home()
          .execute(
              () ->
                  client
                      .responses()
                      .drop(
                          "a continuous query is more than "
                              + MAX_BACKLOG_BYTES
                              + " bytes behind"));
    } else {
      backlog.add(new Heard(cache, changes.iterator(), client.caches().nowMillis()));
      scheduleSend();
    }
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
    var unused = unread.set(closed || writable ? 0 : backlogBytes.get());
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
