package io.rowlock.bench.report;

import io.rowlock.bench.load.LoadOptions;
import io.rowlock.bench.load.Measurement;
import io.rowlock.bench.load.Workload;
import io.rowlock.bench.system.Contender;
import io.rowlock.sql.json.JsonFields;
import io.rowlock.sql.json.JsonValue;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** The measurements of one run. */
public record Report(LoadOptions options, List<Measurement> measurements) {
  /** In Markdown: every figure, then Rowlock's ratios to those peers that were measured. */
  public String tables() {
    StringBuilder out =
        new StringBuilder(
            "| Workload | System | Operations a second | p50 µs | p99 µs | p99.9 µs | Server CPU µs an operation | Peak MiB |\n|---|---|--:|--:|--:|--:|--:|--:|\n");
    measurements.stream()
        .sorted(Comparator.comparing(Measurement::workload).thenComparing(Measurement::contender))
        .forEach(
            each ->
                out.append(
                    String.format(
                        Locale.ROOT,
                        "| %s | %s | %,.0f | %,d | %,d | %,d | %s | %s |\n",
                        each.workload(),
                        each.contender().title(),
                        each.perSecond(),
                        each.p50(),
                        each.p99(),
                        each.p999(),
                        format("%,.0f", each.cpuPerOperation()),
                        each.peakMemoryBytes() == 0
                            ? ""
                            : String.format(Locale.ROOT, "%,d", each.peakMemoryBytes() >> 20))));
    StringBuilder ratios = new StringBuilder();
    for (Contender rowlock : Contender.values()) {
      rowlock
          .peer()
          .ifPresent(
              peer ->
                  ratios
                      .append(ratio("throughput", rowlock, peer, Measurement::perSecond))
                      .append(ratio("p99", rowlock, peer, each -> (double) each.p99()))
                      .append(
                          ratio("CPU", rowlock, Contender.POSTGRES, Measurement::cpuPerOperation)));
    }
    if (!ratios.isEmpty()) {
      out.append("\n| Ratio | ")
          .append(workloads().stream().map(Workload::toString).collect(Collectors.joining(" | ")))
          .append(" |\n|---|")
          .append("--:|".repeat(workloads().size()))
          .append('\n')
          .append(ratios);
    }
    return out.toString();
  }

  public String json() {
    return new JsonFields()
        .put("rows", options.rows())
        .put("connections", options.connections())
        .put("rate", options.rate())
        .put("pipeline", options.pipeline())
        .put("seconds", options.duration().toSeconds())
        .put("cores", Runtime.getRuntime().availableProcessors())
        .putAll(
            "measurements",
            measurements,
            each ->
                new JsonFields()
                    .put("system", each.contender().toString())
                    .put("workload", each.workload().toString())
                    .put("operationsPerSecond", Math.round(each.perSecond()))
                    .put("p50Micros", each.p50())
                    .put("p99Micros", each.p99())
                    .put("p999Micros", each.p999())
                    .put(
                        "cpuMicrosPerOperation",
                        Double.isFinite(each.cpuPerOperation())
                            ? JsonValue.of(each.cpuPerOperation())
                            : JsonValue.NULL)
                    .put(
                        "peakMemoryBytes",
                        each.peakMemoryBytes() == 0
                            ? JsonValue.NULL
                            : JsonValue.of(each.peakMemoryBytes())))
        .json()
        .text();
  }

  public String chart() {
    return Chart.of(this);
  }

  List<Workload> workloads() {
    return measurements.stream().map(Measurement::workload).distinct().sorted().toList();
  }

  private String ratio(
      String figure, Contender of, Contender to, ToDoubleFunction<Measurement> value) {
    List<String> cells =
        workloads().stream()
            .map(
                workload ->
                    format("%.2f", figureOf(of, workload, value) / figureOf(to, workload, value)))
            .toList();
    return cells.stream().allMatch(String::isEmpty)
        ? ""
        : "| "
            + of.title()
            + " ÷ "
            + to.title()
            + ", "
            + figure
            + " | "
            + String.join(" | ", cells)
            + " |\n";
  }

  private double figureOf(
      Contender contender, Workload workload, ToDoubleFunction<Measurement> value) {
    return measurements.stream()
        .filter(each -> each.contender() == contender && each.workload() == workload)
        .mapToDouble(value)
        .findFirst()
        .orElse(Double.NaN);
  }

  private static String format(String pattern, double value) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, pattern, value) : "";
  }
}
