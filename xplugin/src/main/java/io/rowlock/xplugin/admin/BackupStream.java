package io.rowlock.xplugin.admin;

import io.rowlock.engine.backup.BackupWriter;
import io.rowlock.engine.store.Snapshot;
import io.rowlock.frontend.connection.Offload;
import io.rowlock.frontend.connection.OutputBuffer;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.GrantTarget;
import io.rowlock.query.plan.ResultColumn;
import io.rowlock.query.result.Rows;
import io.rowlock.query.session.Database;
import io.rowlock.query.session.Session;
import io.rowlock.sql.value.SqlType;
import io.rowlock.sql.value.Value;
import io.rowlock.xplugin.reply.Columns;
import io.rowlock.xplugin.reply.ResultStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The command {@code backup}: one result set, whose rows are the pieces of a backup file. Workers
 * read the snapshot only as fast as the client takes them. The server writes no file. It belongs to
 * the connection's event loop.
 */
final class BackupStream {
  private static final List<ResultColumn> COLUMNS =
      List.of(ResultColumn.of("bytes", SqlType.LONGBLOB));

  private final Session session;
  private final Snapshot snapshot;

  /** Null until a worker has made the first pieces. */
  private @Nullable Rows pieces;

  private boolean cancelled;

  /** Takes the snapshot, which {@link #send} closes. */
  BackupStream(Session session) {
    // A backup holds every row, and the hashes of the passwords.
    session.principal().require(Privilege.SUPER, GrantTarget.SERVER);
    session.principal().require(Privilege.SELECT, GrantTarget.SERVER);
    this.session = session;
    this.snapshot = session.database().store().snapshot();
  }

  /** Writes the result set. */
  CompletableFuture<Void> send(OutputBuffer output, Offload offload, boolean compact) {
    CompletableFuture<Rows> opened =
        CompletableFuture.supplyAsync(
            this::firstPieces, session.database().transactions().workers());
    return offload
        .await(opened)
        .thenCompose(
            rows -> {
              pieces = rows;
              if (cancelled) {
                cancel();
              }
              return new ResultStream(output, offload, List.of(rows), compact, Columns.PLAIN)
                  .send(Long.MAX_VALUE);
            })
        .whenComplete(
            (finished, failure) -> {
              snapshot.close();
              if (!opened.isCompletedExceptionally()) {
                opened.join().close();
              }
            })
        .thenApply(finished -> null);
  }

  /** Fails the next fetch. The snapshot is let go even if the client never reads on. */
  void cancel() {
    cancelled = true;
    if (pieces != null) {
      pieces.close();
      if (!pieces.isFetching()) {
        snapshot.close();
      }
    }
  }

  private Rows firstPieces() {
    Database database = session.database();
    BackupWriter writer =
        new BackupWriter(snapshot, database.store().id(), database.clock().instant());
    return session.rowsOf(
        COLUMNS,
        () -> {
          byte[] piece = writer.next();
          return piece == null ? null : new Value[] {Value.of(piece)};
        });
  }
}
