package io.rowlock.bench.micro;

import io.rowlock.engine.store.StoreOptions;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** So many one-row commits at once, until all are synced. */
@State(Scope.Benchmark)
@SuppressWarnings("NullAway.Init") // JMH calls the set-up.
public class CommitBenchmark {
  private static final int ROWS = 100_000;

  @Param({"1", "16", "256"})
  public int batch;

  private final SplittableRandom random = new SplittableRandom(1);
  private StoreFixture fixture;

  @Setup
  public void load() throws IOException {
    fixture = StoreFixture.open(StoreOptions.defaults(), ROWS);
  }

  @TearDown
  public void close() throws IOException {
    fixture.close();
  }

  @Benchmark
  public long commit() {
    List<CompletableFuture<Long>> commits =
        IntStream.range(0, batch)
            .mapToObj(
                i ->
                    fixture
                        .store()
                        .commitLog()
                        .submit(List.of(StoreFixture.put(random.nextInt(ROWS)))))
            .toList();
    return commits.get(batch - 1).join();
  }
}
