package io.rowlock.client;

import io.rowlock.protocol.thin.Op;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A transaction on one connection. Only its owner touches it. */
final class RemoteTransaction implements ClientTransaction {
  private final ServerConnection link;
  private final int id;
  private final Thread owner = Thread.currentThread();
  private final Runnable unbind;
  private CompletableFuture<?> underWay = CompletableFuture.completedFuture(true);
  private boolean ended;

  RemoteTransaction(ServerConnection link, int id, Runnable unbind) {
    this.link = link;
    this.id = id;
    this.unbind = unbind;
  }

  int id() {
    return id;
  }

  <T extends @Nullable Object> CompletableFuture<T> send(ClientRequest<T> request) {
    CompletableFuture<T> answer = link.send(request);
    underWay = CompletableFuture.allOf(underWay, answer);
    return answer;
  }

  @Override
  public void commit() {
    requireOpen();
    // Ignite may run a transaction's requests in any order, its commit too.
    underWay.handle((done, failure) -> true).join();
    if (link.isLost()) {
      rollback();
      throw new ClientConnectionException(
          "The connection was lost before the commit, so the transaction is rolled back", null);
    }
    try {
      end(true).await();
    } catch (ClientException failure) {
      throw failure.status() == 0 ? new CommitOutcomeUnknownException(failure) : failure;
    }
  }

  @Override
  public void rollback() {
    requireOpen();
    try {
      end(false).await();
    } catch (ClientConnectionException lost) {
      // The server rolls back the transactions of a lost connection.
    }
  }

  @Override
  public void close() {
    requireOwner();
    if (!ended) {
      rollback();
    }
  }

  private PendingReply<@Nullable Void> end(boolean commit) {
    ended = true;
    unbind.run();
    return new PendingReply<@Nullable Void>(
        link.send(
            ClientRequest.of(
                Op.END_TRANSACTION, false, out -> out.writeInt(id).writeBoolean(commit))));
  }

  private void requireOpen() {
    requireOwner();
    if (ended) {
      throw new IllegalStateException("The transaction has ended");
    }
  }

  private void requireOwner() {
    if (!Thread.currentThread().equals(owner)) {
      throw new IllegalStateException("The transaction belongs to the thread " + owner.getName());
    }
  }
}
