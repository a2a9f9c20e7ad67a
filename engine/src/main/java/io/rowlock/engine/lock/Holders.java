package io.rowlock.engine.lock;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The holders of a lock that has several, with a count of each mode. */
@SuppressWarnings("EnumOrdinal")
final class Holders {
  private static final LockMode[] MODES = LockMode.values();

  final Map<LockOwner, LockMode> modes = new LinkedHashMap<>();
  private final int[] counts = new int[MODES.length];

  /** Null is no lock. */
  void set(LockOwner owner, @Nullable LockMode mode) {
    LockMode before = mode == null ? modes.remove(owner) : modes.put(owner, mode);
    if (before != null) {
      counts[before.ordinal()]--;
    }
    if (mode != null) {
      counts[mode.ordinal()]++;
    }
  }

  /** How many hold it in a mode that conflicts with this one. */
  int conflictingWith(LockMode wanted) {
    int count = 0;
    for (LockMode mode : MODES) {
      count += mode.conflictsWith(wanted) ? counts[mode.ordinal()] : 0;
    }
    return count;
  }
}
