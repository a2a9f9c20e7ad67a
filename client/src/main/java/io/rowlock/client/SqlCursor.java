package io.rowlock.client;

import io.rowlock.protocol.thin.Op;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a statement, fetched a page at a time as they are iterated, once, by one thread. A
 * write gives one row with its count. Close it unless it has been read to its end.
 */
public final class SqlCursor implements Iterable<List<@Nullable Object>>, AutoCloseable {
  private final ServerConnection link;
  private final long id;
  private final List<String> columnNames;
  private final Deque<List<DataObject>> page = new ArrayDeque<>();
  private boolean more;

  SqlCursor(ServerConnection link, WireReader in) {
    this.link = link;
    this.id = in.readLong();
    this.columnNames = List.copyOf(in.readList(WireReader::readString));
    take(in);
  }

  public List<String> columnNames() {
    return columnNames;
  }

  /** The rows that have not been read yet. */
  public List<List<@Nullable Object>> getAll() {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    forEach(rows::add);
    return rows;
  }

  @Override
  public Iterator<List<@Nullable Object>> iterator() {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        while (page.isEmpty() && more) {
          take(
              new PendingReply<>(
                      link.send(
                          new ClientRequest<>(
                              Op.SQL_FIELDS_PAGE,
                              false,
                              (over, out) -> out.writeLong(id),
                              (over, in) -> in)))
                  .await());
        }
        return !page.isEmpty();
      }

      @Override
      public List<@Nullable Object> next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return page.remove().stream().<@Nullable Object>map(JavaValues::decode).toList();
      }
    };
  }

  /** It does not wait for the server, which frees the cursor with the connection at the latest. */
  @Override
  public void close() {
    page.clear();
    if (more) {
      more = false;
      var unused = link.send(ClientRequest.of(Op.CLOSE_RESOURCE, false, out -> out.writeLong(id)));
    }
  }

  private void take(WireReader in) {
    page.addAll(in.readList(rows -> rows.readList(columnNames.size(), WireReader::readObject)));
    more = in.readBoolean();
  }
}
