package io.rowlock.sql.pattern;

import io.rowlock.sql.value.Collation;
import java.util.Arrays;
import java.util.function.LongConsumer;

/** A compiled LIKE pattern. Matching costs at most the text's length times the pattern's. */
public final class LikePattern {
  /** Stands for the escape character when there is none. */
  public static final int NO_ESCAPE = -1;

  private static final int ANY_ONE = -2;
  private static final int ANY_RUN = -3;
  private static final int STEPS_PER_WORK = 256;

  /** Code points and wildcards. */
  private final int[] items;

  private final Collation collation;

  private LikePattern(int[] items, Collation collation) {
    this.items = items;
    this.collation = collation;
  }

  /** With a backslash as the escape character. */
  public static LikePattern compile(String pattern, Collation collation) {
    return compile(pattern, '\\', collation);
  }

  public static LikePattern compile(String pattern, int escape, Collation collation) {
    int[] items = pattern.codePoints().toArray();
    int count = 0;
    int at = 0;
    while (at < items.length) {
      int c = items[at++];
      if (c == escape && at < items.length) {
        items[count++] = items[at++];
      } else {
        items[count++] = c == '%' ? ANY_RUN : c == '_' ? ANY_ONE : c;
      }
    }
    return new LikePattern(Arrays.copyOf(items, count), collation);
  }

  /** The characters before the first wildcard. */
  public String prefix() {
    int end = 0;
    while (end < items.length && items[end] >= 0) {
      end++;
    }
    return new String(items, 0, end);
  }

  /** For short text, such as names. */
  public boolean matches(String text) {
    return matches(text, work -> {});
  }

  /** Reports its work as it goes, to a consumer that may throw. */
  public boolean matches(String text, LongConsumer work) {
    int at = 0;
    int item = 0;
    // Only the latest % is ever widened: what the earlier ones matched is as short as it can be.
    int retryItem = -1;
    int retryAt = 0;
    for (long steps = 1; at < text.length(); steps++) {
      if (steps % STEPS_PER_WORK == 0) {
        work.accept(1);
      }
      int c = text.codePointAt(at);
      if (item < items.length && items[item] == ANY_RUN) {
        if (++item == items.length) {
          return true;
        }
        retryItem = item;
        retryAt = at;
      } else if (item < items.length
          && (items[item] == ANY_ONE || collation.sameCharacter(items[item], c))) {
        item++;
        at += Character.charCount(c);
      } else if (retryItem >= 0) {
        item = retryItem;
        retryAt += Character.charCount(text.codePointAt(retryAt));
        at = retryAt;
      } else {
        return false;
      }
    }
    while (item < items.length && items[item] == ANY_RUN) {
      item++;
    }
    return item == items.length;
  }
}
