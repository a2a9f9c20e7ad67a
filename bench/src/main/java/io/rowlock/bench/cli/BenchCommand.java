package io.rowlock.bench.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rowlock.bench.client.BenchClient;
import io.rowlock.bench.load.LoadOptions;
import io.rowlock.bench.load.LoadRun;
import io.rowlock.bench.load.Measurement;
import io.rowlock.bench.load.Workload;
import io.rowlock.bench.report.Report;
import io.rowlock.bench.scale.ScaleRun;
import io.rowlock.bench.system.Contender;
import io.rowlock.bench.system.Launchers;
import io.rowlock.bench.system.Scratch;
import io.rowlock.bench.system.ServerProcess;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the workloads on each system in turn, and compares them. */
@Command(
    name = "rowlock bench",
    description = "Drives Rowlock and its peers through their official clients, and compares them.",
    sortOptions = false,
    showDefaultValues = true)
public final class BenchCommand implements Callable<Integer> {
  @Option(
      names = "--systems",
      split = ",",
      paramLabel = "NAME",
      description =
          "Of ${COMPLETION-CANDIDATES}. MySQL is fetched through Maven; PostgreSQL must be installed.")
  List<Contender> contenders = List.of(Contender.ROWLOCK_X, Contender.ROWLOCK_THIN);

  @Option(
      names = "--address",
      paramLabel = "HOST:PORT",
      description =
          "Drive a running server, as the one system named, in place of starting it. Its schema or cache "
              + BenchClient.SCHEMA
              + " is replaced.")
  @Nullable String address;

  @Option(
      names = "--workloads",
      split = ",",
      paramLabel = "NAME",
      description = "The workloads to run.")
  List<Workload> workloads = List.of(Workload.values());

  @Option(names = "--rows", description = "Rows of about 200 bytes.")
  int rows = 100_000;

  @Option(names = "--backlog", description = "Jobs in the queue.")
  int backlog = 10_000;

  @Option(names = "--connections", description = "Each has a thread.")
  int connections = 16;

  @Option(names = "--seconds", description = "How long each workload is measured.")
  int seconds = 10;

  @Option(
      names = "--warm-up",
      paramLabel = "SECONDS",
      description =
          "The longest that a workload warms up; it stops once the throughput and the compilers have settled.")
  int warmUp = 60;

  @Option(
      names = "--rate",
      description =
          "Start this many operations a second, and time each from when it was due. 0 runs flat out.")
  int rate;

  @Option(
      names = "--pipeline",
      paramLabel = "DEPTH",
      description =
          "Keep this many reads or writes in flight on bare sockets, to find the server's own ceiling.")
  int pipeline;

  @Option(
      names = "--idle",
      paramLabel = "SECONDS",
      description =
          "After its workloads, leave each server alone for so long twice, and report its CPU the second time.")
  int idle;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where bench.md, bench.json and bench.svg go.")
  Path out = Path.of("target", "bench");

  @Option(
      names = "--scratch",
      paramLabel = "DIR",
      scope = CommandLine.ScopeType.INHERIT,
      description = "Where the servers keep their data. It should be a real disk.")
  Path scratch = Path.of(System.getProperty("java.io.tmpdir"));

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new BenchCommand())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(args));
  }

  @Override
  public Integer call() throws Exception {
    LoadOptions options = options();
    List<Measurement> measurements = new ArrayList<>();
    for (Contender contender : contenders) {
      if (address != null) {
        URI target = URI.create("//" + address);
        measurements.addAll(
            new LoadRun(
                    contender,
                    new InetSocketAddress(target.getHost(), target.getPort()),
                    null,
                    options,
                    System.err::println)
                .run(Set.copyOf(workloads)));
        continue;
      }
      System.err.println(contender.title() + ": starting");
      try (Scratch folder = Scratch.in(scratch);
          ServerProcess server = contender.start(folder.folder())) {
        measurements.addAll(
            new LoadRun(contender, server.address(), server, options, System.err::println)
                .run(Set.copyOf(workloads)));
        if (idle > 0) {
          reportIdle(contender, server);
        }
      }
    }
    Report report = new Report(options, measurements);
    Files.writeString(Files.createDirectories(out).resolve("bench.md"), report.tables());
    Files.writeString(out.resolve("bench.json"), report.json());
    Files.writeString(out.resolve("bench.svg"), report.chart());
    standardOutput().println(report.tables());
    return CommandLine.ExitCode.OK;
  }

  @Command(
      name = "scale",
      description =
          "Measures loading, restarting and a queue on data far beyond a heap of 256 MiB.",
      showDefaultValues = true)
  void scale(
      @Option(names = "--rows", defaultValue = "10000000", description = "Rows of 200 bytes.")
          int loaded,
      @Option(
              names = "--jobs",
              defaultValue = "2000000",
              description = "Jobs that pass through the queue.")
          int jobs)
      throws Exception {
    new ScaleRun(scratch, loaded, jobs, standardOutput()).run();
  }

  @Command(
      name = "micro",
      description = "Runs the JMH benchmarks, with the bytes that each operation allocates.")
  void micro(
      @CommandLine.Parameters(
              paramLabel = "REGEX",
              defaultValue = ".",
              description = "Which benchmarks.")
          String pattern)
      throws Exception {
    new Runner(
            new OptionsBuilder()
                .include(pattern)
                .addProfiler("gc")
                .forks(1)
                .jvmArgsAppend(Launchers.opens().toArray(String[]::new))
                .warmupIterations(5)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(5)
                .measurementTime(TimeValue.seconds(1))
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .shouldFailOnError(true)
                .build())
        .run();
  }

  /** The first wait is for the checkpoint and the compilations that the load left behind. */
  private void reportIdle(Contender contender, ServerProcess server) throws InterruptedException {
    Duration time = Duration.ofSeconds(idle);
    Thread.sleep(time.toMillis());
    standardOutput()
        .printf(
            Locale.ROOT,
            "%s: %.2f%% of a core when idle%n",
            contender.title(),
            100 * server.loadDuring(time));
  }

  private LoadOptions options() {
    if (address != null && (contenders.size() != 1 || !address.matches(".+:\\d{1,5}"))) {
      throw usage("--address takes HOST:PORT, and --systems must then name one system");
    }
    if (connections < 1
        || seconds < 1
        || warmUp < 0
        || rate < 0
        || idle < 0
        || pipeline < 0
        || rows < Math.max(8, connections)
        || backlog < connections) {
      throw usage(
          "no number may be negative; a run needs a connection, a second and 8 rows, and a row and a job for each connection");
    }
    return new LoadOptions(
        rows,
        backlog,
        connections,
        rate,
        pipeline,
        Duration.ofSeconds(warmUp),
        Duration.ofSeconds(seconds));
  }

  private CommandLine.ParameterException usage(String problem) {
    return new CommandLine.ParameterException(new CommandLine(new BenchCommand()), problem);
  }

  private static PrintWriter standardOutput() {
    return new PrintWriter(System.out, true, UTF_8);
  }
}
