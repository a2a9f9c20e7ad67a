package io.rowlock.xplugin.expect;

import static java.util.Map.entry;

import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A set of global transaction ids, as far as one server can contain it. A server's ids are its own
 * UUID with the numbers of its commits, which have no gaps.
 *
 * @param lastCommit the highest number under the server's UUID, or 0
 * @param foreign whether it also names another server
 */
record GtidSet(long lastCommit, boolean foreign) {
  private static final Pattern SOURCE =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
  private static final Pattern INTERVAL = Pattern.compile("(\\d{1,18})(?:-(\\d{1,18}))?");

  /** Reads {@code uuid:1-5:9, uuid:3}. Null if it is no GTID set. */
  static @Nullable GtidSet parse(String text, UUID server) {
    long last = 0;
    boolean foreign = false;
    for (String entry : text.isBlank() ? new String[0] : text.split(",", -1)) {
      String[] parts = entry.strip().split(":", -1);
      if (parts.length < 2 || !SOURCE.matcher(parts[0]).matches()) {
        return null;
      }
      boolean own = UUID.fromString(parts[0]).equals(server);
      foreign |= !own;
      for (int i = 1; i < parts.length; i++) {
        Matcher interval = INTERVAL.matcher(parts[i]);
        if (!interval.matches()) {
          return null;
        }
        long first = Long.parseLong(interval.group(1));
        long end = interval.group(2) == null ? first : Long.parseLong(interval.group(2));
        if (first == 0 || end < first) {
          return null;
        }
        last = own ? Math.max(last, end) : last;
      }
    }
    return new GtidSet(last, foreign);
  }
}
