package io.rowlock.engine.page;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The pages that a checkpoint's trees use, as it stores them: a bitmap cut into stretches of one
 * page each, of which only the changed are written again. The checkpointer owns it.
 *
 * <p>Bit {@code i % 8} of a stretch's byte {@code i / 8} stands for its page {@code i}, and
 * trailing zeros are left out. The map does not show its own pages, so storing it does not change
 * it.
 */
public final class PageMap {
  private final PageFile file;
  private final int stretchPages;
  private final BitSet used = new BitSet();
  private final BitSet changedStretches = new BitSet();
  private List<PagePointer> stretches;

  /** Reads the map that these runs hold. */
  public PageMap(PageFile file, List<PagePointer> stretches) {
    this.file = file;
    this.stretchPages = file.capacityOf(1) / Long.BYTES * Long.SIZE;
    this.stretches = stretches;
    ByteBuffer bits = ByteBuffer.allocate(stretches.size() * (stretchPages / Byte.SIZE));
    for (int i = 0; i < stretches.size(); i++) {
      bits.position(i * (stretchPages / Byte.SIZE)).put(file.read(stretches.get(i)));
    }
    used.or(BitSet.valueOf(bits.array()));
  }

  /** Adds all the runs, or none if the heap is exhausted. */
  public void addAll(List<PagePointer> runs) {
    runs.forEach(run -> growTo(run.end() - 1));
    for (int i = 0; i < runs.size(); i++) {
      mark(runs.get(i).page(), runs.get(i).end(), true);
    }
  }

  /** Moves the pages from the set to the map. After an error the set holds those that are left. */
  public void takeAll(BitSet pages) {
    for (int page = pages.nextSetBit(0); page >= 0; page = pages.nextSetBit(page)) {
      mark(page, page + 1, true);
      pages.clear(page);
    }
  }

  /** Sees to it that marking pages up to this one allocates nothing. */
  private void growTo(int page) {
    changedStretches.set(page / stretchPages);
    if (page >= used.length()) {
      used.set(page);
      used.clear(page);
    }
  }

  public void remove(PagePointer run) {
    mark(run.page(), run.end(), false);
  }

  private void mark(int from, int until, boolean inUse) {
    for (int page = from; page < until; page++) {
      if (used.get(page) == inUse) {
        throw new IllegalStateException(
            "Page " + page + " is already " + (inUse ? "in" : "out of") + " the page map");
      }
    }
    changedStretches.set(from / stretchPages, (until - 1) / stretchPages + 1);
    used.set(from, until, inUse);
  }

  public BitSet pages() {
    return (BitSet) used.clone();
  }

  /**
   * Writes the stretches that changed, and those that lie past all the pages in use and so would
   * keep the file from shrinking. Returns the pointers to all stretches.
   */
  public List<PagePointer> write(PageWriter writer) {
    List<PagePointer> next = new ArrayList<>();
    for (int i = 0; (long) i * stretchPages < used.length(); i++) {
      if (i < stretches.size()
          && !changedStretches.get(i)
          && stretches.get(i).page() < used.length()) {
        next.add(stretches.get(i));
      } else {
        byte[] bits = used.get(i * stretchPages, (i + 1) * stretchPages).toByteArray();
        next.add(writer.write(PageKind.PAGE_MAP, ByteBuffer.wrap(bits)));
      }
    }
    return next;
  }

  /** Notes that what {@link #write} returned is durable, and frees the stretches it replaces. */
  public void stored(List<PagePointer> next) {
    for (int i = 0; i < stretches.size(); i++) {
      if (i >= next.size() || next.get(i).page() != stretches.get(i).page()) {
        file.space().free(stretches.get(i));
      }
    }
    stretches = next;
    changedStretches.clear();
  }
}
