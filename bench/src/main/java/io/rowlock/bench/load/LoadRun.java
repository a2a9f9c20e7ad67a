package io.rowlock.bench.load;

import io.rowlock.bench.client.BenchClient;
import io.rowlock.bench.client.QueueClient;
import io.rowlock.bench.system.Compilers;
import io.rowlock.bench.system.Contender;
import io.rowlock.bench.system.ServerProcess;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.HdrHistogram.Histogram;
import org.jspecify.annotations.Nullable;

/**
 * Loads one system with rows, and runs workloads on it.
 *
 * @param process null for a server that was not started here
 */
public record LoadRun(
    Contender contender,
    InetSocketAddress address,
    @Nullable ServerProcess process,
    LoadOptions options,
    Consumer<String> progress) {
  private static final int LOAD_BATCH = 1000;
  private static final Duration SLICE = Duration.ofSeconds(1);

  /** Leaves out the workloads that the system, or the mode, cannot run. */
  public List<Measurement> run(Set<Workload> workloads) throws Exception {
    List<Workload> possible =
        workloads.stream()
            .sorted()
            .filter(
                workload ->
                    options.pipeline() > 0
                        ? workload.canPipeline() && contender.canPipeline()
                        : !workload.isQueue() || contender.hasQueues())
            .toList();
    List<Measurement> measurements = new ArrayList<>();
    try (BenchClient auditor = contender.connect(address)) {
      load(auditor);
      for (Workload workload : possible) {
        measurements.add(
            workload == Workload.QUEUE_PINNED ? underOldSnapshot(auditor) : run(workload, auditor));
      }
    }
    return measurements;
  }

  private void load(BenchClient client) throws Exception {
    progress.accept(contender.title() + ": loading " + options.rows() + " rows");
    client.createTables();
    for (int from = 0; from < options.rows(); from += LOAD_BATCH) {
      client.addAccounts(from, Math.min(options.rows(), from + LOAD_BATCH));
    }
    for (int left = options.backlog();
        left > 0 && client instanceof QueueClient queue;
        left -= LOAD_BATCH) {
      queue.enqueue(Math.min(left, LOAD_BATCH));
    }
  }

  private Measurement underOldSnapshot(BenchClient auditor) throws Exception {
    try (QueueClient reader = (QueueClient) contender.connect(address)) {
      reader.pinSnapshot();
      require(reader.countJobs() == options.backlog(), "the backlog has changed");
      Measurement measurement = run(Workload.QUEUE_PINNED, auditor);
      require(reader.countJobs() == options.backlog(), "the old snapshot has lost its rows");
      return measurement;
    }
  }

  private Measurement run(Workload workload, BenchClient auditor) throws Exception {
    List<Lane> lanes = new ArrayList<>();
    try {
      while (lanes.size() < options.connections()) {
        lanes.add(Lanes.open(contender, address, workload, options, lanes.size()));
      }
      Measurement measurement;
      try (Traffic traffic = new Traffic(lanes, options.rate())) {
        long seconds = warmUp(traffic);
        measurement = measure(workload, traffic);
        progress.accept(
            String.format(
                Locale.ROOT,
                "%s: %s, %,.0f a second after %d s of warming up",
                contender.title(),
                workload,
                measurement.perSecond(),
                seconds));
      }
      for (Lane lane : lanes) {
        lane.verify(auditor);
      }
      require(auditor.totalBalance(options.rows()) == 0, "the balances do not add up");
      require(
          !(auditor instanceof QueueClient queue) || queue.countJobs() == options.backlog(),
          "jobs were lost or done twice");
      return measurement;
    } finally {
      for (Lane lane : lanes) {
        lane.close();
      }
    }
  }

  private long warmUp(Traffic traffic) throws Exception {
    WarmUp warmUp = new WarmUp(SLICE, compilingTime());
    while (warmUp.elapsed().compareTo(options.maxWarmUp()) < 0 && !warmUp.isOver()) {
      warmUp.add(traffic.observe(SLICE).getTotalCount(), compilingTime());
    }
    return warmUp.elapsed().toSeconds();
  }

  private Duration compilingTime() {
    return Compilers.cpuTimeOf(ProcessHandle.current())
        .plus(process == null ? Duration.ZERO : process.compilingTime());
  }

  private Measurement measure(Workload workload, Traffic traffic) throws Exception {
    Histogram latencies = new Histogram(3);
    long memory = 0;
    Duration cpuBefore = process == null ? Duration.ZERO : process.cpuTime();
    traffic.observe(Duration.ZERO);
    long start = System.nanoTime();
    long end = start;
    long slices = Math.max(1, options.duration().dividedBy(SLICE));
    for (long slice = 0; slice < slices; slice++) {
      memory = process == null ? 0 : Math.max(memory, process.memoryBytes());
      latencies.add(traffic.observe(options.duration().dividedBy(slices)));
      end = System.nanoTime();
    }
    double operations = (double) latencies.getTotalCount();
    double cpu =
        process == null
            ? Double.NaN
            : (double) process.cpuTime().minus(cpuBefore).toNanos() / 1000 / operations;
    return new Measurement(
        contender,
        workload,
        operations * 1e9 / (double) (end - start),
        latencies.getValueAtPercentile(50),
        latencies.getValueAtPercentile(99),
        latencies.getValueAtPercentile(99.9),
        cpu,
        memory);
  }

  private void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(contender.title() + " broke an invariant: " + otherwise);
    }
  }
}
