package io.rowlock.server.fuzz;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** What Jazzer calls. An input's first byte chooses among the targets that were named. */
public final class Fuzzer {
  static final Map<String, Target> TARGETS =
      new TreeMap<>(
          Map.of(
              "x",
              new XFrames(),
              "classic",
              new ClassicPackets(),
              "thin",
              new ThinFrames(),
              "objects",
              new BinaryObjects(),
              "sql",
              new SqlTexts(),
              "paths",
              new JsonPaths()));

  /** More than this, for an input of a few bytes, was allocated on the word of a length. */
  private static final long MAX_ALLOCATED_BYTES = 32 << 20;

  /** Jazzer's own hooks allocate a hundred times what the SQL parser does. */
  private static final long ALLOWANCE_PER_BYTE = 256 << 10;

  private static final int MAX_TRIES = 20;

  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static List<Target> chosen = List.of();

  private Fuzzer() {}

  public static void fuzzerInitialize(String[] names) {
    chosen = Stream.of(names).map(TARGETS::get).toList();
  }

  public static void fuzzerTestOneInput(byte[] data) {
    if (data.length > 0) {
      Target target = chosen.get((data[0] & 0xFF) % chosen.size());
      byte[] input = Arrays.copyOfRange(data, 1, data.length);
      long allowed = MAX_ALLOCATED_BYTES + ALLOWANCE_PER_BYTE * input.length;
      // A reading may also load classes, or have the JVM specialize its method handles.
      for (int tries = 1; allocatedBy(target, input) > allowed; tries++) {
        Target.require(tries < MAX_TRIES, "A small input takes little memory");
      }
    }
  }

  private static long allocatedBy(Target target, byte[] input) {
    long before = THREADS.getCurrentThreadAllocatedBytes();
    target.read(input);
    return THREADS.getCurrentThreadAllocatedBytes() - before;
  }
}
