package io.rowlock.server.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs Jazzer, in a JVM of its own since it instruments classes and ends its process. By default
 * all targets share one short, seeded run. With {@code rowlock.fuzzSeconds} each gets that long.
 */
class FuzzTest {
  private static final int SECONDS = Integer.getInteger("rowlock.fuzzSeconds", 0);
  private static final Path OUTPUT = Path.of("target", "fuzz");

  private static final String EVERYTHING =
      "io.rowlock.protocol.**:io.rowlock.sql.**:io.rowlock.query.**:io.rowlock.thinclient.**:io.rowlock.classic.**";

  /** Instrumenting classes is most of a short run, so it is guided by these alone. */
  private static final String READERS =
      "io.rowlock.protocol.x.*:io.rowlock.protocol.classic.*:io.rowlock.protocol.thin.**:io.rowlock.sql.parser.*:io.rowlock.sql.json.PathParser";

  static Stream<List<String>> runs() {
    List<String> all = List.copyOf(Fuzzer.TARGETS.keySet());
    return SECONDS == 0 ? Stream.of(all) : all.stream().map(List::of);
  }

  @ParameterizedTest
  @MethodSource("runs")
  void badInputMeetsOnlyClearErrors(List<String> targets, @TempDir Path corpus) throws Exception {
    writeSeeds(targets, corpus);
    Path findings = Files.createDirectories(OUTPUT.resolve(String.join("-", targets)));
    Path log = findings.resolve("jazzer.log");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-Xss512k",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=" + (SECONDS == 0 ? 1 : 4),
                "-XX:-OmitStackTraceInFastThrow",
                "-cp",
                classPath(),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + Fuzzer.class.getName(),
                "--target_args=" + String.join(" ", targets),
                "--instrumentation_includes=" + (SECONDS == 0 ? READERS : EVERYTHING),
                // This hook fails on Netty's own queues, and no target uses Unsafe.
                "--disabled_hooks=com.code_intelligence.jazzer.sanitizers.UnsafeSanitizer",
                "--reproducer_path=" + findings,
                "-artifact_prefix=" + findings + "/",
                // -Xmx bounds its memory. To this limit Linux would add that of the JVM that starts
                // it.
                "-rss_limit_mb=0",
                "-max_len=4096",
                "-timeout=60"));
    command.addAll(
        SECONDS == 0
            ? List.of("--custom_hook_includes=" + READERS, "-seed=1", "-runs=10000")
            : List.of("--keep_going=100", "-max_total_time=" + SECONDS));
    command.add(corpus.toString());
    Process jazzer =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(jazzer.waitFor(SECONDS + 300, TimeUnit.SECONDS)).isTrue();
    } finally {
      jazzer.destroyForcibly();
    }
    String said = new String(Files.readAllBytes(log), UTF_8);
    assertThat(said.lines().filter(line -> line.startsWith("== Java Exception")))
        .as("findings in " + log)
        .isEmpty();
    assertThat(jazzer.exitValue()).as("the exit status, see " + log).isZero();
    assertThat(said.lines().filter(line -> line.matches("Done \\d+ runs.*"))).hasSize(1);
  }

  /** Jazzer looks through every jar that it is given. */
  private static String classPath() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(
            entry ->
                !entry.endsWith(".jar")
                    || Path.of(entry)
                        .getFileName()
                        .toString()
                        .matches("(rowlock|jazzer|netty|protobuf-java|lz4|jackson|slf4j|icu4j).*"))
        .collect(Collectors.joining(File.pathSeparator));
  }

  private static void writeSeeds(List<String> targets, Path corpus) throws IOException {
    for (int target = 0; target < targets.size(); target++) {
      List<byte[]> seeds = Fuzzer.TARGETS.get(targets.get(target)).seeds();
      for (int i = 0; i < seeds.size(); i++) {
        byte[] seed = seeds.get(i);
        Files.write(
            corpus.resolve(target + "-" + i),
            ByteBuffer.allocate(1 + seed.length).put((byte) target).put(seed).array());
      }
    }
  }
}
