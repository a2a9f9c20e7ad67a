package io.rowlock.protocol.thin.data;

/**
 * Of the ways to write one value, the one that a server keeps and returns.
 *
 * <ul>
 *   <li>A complex object is bare at the top, and wrapped inside a container. Its inside is kept.
 *   <li>An enum is a binary enum, and an enum array an object array. An object array has no
 *       component type.
 *   <li>A collection of no particular class is a hash set or an array list.
 * </ul>
 *
 * Moving bytes would break the back references across them. So a container whose elements refer to
 * each other stays as it is, and an object that refers to its surroundings is wrapped with them.
 */
final class NormalForm {
  private static final int ANY_COMPONENT = -1;

  private NormalForm() {}

  static DataObject of(DataObject written) {
    DataObject object = written.referent().unwrapped();
    TypeCode type = object.type();
    if (object.start > object.floor && refersOutside(object)) {
      return wrapWithSurroundings(object);
    }
    if (type == TypeCode.ENUM || (type.isContainer() && !hasCrossReferences(object))) {
      WireWriter out = new WireWriter(object.size());
      write(object, out);
      return out.toObject();
    }
    return DataObject.trusted(object.bytes());
  }

  private static void write(DataObject written, WireWriter out) {
    DataObject object = written.unwrapped();
    TypeCode type = object.type();
    if (written.type() == TypeCode.WRAPPED && (type != TypeCode.COMPLEX || refersOutside(object))) {
      out.writeBare(written);
    } else if (type == TypeCode.ENUM) {
      out.writeCode(TypeCode.BINARY_ENUM).writeBytes(object.array, object.start + 1, object.end);
    } else if (type.isContainer()) {
      writeStart(object, out);
      for (DataObject element : object.elements()) {
        write(element, out);
      }
    } else {
      out.writeObject(object);
    }
  }

  private static void writeStart(DataObject container, WireWriter out) {
    TypeCode type = container.type();
    int count = Walker.enter(type, container.payload());
    switch (type) {
      case MAP -> out.writeCode(type).writeInt(count / 2).writeByte(CollectionKind.of(container));
      case COLLECTION ->
          out.writeCode(type).writeInt(count).writeByte(definite(CollectionKind.of(container)));
      default -> out.writeCode(TypeCode.OBJECT_ARRAY).writeInt(ANY_COMPONENT).writeInt(count);
    }
  }

  private static int definite(int kind) {
    return switch (kind) {
      case CollectionKind.ANY_SET -> CollectionKind.HASH_SET;
      case CollectionKind.ANY_OTHER -> CollectionKind.ARRAY_LIST;
      default -> kind;
    };
  }

  private static boolean hasCrossReferences(DataObject container) {
    if (reachOf(container) == Integer.MAX_VALUE) {
      return false;
    }
    for (DataObject element : container.elements()) {
      if (element.type().isContainer() ? hasCrossReferences(element) : refersOutside(element)) {
        return true;
      }
    }
    return false;
  }

  static boolean refersOutside(DataObject object) {
    return reachOf(object) < object.start;
  }

  private static int reachOf(DataObject object) {
    Walker walker = new Walker();
    walker.skip(new WireReader(object.array, object.start, object.end), object.floor);
    return walker.reach();
  }

  private static DataObject wrapWithSurroundings(DataObject object) {
    return DataObject.begin(TypeCode.WRAPPED)
        .writeInt(object.ceiling - object.floor)
        .writeBytes(object.array, object.floor, object.ceiling)
        .writeInt(object.start - object.floor)
        .toObject();
  }
}
