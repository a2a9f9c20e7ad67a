package io.rowlock.query.object;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.engine.store.Store;
import io.rowlock.protocol.thin.data.WireReader;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.query.catalog.SystemTrees;
import io.rowlock.sql.error.GeneralError;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * The frontend's own tree of small records, each a format byte and a body. A key starts with a
 * letter that says what it is: {@code t} a type, {@code n} a type's name, {@code s} the state.
 */
public record Metadata(Store store) {
  private static final TreeId TREE = new TreeId(SystemTrees.FIRST_FRONTEND_ID + 64);
  private static final byte FORMAT = 1;

  /** Commits a record. It is durable before any commit that is submitted after this returns. */
  public CompletableFuture<Long> put(byte[] key, Consumer<WireWriter> body) {
    WireWriter out = new WireWriter().writeByte(FORMAT);
    body.accept(out);
    return store.commit(List.of(new Change.Put(TREE, key, out.toBytes())));
  }

  /** Hands over the body of each record of a kind. */
  public void forEach(char kind, Consumer<WireReader> action) {
    try (Snapshot snapshot = store.snapshot()) {
      Cursor rows =
          snapshot.scan(TREE, KeyRange.prefixed(new byte[] {(byte) kind}), Direction.ASCENDING);
      while (rows.next()) {
        WireReader in = new WireReader(rows.row().value());
        int format = in.readByte();
        if (format != FORMAT) {
          throw GeneralError.INTERNAL.error("unknown format " + format + " of thin metadata");
        }
        action.accept(in);
      }
    }
  }
}
