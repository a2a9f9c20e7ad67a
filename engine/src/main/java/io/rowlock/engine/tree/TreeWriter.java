package io.rowlock.engine.tree;

import io.rowlock.engine.page.Overflow;
import io.rowlock.engine.page.PagePointer;
import io.rowlock.engine.page.PageWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Moves nodes and large values from the heap to free pages. One thread at a time. */
public final class TreeWriter {
  /** The heap is let go of in steps of about this size. */
  private static final int STEP_BYTES = 512 << 10;

  /** Hears of each step. */
  @FunctionalInterface
  public interface Progress {
    void wrote(List<PagePointer> runs, long freedHeapBytes);
  }

  private record Written(TreeLink link, PagePointer pointer, @Nullable Node node) {}

  private final NodeCache cache;
  private final PageWriter pages;
  private final Progress progress;
  private final List<Written> step = new ArrayList<>();
  private long stepBytes;

  private TreeWriter(TreeReader reader, Progress progress) {
    this.cache = reader.cache();
    this.pages = new PageWriter(reader.file());
    this.progress = progress;
  }

  /**
   * Writes all that the links reach and that is not written yet, children first, without a sync.
   * After a failure the finished steps stand, and another call does the rest.
   */
  public static void write(TreeReader reader, List<TreeLink> links, Progress progress) {
    TreeWriter writer = new TreeWriter(reader, progress);
    try {
      links.forEach(writer::locate);
      writer.finishStep();
    } finally {
      writer.pages.rollBack();
    }
  }

  private PagePointer locate(TreeLink link) {
    Content content = link.content();
    if (content == null) {
      return link.pointer();
    }
    Node stored = content instanceof Node node ? node.resolve(this::locate) : null;
    PagePointer pointer =
        stored != null
            ? pages.write(stored.kind(), stored.body())
            : Overflow.write(pages, ((Content.LargeValue) content).bytes());
    step.add(new Written(link, pointer, stored));
    stepBytes += content.heapBytes();
    if (stepBytes >= STEP_BYTES) {
      finishStep();
    }
    return pointer;
  }

  /** Links are turned to their pages only once a reader would find the bytes there. */
  private void finishStep() {
    List<PagePointer> runs = pages.keep();
    for (Written written : step) {
      if (written.node != null) {
        cache.put(written.pointer, written.link.birth(), written.node);
      }
    }
    progress.wrote(runs, stepBytes);
    // This loop allocates nothing, so no error leaves a link to a page that nobody has noted. An
    // error before it only leaves the pages unused until a restart.
    for (int i = 0; i < step.size(); i++) {
      step.get(i).link.written(step.get(i).pointer);
    }
    step.clear();
    stepBytes = 0;
  }
}
