package io.rowlock.engine.page;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Writes bodies to free pages, joining neighbours into one write. One thread at a time.
 *
 * <p>Nothing is sure to be readable until {@link #keep} returns. After a failure, {@link #rollBack}
 * frees all that was written since, so a full disk leaks no page.
 */
public final class PageWriter {
  private static final int BUFFER_PAGES = 64;

  private final PageFile file;
  private List<PagePointer> written = new ArrayList<>();
  private ByteBuffer buffer = ByteBuffer.allocate(0);
  private int bufferPage;

  public PageWriter(PageFile file) {
    this.file = file;
  }

  /** Writes the remaining bytes of the body to one run of pages. */
  public PagePointer write(PageKind kind, ByteBuffer body) {
    int length = body.remaining();
    int pages = file.pagesFor(length);
    int runBytes = pages * file.pageBytes();
    int page = file.space().allocate(pages);
    try {
      makeRoom(page, runBytes);
    } catch (RuntimeException | Error e) {
      file.space().free(page, pages);
      throw e;
    }
    int start = buffer.position();
    buffer.putInt(0).putInt(length).put((byte) kind.code()).put(body);
    Arrays.fill(buffer.array(), buffer.position(), start + runBytes, (byte) 0);
    int checksum = PageFile.checksum(buffer.array(), start, length);
    buffer.putInt(start, checksum).position(start + runBytes);
    PagePointer pointer = new PagePointer(page, kind, pages, checksum);
    written.add(pointer);
    return pointer;
  }

  private void makeRoom(int page, int runBytes) {
    if (page != bufferPage + buffer.position() / file.pageBytes()
        || runBytes > buffer.remaining()) {
      flush();
      bufferPage = page;
      if (runBytes > buffer.capacity()) {
        buffer = ByteBuffer.allocate(Math.max(runBytes, BUFFER_PAGES * file.pageBytes()));
      }
    }
  }

  private void flush() {
    if (buffer.position() > 0) {
      file.write(bufferPage, buffer.flip());
      buffer.clear();
    }
  }

  /** Hands what was written to the file, without a sync, and returns the runs it took. */
  public List<PagePointer> keep() {
    flush();
    List<PagePointer> kept = written;
    written = new ArrayList<>();
    return kept;
  }

  /** Frees all that was written since the last {@link #keep}. */
  public void rollBack() {
    buffer.clear();
    written.forEach(file.space()::free);
    written.clear();
  }

  PageFile file() {
    return file;
  }
}
