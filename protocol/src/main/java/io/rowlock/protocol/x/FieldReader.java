package io.rowlock.protocol.x;

/** Steps through the fields of one protobuf message in an array, without building anything. */
final class FieldReader {

  private static final int FIXED_64 = 1;
  private static final int FIXED_32 = 5;

  private final byte[] bytes;
  private final int limit;
  private int tag;
  private int start;
  private int content;
  private int end;
  private long number;

  FieldReader(byte[] bytes, int from, int until) {
    this.bytes = bytes;
    this.end = from;
    this.limit = until;
  }

  /** False at the end. Fails with a {@link FrameException}. */
  boolean next() {
    if (end == limit) {
      return false;
    }
    start = end;
    long fullTag = varint();
    tag = (int) fullTag;
    long length =
        switch (tag & 7) {
          case Fields.VARINT -> {
            number = varint();
            yield 0;
          }
          case Fields.DELIMITED -> varint();
          case FIXED_64 -> Long.BYTES;
          case FIXED_32 -> Integer.BYTES;
          default -> -1;
        };
    if (tag != fullTag || length < 0 || length > limit - end) {
      throw new FrameException(FrameException.Reason.UNPARSABLE);
    }
    content = end;
    end += (int) length;
    return true;
  }

  boolean is(int field, int wireType) {
    return tag == (field << 3 | wireType);
  }

  boolean isLast() {
    return end == limit;
  }

  /** That of a varint field. */
  long number() {
    return number;
  }

  /** Where the field starts, with its tag. */
  int start() {
    return start;
  }

  /** Where the bytes of a delimited field start. */
  int content() {
    return content;
  }

  int end() {
    return end;
  }

  /** Over the message that the field holds. */
  FieldReader inside() {
    return new FieldReader(bytes, content, end);
  }

  private long varint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE && end < limit; shift += 7) {
      byte next = bytes[end++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
    throw new FrameException(FrameException.Reason.UNPARSABLE);
  }
}
