package io.rowlock.engine.page;

import io.rowlock.engine.disk.StorageException;

/** What a run of pages holds. The codes are stored. */
public enum PageKind {
  /** A leaf whose values are all within it. */
  LEAF(1, false),
  /** A leaf with at least one value in overflow pages. */
  LEAF_WITH_OVERFLOW(2, true),
  INNER(3, true),
  /** An overflow value, or one part of it. */
  OVERFLOW(4, false),
  /** The pointers to the parts of an overflow value. */
  OVERFLOW_INDEX(5, true),
  /** One stretch of the {@link PageMap}. */
  PAGE_MAP(6, false);

  private static final PageKind[] ALL = values();

  private final int code;
  private final boolean pointsToOthers;

  PageKind(int code, boolean pointsToOthers) {
    this.code = code;
    this.pointsToOthers = pointsToOthers;
  }

  /** If not, the run can be freed without reading it. */
  public boolean pointsToOthers() {
    return pointsToOthers;
  }

  int code() {
    return code;
  }

  static PageKind of(int code) {
    for (PageKind kind : ALL) {
      if (kind.code == code) {
        return kind;
      }
    }
    throw new StorageException(StorageException.Reason.CORRUPT, "Unknown page kind " + code);
  }
}
