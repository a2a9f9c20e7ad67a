package io.rowlock.protocol.thin.data;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An object with named fields. Offsets count from its type code.
 *
 * <pre>
 *  0  i8 103, i8 version 1, i16 flags
 *  4  i32 type id; if 0, a class name follows the header
 *  8  i32 hash of the bytes between header and footer
 * 12  i32 length of the whole
 * 16  i32 schema id
 * 20  i32 offset of the footer, or else of the raw data
 * 24  the fields as data objects, then raw data
 *     footer: for each field its i32 id, unless the footer is compact, and its offset
 *     i32 offset of the raw data, if there are both
 * </pre>
 */
public final class ComplexObject {
  /** Knows which fields a compact footer stands for. */
  @FunctionalInterface
  public interface Schemas {
    /** The ids of the fields in order, or null if the schema is unknown. */
    @Nullable List<Integer> fieldIds(int typeId, int schemaId);
  }

  private final DataObject object;
  private final ComplexHeader header;

  ComplexObject(DataObject object) {
    this.object = object;
    this.header = ComplexHeader.read(object.array, object.start, object.end);
  }

  /**
   * Makes an object with a compact footer, byte for byte as the Java client would. Nobody can read
   * it until its schema is registered.
   *
   * @param values objects that stand alone, one for each field of the schema
   */
  public static DataObject build(int typeId, int schemaId, List<DataObject> values) {
    WireWriter body = new WireWriter();
    int[] offsets = new int[values.size()];
    for (int i = 0; i < offsets.length; i++) {
      offsets[i] = ComplexHeader.BYTES + body.size();
      body.writeBare(values.get(i));
    }
    int flags = ComplexHeader.USER_TYPE | ComplexHeader.COMPACT_FOOTER;
    int width = 0;
    if (offsets.length > 0) {
      int last = offsets[offsets.length - 1];
      width = last <= 0xff ? 1 : last <= 0xffff ? 2 : 4;
      flags |=
          ComplexHeader.HAS_FOOTER
              | (width == 1
                  ? ComplexHeader.ONE_BYTE_OFFSETS
                  : width == 2 ? ComplexHeader.TWO_BYTE_OFFSETS : 0);
    }
    int footer = ComplexHeader.BYTES + body.size();
    int length = footer + width * offsets.length;
    WireWriter out =
        new WireWriter(length)
            .writeCode(TypeCode.COMPLEX)
            .writeByte(ComplexHeader.VERSION)
            .writeShort(flags);
    out.writeInt(typeId).writeInt(DataObject.hashOf(body.array(), 0, body.size())).writeInt(length);
    out.writeInt(width == 0 ? 0 : schemaId).writeInt(width == 0 ? 0 : footer);
    out.writeBytes(body.array(), 0, body.size());
    for (int offset : offsets) {
      for (int i = 0; i < width; i++) {
        out.writeByte(offset >>> (i * Byte.SIZE));
      }
    }
    return out.toObject();
  }

  public int typeId() {
    return header.typeId();
  }

  public int hash() {
    return header.hash();
  }

  /** Whether it holds bytes that belong to no field, and that only its class can read. */
  public boolean hasRawData() {
    return header.has(ComplexHeader.HAS_RAW_DATA);
  }

  /** The ids of its fields in order, or null if its footer is compact and its schema unknown. */
  public @Nullable List<Integer> fieldIds(Schemas schemas) {
    int count = (header.footerEnd() - header.footerStart()) / entryBytes();
    if (count > 0 && header.has(ComplexHeader.COMPACT_FOOTER)) {
      List<Integer> known = schemas.fieldIds(header.typeId(), header.schemaId());
      return known != null && known.size() == count ? known : null;
    }
    return IntStream.range(0, count).mapToObj(i -> footerAt(i * entryBytes()).readInt()).toList();
  }

  /** The field at this place among {@link #fieldIds}. It is not detached. */
  public DataObject field(int index) {
    int width = header.offsetBytes();
    WireReader in = footerAt((index + 1) * entryBytes() - width);
    int offset =
        width == 1 ? in.readByte() & 0xff : width == 2 ? in.readShort() & 0xffff : in.readInt();
    if (offset < header.fieldsStart() - object.start
        || offset >= header.fieldsEnd() - object.start) {
      throw new MalformedException("A field lies outside its object, at offset " + offset);
    }
    return object.partAt(object.start + offset);
  }

  private int entryBytes() {
    return header.offsetBytes() + (header.has(ComplexHeader.COMPACT_FOOTER) ? 0 : Integer.BYTES);
  }

  private WireReader footerAt(int offset) {
    return new WireReader(object.array, header.footerStart() + offset, header.footerEnd());
  }
}
