package io.rowlock.protocol.thin.data;

/**
 * Where the parts of a {@link ComplexObject} lie in its array.
 *
 * @param fieldsEnd where the raw data starts, if there is any
 */
record ComplexHeader(
    int flags,
    int typeId,
    int hash,
    int schemaId,
    int fieldsStart,
    int fieldsEnd,
    int footerStart,
    int footerEnd,
    int end) {
  static final int BYTES = 24;
  static final int VERSION = 1;

  static final int USER_TYPE = 1;
  static final int HAS_FOOTER = 2;
  static final int HAS_RAW_DATA = 4;
  static final int ONE_BYTE_OFFSETS = 8;
  static final int TWO_BYTE_OFFSETS = 16;
  static final int COMPACT_FOOTER = 32;

  static ComplexHeader read(byte[] array, int start, int limit) {
    WireReader in = new WireReader(array, start + 1, limit);
    int version = in.readByte();
    int flags = in.readShort();
    int typeId = in.readInt();
    int hash = in.readInt();
    int length = in.readInt();
    int schemaId = in.readInt();
    int offset = in.readInt();
    if (typeId == 0) {
      typeId = BinaryIds.ofName(in.readString());
    }
    int fields = in.position - start;
    if (version != VERSION || length < fields || length > limit - start) {
      throw new MalformedException(
          "A complex object has version %d and length %d".formatted(version, length));
    }
    boolean hasFooter = (flags & HAS_FOOTER) != 0;
    boolean hasRawData = (flags & HAS_RAW_DATA) != 0;
    int footer = hasFooter ? offset : length;
    int footerEnd = hasFooter && hasRawData ? length - Integer.BYTES : length;
    int rawData = footer;
    if (hasRawData) {
      rawData = hasFooter ? new WireReader(array, start + footerEnd, limit).readInt() : offset;
    }
    if (rawData < fields || footer < rawData || footerEnd < footer) {
      throw new MalformedException("The parts of a complex object lie outside it");
    }
    return new ComplexHeader(
        flags,
        typeId,
        hash,
        schemaId,
        start + fields,
        start + rawData,
        start + footer,
        start + footerEnd,
        start + length);
  }

  boolean has(int flag) {
    return (flags & flag) != 0;
  }

  int offsetBytes() {
    return has(ONE_BYTE_OFFSETS) ? 1 : has(TWO_BYTE_OFFSETS) ? 2 : 4;
  }
}
