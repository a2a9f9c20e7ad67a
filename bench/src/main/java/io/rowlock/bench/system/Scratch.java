package io.rowlock.bench.system;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder for one server, deleted when it is closed. */
public record Scratch(Path folder) implements AutoCloseable {
  public static Scratch in(Path parent) throws IOException {
    return new Scratch(Files.createTempDirectory(parent.toAbsolutePath(), "rowlock-bench"));
  }

  /** Of all its files, which may be coming and going. */
  public long sizeBytes() {
    return sizeOf(folder.toFile());
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }

  private static long sizeOf(File file) {
    File[] children = file.listFiles();
    return children == null ? file.length() : Stream.of(children).mapToLong(Scratch::sizeOf).sum();
  }
}
