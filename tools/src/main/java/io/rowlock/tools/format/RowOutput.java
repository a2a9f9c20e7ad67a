package io.rowlock.tools.format;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes one result set, in memory that does not grow with the number of its rows. */
public interface RowOutput {
  /** A null cell is NULL. */
  void row(List<@Nullable String> cells) throws IOException;

  /** Writes what is held back, and what follows the last row. */
  void end() throws IOException;
}
