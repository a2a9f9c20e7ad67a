package io.rowlock.thinclient.operation;

import io.rowlock.engine.memory.MemoryUse;
import io.rowlock.engine.memory.Reservation;
import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.thread.Workers;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.engine.tx.Step;
import io.rowlock.engine.tx.View;
import io.rowlock.protocol.thin.CacheHeader;
import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.thinclient.cache.Cache;
import io.rowlock.thinclient.cache.Directory;
import io.rowlock.thinclient.cache.Use;
import io.rowlock.thinclient.dispatch.QueryCursor;
import io.rowlock.thinclient.dispatch.ResultPage;
import io.rowlock.thinclient.dispatch.Routes;
import io.rowlock.thinclient.dispatch.ThinSession;
import io.rowlock.thinclient.reply.Refusal;
import io.rowlock.thinclient.transaction.ThinTransaction;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Operations 2000 and 2001. A scan shows the entries as they were when it began, under its
 * transaction's writes, and locks nothing. Its pages are read on a worker.
 *
 * <pre>
 * cache header, obj filter, [i8 platform], i32 page size, i32 partition, bool local
 * </pre>
 */
public final class Scan implements QueryCursor.Source {
  private record Start(Cache cache, View view) {}

  private final ThinSession client;
  private final @Nullable ThinTransaction transaction;
  private final Cache cache;
  private final View view;
  private final Cursor rows;
  private final int partition;
  private final boolean withValues;

  /** The next entry, once a full page has looked ahead to see that it is not the last. */
  private KeyValueOperations.@Nullable Pair ahead;

  /** For a large entry, from before it is read until a page has it. */
  private final Reservation entryMemory;

  private boolean filling;
  private volatile boolean closed;

  private Scan(
      ThinSession client,
      @Nullable ThinTransaction transaction,
      Start start,
      int partition,
      boolean withValues) {
    this.client = client;
    this.transaction = transaction;
    this.cache = start.cache;
    this.view = start.view;
    this.rows = view.scan(cache.table().tree(), KeyRange.ALL, Direction.ASCENDING);
    this.partition = partition;
    this.withValues = withValues;
    this.entryMemory = client.memory().open(MemoryUse.RESULT);
  }

  public static void addTo(Routes routes) {
    routes.add(
        Op.SCAN,
        (client, in) -> {
          CacheHeader header = CacheHeader.read(in);
          if (!in.readObject().isNull()) {
            throw Refusal.ofUserCode("Scan filters");
          }
          int pageSize = in.readInt();
          return open(client, header, in.readInt(), true)
              .thenCompose(scan -> QueryCursor.openAndReply(client, scan, pageSize));
        });
    routes.add(Op.SCAN_PAGE, QueryCursor::nextPage);
  }

  /**
   * @param withValues false if a row is to be just the key
   */
  static CompletableFuture<Scan> open(
      ThinSession client, CacheHeader header, int partition, boolean withValues) {
    client.resources().requireRoom();
    int partitions = Partitions.countOf(client.open(header.cacheId(), Use.READ));
    if (partition < Partitions.ALL || partition >= partitions) {
      throw Refusal.failed("Invalid partition number %d: the cache has %d", partition, partitions);
    }
    Step<Start> step = attempt -> start(client, header.cacheId(), attempt);
    ThinTransaction transaction = client.transactions().of(header);
    return (transaction == null
            ? client.transactions().runner().alone(step)
            : transaction.runQuery(step, start -> start.view.close()))
        .thenApply(start -> new Scan(client, transaction, start, partition, withValues));
  }

  private static Start start(ThinSession client, int cacheId, Attempt attempt) {
    View view = attempt.newest();
    try {
      Directory directory = client.caches().at(view.snapshot());
      if (directory == null) {
        throw attempt.restart();
      }
      return new Start(
          client.caches().open(directory, cacheId, client.principal(), Use.READ), view);
    } catch (RuntimeException failure) {
      view.close();
      throw failure;
    }
  }

  @Override
  public CompletableFuture<ResultPage> fill(ResultPage page) {
    filling = true;
    CompletableFuture<ResultPage> reading =
        CompletableFuture.supplyAsync(
                () -> read(page), client.caches().database().transactions().workers())
            .whenCompleteAsync(
                (filled, failure) -> {
                  filling = false;
                  if (closed) {
                    close();
                  }
                },
                client.home());
    return transaction == null ? reading : transaction.fetching(reading);
  }

  @Override
  public void close() {
    closed = true;
    if (!filling) {
      view.close();
      entryMemory.close();
    }
  }

  private ResultPage read(ResultPage page) {
    long now = client.caches().nowMillis();
    KeyValueOperations.Pair entry = ahead != null ? ahead : next(now);
    for (; entry != null && page.room() > 0; entry = next(now)) {
      page.addCell(entry.key());
      if (withValues) {
        page.addCell(entry.value());
      }
      page.endRow();
    }
    ahead = entry;
    if (entry == null) {
      page.markLast();
    }
    return page;
  }

  /** Null at the end. */
  private KeyValueOperations.@Nullable Pair next(long now) {
    while (rows.next()) {
      Workers.yieldIfDue();
      if (closed) {
        throw Refusal.failed("The cursor has been closed");
      }
      entryMemory.resize(rows.largeValueBytes());
      StoredRow row = rows.row();
      DataObject key = cache.layout().keyOf(row.value());
      DataObject value =
          partition == Partitions.ALL
                  || partition == Partitions.of(key, cache, client.caches().types())
              ? cache.valueIn(row, now)
              : null;
      if (value != null) {
        return new KeyValueOperations.Pair(key, value);
      }
    }
    return null;
  }
}
