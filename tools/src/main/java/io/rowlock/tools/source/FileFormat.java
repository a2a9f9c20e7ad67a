package io.rowlock.tools.source;

import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The values of {@code --format} for files of rows. */
public enum FileFormat {
  CSV,
  TSV,
  /** An array of objects. On input also objects one after the other, in any layout. */
  JSON,
  /** An object on each line. */
  JSONL;

  /** What the name's extension says, if anything. */
  public static @Nullable FileFormat of(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return switch (name.substring(name.lastIndexOf('.') + 1)) {
      case "csv" -> CSV;
      case "tsv", "tab" -> TSV;
      case "json" -> JSON;
      case "jsonl", "ndjson" -> JSONL;
      default -> null;
    };
  }

  public boolean isDelimited() {
    return this == CSV || this == TSV;
  }

  public char delimiter() {
    return this == TSV ? '\t' : ',';
  }
}
