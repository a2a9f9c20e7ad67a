package io.rowlock.thinclient.dispatch;

import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.query.prepared.Cursors;
import io.rowlock.thinclient.reply.RequestQueue;
import io.rowlock.thinclient.reply.Response;
import java.util.concurrent.CompletableFuture;

/** A query whose rows a client reads a page at a time. For its connection's thread. */
public final class QueryCursor implements Resources.Resource {
  /** Where the rows come from. */
  public interface Source {
    /** Adds rows until the page is full or the last. One call at a time. */
    CompletableFuture<ResultPage> fill(ResultPage page);

    /** May be called during a {@link #fill}, and more than once. */
    void close();

    /** The heap that its statement and arguments take. */
    default long statementBytes() {
      return 0;
    }
  }

  /** The first page of a query, and the id by which to ask for more. */
  public record Opened(long id, ResultPage page) {}

  private final Source source;
  private final int pageSize;
  private final RequestQueue fetches = new RequestQueue();

  private QueryCursor(Source source, int pageSize) {
    this.source = source;
    this.pageSize = pageSize;
  }

  /** Takes over the source, and keeps it as a resource only if one page does not empty it. */
  public static CompletableFuture<Opened> open(ThinSession client, Source source, int pageSize) {
    return CompletableFuture.completedFuture(source)
        .thenCompose(rows -> fill(client, rows, pageSize))
        .whenComplete(
            (page, failure) -> {
              if (failure != null || page.isLast()) {
                source.close();
              }
            })
        .thenApply(
            page ->
                new Opened(
                    page.isLast()
                        ? client.resources().nextId()
                        : client.resources().add(new QueryCursor(source, pageSize)),
                    page));
  }

  /** As {@link #open}, with the usual reply: {@code i64 cursor} and the page. */
  public static CompletableFuture<Response> openAndReply(
      ThinSession client, Source source, int pageSize) {
    return open(client, source, pageSize)
        .thenApply(opened -> out -> opened.page.writeTo(out.writeLong(opened.id)));
  }

  /** Serves a request for the next page, whose body is the cursor's id. */
  public static CompletableFuture<Response> nextPage(ThinSession client, WireReader in) {
    long id = in.readLong();
    return nextPage(client, id, client.resources().require(id, QueryCursor.class).pageSize);
  }

  /** The last page, or a failure, frees the cursor. */
  public static CompletableFuture<Response> nextPage(ThinSession client, long id, int pageSize) {
    Resources resources = client.resources();
    return resources
        .require(id, QueryCursor.class)
        .fetches
        .add(
            () ->
                fill(client, resources.require(id, QueryCursor.class).source, pageSize)
                    .whenComplete(
                        (page, failure) -> {
                          if (failure != null || page.isLast()) {
                            resources.close(id);
                          }
                        })
                    .thenApply(page -> page));
  }

  @Override
  public void close() {
    source.close();
  }

  @Override
  public long keptBytes() {
    return Cursors.CURSOR_BYTES + source.statementBytes();
  }

  private static CompletableFuture<ResultPage> fill(
      ThinSession client, Source source, int pageSize) {
    ResultPage page = new ResultPage(pageSize, client.memory());
    return CompletableFuture.completedFuture(page)
        .thenCompose(source::fill)
        .whenComplete((same, failure) -> page.releaseMemory());
  }
}
