package io.rowlock.engine.tree;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.page.FreeSpace;
import io.rowlock.engine.page.PagePointer;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The way to a node or a large value, which is on the heap until it is written and in pages after.
 *
 * <p>Every copy of a parent shares the link. So when a checkpoint writes the content, all snapshots
 * let go of it at once. Stored:
 *
 * <pre>
 * page pointer | u64 generation of birth
 * </pre>
 */
public final class TreeLink {
  public static final int BYTES = PagePointer.BYTES + Long.BYTES;

  /** A link with its pointer and its place in a list. */
  public static final int HEAP_BYTES = 72;

  private final long birth;
  private volatile @Nullable Content content;

  /** Set before the content is cleared, which publishes it. */
  private @Nullable PagePointer pointer;

  TreeLink(long birth, Content content) {
    this.birth = birth;
    this.content = content;
  }

  TreeLink(long birth, PagePointer pointer) {
    this.birth = birth;
    this.pointer = pointer;
  }

  public static TreeLink readFrom(ByteBuffer in) {
    PagePointer pointer = PagePointer.readFrom(in);
    return new TreeLink(in.getLong(), pointer);
  }

  public void writeTo(ByteBuffer out) {
    pointer().writeTo(out);
    out.putLong(birth);
  }

  /** The generation of the first forest that reaches it. */
  public long birth() {
    return birth;
  }

  public boolean isWritten() {
    return content == null && pointer != null;
  }

  /** Where the content is, once it has left the heap. */
  public PagePointer pointer() {
    PagePointer written = pointer;
    if (written == null) {
      throw new StorageException(
          StorageException.Reason.SNAPSHOT_TOO_OLD, "The snapshot's rows are no longer kept");
    }
    return written;
  }

  /** The heap that writing the content would free. */
  public int unwrittenBytes() {
    Content held = content;
    return held == null ? 0 : held.heapBytes();
  }

  /** Frees the content's heap or pages. No open snapshot and no checkpoint may reach it. */
  public void free(FreeSpace space) {
    if (isWritten()) {
      space.free(pointer());
    } else {
      content = null;
    }
  }

  @Nullable Content content() {
    return content;
  }

  void written(PagePointer to) {
    pointer = to;
    content = null;
  }
}
