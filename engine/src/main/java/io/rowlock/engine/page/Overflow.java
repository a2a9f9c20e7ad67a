package io.rowlock.engine.page;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * Byte strings too long for a leaf. A short one is a single run. A long one is cut into parts that
 * fill whatever holes the file has, and an index run lists their pointers in order.
 */
public final class Overflow {
  private static final int MAX_PART_PAGES = 16;

  private Overflow() {}

  public static PagePointer write(PageWriter writer, byte[] bytes) {
    PageFile file = writer.file();
    if (file.pagesFor(bytes.length) <= file.space().lowestRunLength(MAX_PART_PAGES)) {
      return writer.write(PageKind.OVERFLOW, ByteBuffer.wrap(bytes));
    }
    List<PagePointer> parts = new ArrayList<>();
    for (int done = 0; done < bytes.length; ) {
      int room = file.capacityOf(file.space().lowestRunLength(MAX_PART_PAGES));
      int length = Math.min(room, bytes.length - done);
      parts.add(writer.write(PageKind.OVERFLOW, ByteBuffer.wrap(bytes, done, length)));
      done += length;
    }
    ByteBuffer index = ByteBuffer.allocate(parts.size() * PagePointer.BYTES);
    parts.forEach(part -> part.writeTo(index));
    return writer.write(PageKind.OVERFLOW_INDEX, index.flip());
  }

  public static byte[] read(PageFile file, PagePointer head, int length) {
    ByteBuffer bytes = ByteBuffer.allocate(length);
    for (PagePointer part : head.kind() == PageKind.OVERFLOW ? List.of(head) : parts(file, head)) {
      ByteBuffer body = file.read(part);
      if (body.remaining() > bytes.remaining()) {
        throw file.damaged(head.page(), "the value is longer than its row says");
      }
      bytes.put(body);
    }
    if (bytes.hasRemaining()) {
      throw file.damaged(head.page(), "the value is shorter than its row says");
    }
    return bytes.array();
  }

  /** Every run that the string takes, the head included. */
  public static List<PagePointer> runs(PageFile file, PagePointer head) {
    List<PagePointer> runs =
        head.kind() == PageKind.OVERFLOW ? new ArrayList<>() : parts(file, head);
    runs.add(head);
    return runs;
  }

  private static List<PagePointer> parts(PageFile file, PagePointer index) {
    List<PagePointer> parts = new ArrayList<>();
    for (ByteBuffer body = file.read(index); body.hasRemaining(); ) {
      parts.add(PagePointer.readFrom(body));
    }
    return parts;
  }
}
