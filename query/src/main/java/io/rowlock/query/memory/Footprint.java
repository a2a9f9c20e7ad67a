package io.rowlock.query.memory;

/**
 * Estimates, from a request's bytes alone, the heap that it takes once it is decoded and parsed.
 *
 * <p>A long string is copied a few times, whereas each token, field or element becomes objects of a
 * hundred bytes and more. In SQL, JSON and both wire formats, those are set apart by bytes that are
 * no letters or digits, here called marks. Binary data is full of marks too, and is overestimated.
 */
public final class Footprint {
  /**
   * A long string is on the heap at least so many times on its way through a statement into a row.
   */
  public static final int WRITE_COPIES = 4;

  private static final int HEAP_PER_BYTE = 8;
  private static final int HEAP_PER_MARK = 128;

  /** Of what parsing takes, this part is the tree that remains. */
  private static final int KEPT_PART = 3;

  private long bytes;
  private long marks;
  private long commas;
  private byte last;

  public static Footprint of(byte[] content) {
    Footprint footprint = new Footprint();
    footprint.add(content, 0, content.length);
    return footprint;
  }

  /** Counts the next bytes. A run of one byte, such as padding, has one mark. */
  public void add(byte[] content, int from, int until) {
    for (int i = from; i < until; i++) {
      byte next = content[i];
      int letter = next | 0x20;
      if (next != last
          && next >= 0
          && (letter < 'a' || letter > 'z')
          && (next < '0' || next > '9')) {
        marks++;
        commas += next == ',' ? 1 : 0;
      }
      last = next;
    }
    bytes += until - from;
  }

  public long peakBytes() {
    return bytes * HEAP_PER_BYTE + marks * HEAP_PER_MARK;
  }

  /** What a statement takes after it has been parsed. */
  public long keptBytes() {
    return peakBytes() / KEPT_PART;
  }

  /** In JSON text, about the number of values. */
  public long commas() {
    return commas;
  }
}
