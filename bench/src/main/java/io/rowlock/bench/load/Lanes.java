package io.rowlock.bench.load;

import io.rowlock.bench.client.BenchClient;
import io.rowlock.bench.client.Pipeline;
import io.rowlock.bench.client.QueueClient;
import io.rowlock.bench.system.Contender;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.sql.SQLException;
import java.util.SplittableRandom;

/** What each workload does on one connection. */
final class Lanes {
  private static final int HOT_ROWS = 8;

  private final LoadOptions options;
  private final int number;
  private final SplittableRandom random;
  private int lastId = -1;
  private long lastStamp;

  private Lanes(LoadOptions options, int number) {
    this.options = options;
    this.number = number;
    this.random = new SplittableRandom(number);
  }

  static Lane open(
      Contender contender,
      InetSocketAddress address,
      Workload workload,
      LoadOptions options,
      int number)
      throws Exception {
    Lanes lanes = new Lanes(options, number);
    return options.pipeline() > 0
        ? lanes.pipelined(contender.pipeline(address), workload)
        : lanes.plain(contender.connect(address), workload);
  }

  private Lane plain(BenchClient client, Workload workload) {
    return new Lane() {
      @Override
      public int step() throws Exception {
        switch (workload) {
          case READ -> client.read(random.nextInt(options.rows()));
          case WRITE -> client.write(nextOwnRow(), ++lastStamp);
          case TRANSFER -> transfer(client, options.rows());
          case HOT -> transfer(client, HOT_ROWS);
          case QUEUE, QUEUE_PINNED -> cycle((QueueClient) client);
        }
        return 1;
      }

      @Override
      public void verify(BenchClient auditor) throws Exception {
        verifyLastWrite(auditor);
      }

      @Override
      public void close() throws SQLException {
        client.close();
      }
    };
  }

  private Lane pipelined(Pipeline pipeline, Workload workload) {
    return new Lane() {
      @Override
      public int step() throws IOException {
        for (int i = 0; i < options.pipeline(); i++) {
          if (workload == Workload.READ) {
            pipeline.sendRead(random.nextInt(options.rows()));
          } else {
            // One stamp for all, since a thin server may run them in any order.
            pipeline.sendWrite(nextOwnRow(), i == 0 ? ++lastStamp : lastStamp);
          }
        }
        pipeline.receive(options.pipeline());
        return options.pipeline();
      }

      @Override
      public void verify(BenchClient auditor) throws Exception {
        verifyLastWrite(auditor);
      }

      @Override
      public void close() throws IOException {
        pipeline.close();
      }
    };
  }

  /** Each lane writes its own share of the rows, so that it knows what they should hold. */
  private int nextOwnRow() {
    lastId =
        random.nextInt(options.rows() / options.connections()) * options.connections() + number;
    return lastId;
  }

  private void transfer(BenchClient client, int among) throws Exception {
    int one = random.nextInt(among);
    int other = (one + 1 + random.nextInt(among - 1)) % among;
    client.transfer(Math.min(one, other), Math.max(one, other));
  }

  private static void cycle(QueueClient client) throws Exception {
    client.enqueue(1);
    if (!client.claim()) {
      throw new IllegalStateException("A claim found no job to delete, despite the backlog");
    }
  }

  private void verifyLastWrite(BenchClient auditor) throws Exception {
    if (lastId >= 0 && auditor.read(lastId).stamp() != lastStamp) {
      throw new IllegalStateException("Row " + lastId + " has lost its last write");
    }
  }
}
