package io.rowlock.tools.notation;

import org.jspecify.annotations.Nullable;

/** What some values say about which of two readings is meant. It keeps the first of each kind. */
final class Evidence {
  @Nullable Occurrence onlyFirst;
  @Nullable Occurrence onlySecond;

  /** Both can read it, as different values. */
  @Nullable Occurrence either;

  /** Neither can read it. */
  @Nullable Occurrence stray;

  long readable;
  long strays;

  /** Takes what each reading makes of a value: null if nothing. */
  <T> void add(@Nullable T first, @Nullable T second, Occurrence value) {
    if (first == null && second == null) {
      strays++;
      stray = earlier(stray, value);
      return;
    }
    readable++;
    if (second == null) {
      onlyFirst = earlier(onlyFirst, value);
    } else if (first == null) {
      onlySecond = earlier(onlySecond, value);
    } else if (!first.equals(second)) {
      either = earlier(either, value);
    }
  }

  /** Takes over what another column says about the reading. */
  void addAll(Evidence other) {
    onlyFirst = earlier(onlyFirst, other.onlyFirst);
    onlySecond = earlier(onlySecond, other.onlySecond);
    either = earlier(either, other.either);
  }

  /** The first value that a reading cannot read, if any. */
  @Nullable Occurrence obstacleTo(boolean first) {
    return earlier(stray, first ? onlySecond : onlyFirst);
  }

  private static @Nullable Occurrence earlier(@Nullable Occurrence a, @Nullable Occurrence b) {
    return a == null || (b != null && b.line() < a.line()) ? b : a;
  }
}
