package io.rowlock.tools.source;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row of a file.
 *
 * @param line where it begins, from 1
 * @param fields by the file's names, in its order
 * @param problem why it could not be read, or null
 */
public record InputRow(long line, Map<String, Field> fields, @Nullable String problem) {
  static InputRow bad(long line, String problem) {
    return new InputRow(line, Map.of(), problem);
  }
}
