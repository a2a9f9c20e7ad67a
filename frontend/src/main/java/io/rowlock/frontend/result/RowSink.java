package io.rowlock.frontend.result;

import io.rowlock.query.result.Rows;
import java.util.concurrent.CompletableFuture;

/** Where a {@link RowPump} puts rows. It is used on its connection's thread. */
public interface RowSink {
  /** How many more rows it takes. */
  int room();

  /** Encodes a batch. The next is fetched only once the future has completed. */
  CompletableFuture<Void> add(Rows.Batch batch);
}
