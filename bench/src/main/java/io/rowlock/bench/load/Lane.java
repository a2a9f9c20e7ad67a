package io.rowlock.bench.load;

import io.rowlock.bench.client.BenchClient;
import java.io.IOException;
import java.sql.SQLException;

/** One connection's part in a workload. */
interface Lane extends AutoCloseable {
  /** Does some operations, and says how many. */
  int step() throws Exception;

  /** Checks what this lane did, through another connection, once all lanes have stopped. */
  void verify(BenchClient auditor) throws Exception;

  @Override
  void close() throws IOException, SQLException;
}
