package io.rowlock.thinclient.cache;

import io.rowlock.query.object.Metadata;
import io.rowlock.thinclient.reply.Refusal;
import java.util.concurrent.CompletableFuture;

/** Whether thin clients may read and write. It survives a restart. Thread-safe. */
public final class ClusterState {
  /** The states, by their codes on the wire, which are also how they are stored. */
  public static final int INACTIVE = 0;

  public static final int ACTIVE = 1;
  public static final int READ_ONLY = 2;

  private static final char KEY = 's';

  private final Metadata metadata;
  private volatile int code = ACTIVE;

  public ClusterState(Metadata metadata) {
    this.metadata = metadata;
    metadata.follow(KEY, in -> code = in.readByte());
  }

  public int code() {
    return code;
  }

  /** Takes effect, and completes on any thread, once it is durable. */
  public CompletableFuture<Void> change(int newCode) {
    if (newCode < INACTIVE || newCode > READ_ONLY) {
      throw Refusal.failed("Unknown cluster state %d", newCode);
    }
    return metadata
        .put(new byte[] {(byte) KEY}, out -> out.writeByte(newCode))
        .thenCompose(metadata.store()::whenCommitted);
  }

  public void require(boolean writes) {
    int now = code;
    if (now == INACTIVE) {
      throw Refusal.failed("Can not perform the operation because the cluster is inactive");
    }
    if (now == READ_ONLY && writes) {
      throw Refusal.failed("Failed to perform cache operation (cluster is in read-only mode)");
    }
  }
}
