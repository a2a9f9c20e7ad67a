package io.rowlock.tools.notation;

import org.jspecify.annotations.Nullable;

/** What some values say about which of two readings is meant. It keeps the first of each kind. */
final class Evidence {
  @Nullable Sighting onlyFirst;
  @Nullable Sighting onlySecond;

  /** Both can read it, as different values. */
  @Nullable Sighting either;

  /** Neither can read it. */
  @Nullable Sighting stray;

  long readable;
  long strays;

  /** Takes what each reading makes of a value: null if nothing. */
  <T> void add(@Nullable T first, @Nullable T second, Sighting value) {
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
  @Nullable Sighting obstacleTo(boolean first) {
    return earlier(stray, first ? onlySecond : onlyFirst);
  }

  private static @Nullable Sighting earlier(@Nullable Sighting a, @Nullable Sighting b) {
    return a == null || (b != null && b.line() < a.line()) ? b : a;
  }
}
