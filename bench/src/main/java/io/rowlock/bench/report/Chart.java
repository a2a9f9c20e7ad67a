package io.rowlock.bench.report;

import io.rowlock.bench.load.Measurement;
import io.rowlock.bench.load.Workload;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** An SVG of bars: throughput on the left and CPU on the right, each workload to its own scale. */
final class Chart {
  private static final int ROW = 18;
  private static final int BAR = 240;
  private static final int LEFT = 120;
  private static final int RIGHT = 450;

  private final StringBuilder svg = new StringBuilder();
  private int y = 24;

  private Chart() {}

  static String of(Report report) {
    Chart chart = new Chart();
    chart.text(LEFT, "bold", "Operations a second (more is better)");
    chart.text(RIGHT, "bold", "Server CPU, µs an operation (less is better)");
    for (Workload workload : report.workloads()) {
      chart.group(
          workload,
          report.measurements().stream().filter(each -> each.workload() == workload).toList());
    }
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"770\" height=\"%d\" font-family=\"sans-serif\" font-size=\"12\">\n<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n%s</svg>\n"
        .formatted(chart.y + ROW, chart.svg);
  }

  private void group(Workload workload, List<Measurement> all) {
    y += ROW * 3 / 2;
    text(10, "bold", workload.toString());
    for (Measurement each : all) {
      y += ROW;
      text(20, "normal", each.contender().title());
      bar(LEFT, each, all, Measurement::perSecond);
      bar(RIGHT, each, all, Measurement::cpuPerOperation);
    }
  }

  private void bar(
      int x, Measurement one, List<Measurement> all, ToDoubleFunction<Measurement> figure) {
    double value = figure.applyAsDouble(one);
    if (Double.isFinite(value)) {
      int width =
          (int)
              (BAR
                  * value
                  / all.stream().mapToDouble(figure).filter(Double::isFinite).max().orElseThrow());
      svg.append(
          "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"13\" fill=\"%s\"/>\n"
              .formatted(
                  x, y - 11, width, one.contender().peer().isPresent() ? "#1f6fb2" : "#a9b1b9"));
      text(x + width + 5, "normal", String.format(Locale.ROOT, "%,.0f", value));
    }
  }

  private void text(int x, String weight, String text) {
    svg.append(
        "<text x=\"%d\" y=\"%d\" font-weight=\"%s\">%s</text>\n".formatted(x, y, weight, text));
  }
}
