package io.rowlock.query.session;

import io.rowlock.engine.thread.Futures;
import io.rowlock.query.load.LoadError;
import io.rowlock.query.load.ReceivedFile;
import io.rowlock.query.result.Result;
import io.rowlock.query.variable.Variable;
import io.rowlock.sql.ast.Statement;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * One {@code LOAD DATA LOCAL}. It receives the whole file first, so a slow client holds no lock and
 * no thread, and then runs as any other write does. It lives on the session's thread.
 */
final class FileLoad {
  private final Session session;
  private final LocalFiles.Transfer transfer;
  private final ReceivedFile file;
  private final CompletableFuture<ReceivedFile> received = new CompletableFuture<>();

  private FileLoad(Session session, LocalFiles.Transfer transfer) {
    this.session = session;
    this.transfer = transfer;
    this.file = new ReceivedFile(session.database().workSpace(), session.connection().memory());
  }

  static CompletableFuture<Result> run(
      Invocation invocation, Statement statement, String fileName) {
    Session session = invocation.session();
    LocalFiles files = session.localFiles;
    if (files == null || !session.database().globals().settings().isOn(Variable.LOCAL_INFILE)) {
      throw LoadError.DISABLED.error();
    }
    // The client is asked for no file unless the statement has its table and its privileges.
    invocation.describe(statement);
    FileLoad load = new FileLoad(session, files.open(fileName));
    load.readPiece();
    return load.received
        .whenComplete((file, failure) -> load.transfer.close())
        .thenCompose(file -> new StatementStep(invocation, statement, Map.of()).submit(file))
        .whenComplete((result, failure) -> load.file.close());
  }

  private void readPiece() {
    Futures.onOutcome(
        session.unlessCancelled(transfer::read),
        (piece, failure) -> {
          if (failure != null) {
            received.completeExceptionally(failure);
          } else if (piece.length == 0) {
            received.complete(file);
          } else {
            keep(piece);
          }
        });
  }

  private void keep(byte[] piece) {
    Futures.detach(
        CompletableFuture.completedFuture(piece)
            .thenAcceptAsync(file::append, session.database().transactions().workers())
            .handleAsync(
                (done, failure) -> {
                  if (failure != null) {
                    received.completeExceptionally(failure);
                  } else {
                    readPiece();
                  }
                  return true;
                },
                session.connection().home()));
  }
}
