package io.rowlock.tools.source;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One pass over a file's rows. */
public interface RowScan {
  /** The next row, or null after the last. */
  @Nullable InputRow next() throws IOException;
}
