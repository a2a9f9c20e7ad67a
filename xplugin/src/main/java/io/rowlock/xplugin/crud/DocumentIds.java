package io.rowlock.xplugin.crud;

import io.rowlock.query.variable.GlobalVariables;
import io.rowlock.query.variable.Variable;
import java.time.Instant;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * Makes the {@code _id}s of one server: 4 hexadecimal digits of a prefix, 8 of the start time in
 * Unix seconds and 16 of a counter. They ascend, so new documents go to the end of their tree.
 * Thread-safe.
 *
 * <p>Two starts may fall in one second, and a clock may step back. So the counter begins at a
 * multiple of the store's latest commit, which is higher for any start that follows a stored id.
 */
public final class DocumentIds implements Supplier<String> {
  private static final HexFormat HEX = HexFormat.of();

  /** Starts with one time can meet only after 2^28 ids for each commit between them. */
  private static final int BITS_PER_COMMIT = 28;

  private final GlobalVariables globals;
  private final String start;
  private final AtomicLong counter;

  public DocumentIds(GlobalVariables globals, Instant startTime, long lastCommit) {
    this.counter = new AtomicLong(lastCommit << BITS_PER_COMMIT);
    this.globals = globals;
    this.start = HEX.toHexDigits((int) startTime.getEpochSecond());
  }

  @Override
  public String get() {
    short prefix = (short) globals.settings().number(Variable.MYSQLX_DOCUMENT_ID_UNIQUE_PREFIX);
    return HEX.toHexDigits(prefix) + start + HEX.toHexDigits(counter.incrementAndGet());
  }
}
