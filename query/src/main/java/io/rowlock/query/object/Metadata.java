package io.rowlock.query.object;

import io.rowlock.engine.row.Cursor;
import io.rowlock.engine.row.Direction;
import io.rowlock.engine.row.KeyRange;
import io.rowlock.engine.row.RowChange;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.CommitFollower;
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

  /** Commits a record. */
  public CompletableFuture<Long> put(byte[] key, Consumer<WireWriter> body) {
    WireWriter out = new WireWriter().writeByte(FORMAT);
    body.accept(out);
    return store.commitLog().submit(List.of(new Change.Put(TREE, key, out.toBytes())));
  }

  /**
   * Hands over the body of each record of a kind: at once for those that are stored, and then for
   * each that is committed. A record may come more than once.
   */
  public void follow(char kind, Consumer<WireReader> action) {
    Follower follower = new Follower(store, (byte) kind, action);
    store.follow(TREE, store.lastCommit(), follower);
    follower.readAll();
  }

  private record Follower(Store store, byte kind, Consumer<WireReader> action)
      implements CommitFollower {
    @Override
    public synchronized void committed(long commit, List<RowChange> changes) {
      for (RowChange change : changes) {
        byte[] value = change.after();
        if (change.key()[0] == kind && value != null) {
          read(value);
        }
      }
    }

    @Override
    public void missed() {
      readAll();
    }

    synchronized void readAll() {
      try (Snapshot snapshot = store.snapshot()) {
        Cursor rows =
            snapshot.scan(TREE, KeyRange.prefixed(new byte[] {kind}), Direction.ASCENDING);
        while (rows.next()) {
          read(rows.row().value());
        }
      }
    }

    private void read(byte[] value) {
      WireReader in = new WireReader(value);
      int format = in.readByte();
      if (format != FORMAT) {
        throw GeneralError.INTERNAL.error("unknown format " + format + " of thin metadata");
      }
      action.accept(in);
    }
  }
}
