package io.rowlock.tools.source;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Where a table is in a delimited file.
 *
 * @param firstLine that of the header, or of the first row if there is none
 * @param names one for each cell of a row; empty where the header has none
 * @param guessed whether only the shape of the rows says that the header is there
 * @param note what to tell the user about that choice, if anything
 */
public record FileLayout(
    char delimiter, long firstLine, List<String> names, boolean guessed, @Nullable String note) {
  /** What two spellings of a column's name have in common, such as First Name and first_name. */
  public static String looseName(String name) {
    return Normalizer.normalize(name.strip(), Normalizer.Form.NFC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[\\s-]", "_");
  }
}
