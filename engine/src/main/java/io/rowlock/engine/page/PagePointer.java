package io.rowlock.engine.page;

import java.nio.ByteBuffer;

/**
 * Where a run of adjacent pages is, and what it must hold. Because the pointer carries the
 * checksum, a lost or misplaced write is found like any other damage.
 *
 * <pre>
 * u32 first page | u8 kind | u24 number of pages | u32 CRC32C of the run
 * </pre>
 */
public record PagePointer(int page, PageKind kind, int pages, int checksum) {
  public static final int BYTES = 12;

  public static PagePointer readFrom(ByteBuffer in) {
    int page = in.getInt();
    int kindAndPages = in.getInt();
    return new PagePointer(
        page, PageKind.of(kindAndPages >>> 24), kindAndPages & 0xff_ffff, in.getInt());
  }

  public void writeTo(ByteBuffer out) {
    out.putInt(page).putInt(kind.code() << 24 | pages).putInt(checksum);
  }

  /** The first page past the run. */
  public int end() {
    return page + pages;
  }
}
