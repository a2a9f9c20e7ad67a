package io.rowlock.engine.page;

import io.rowlock.engine.disk.StorageException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * Which pages may not be written now: those in use, and those that a snapshot or a checkpoint still
 * reaches. The lowest free pages are given out first, so that the end of the file drains.
 *
 * <p>Its monitor is the innermost latch of the store.
 */
public final class FreeSpace {
  /** Page numbers are ints. With pages of 4 KiB this is just under 8 TiB. */
  private static final int MAX_PAGES = Integer.MAX_VALUE - (1 << 24);

  private static final int HINTED_LENGTHS = 32;

  private final int firstPage;
  private final BitSet taken = new BitSet();

  /** No free run of n pages or more starts before {@code searchFrom[n - 1]}. */
  private final int[] searchFrom = new int[HINTED_LENGTHS];

  FreeSpace(int firstPage) {
    this.firstPage = firstPage;
    Arrays.fill(searchFrom, firstPage);
  }

  /** Marks the pages that recovery found in use. */
  public synchronized void take(BitSet pages) {
    taken.or(pages);
  }

  /** Takes the lowest free run of this length, and returns its first page. */
  synchronized int allocate(int pages) {
    int start = taken.nextClearBit(searchFrom[Math.min(pages, HINTED_LENGTHS) - 1]);
    for (int free = freeAt(start, pages); free < pages; free = freeAt(start, pages)) {
      start = taken.nextClearBit(start + free);
    }
    if (start > MAX_PAGES - pages) {
      throw new StorageException(
          StorageException.Reason.DISK_FULL,
          "The data file has reached its limit of " + MAX_PAGES + " pages");
    }
    taken.set(start, start + pages);
    if (pages <= HINTED_LENGTHS) {
      searchFrom[pages - 1] = start + pages;
    }
    return start;
  }

  /** The length of the lowest free run, up to a limit. */
  synchronized int lowestRunLength(int limit) {
    searchFrom[0] = taken.nextClearBit(searchFrom[0]);
    return freeAt(searchFrom[0], limit);
  }

  private int freeAt(int start, int limit) {
    int length = 0;
    while (length < limit && !taken.get(start + length)) {
      length++;
    }
    return length;
  }

  public void free(PagePointer run) {
    free(run.page(), run.pages());
  }

  synchronized void free(int page, int pages) {
    for (int i = page; i < page + pages; i++) {
      if (!taken.get(i)) {
        throw new IllegalStateException("Page " + i + " was freed twice");
      }
    }
    taken.clear(page, page + pages);
    for (int i = 0; i < HINTED_LENGTHS; i++) {
      searchFrom[i] = Math.min(searchFrom[i], Math.max(firstPage, page - i));
    }
  }

  /** The first page past all that are taken. */
  public synchronized int end() {
    return Math.max(firstPage, taken.length());
  }

  public synchronized int takenCount() {
    return taken.cardinality();
  }

  public synchronized BitSet takenPages() {
    return (BitSet) taken.clone();
  }

  synchronized boolean whileEndIsFixed(IntPredicate action) {
    return action.test(end());
  }
}
