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

  public void add(PagePointer run) {
    mark(run.page(), run.end(), true);
  }

  public void addAll(BitSet pages) {
    pages.stream().forEach(page -> mark(page, page + 1, true));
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
    used.set(from, until, inUse);
    changedStretches.set(from / stretchPages, (until - 1) / stretchPages + 1);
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
      if (i >= next.size() || !next.get(i).equals(stretches.get(i))) {
        file.space().free(stretches.get(i));
      }
    }
    stretches = next;
    changedStretches.clear();
  }
}
