package io.rowlock.protocol.thin.data;

/** Finds the end of one data object, which has no length of its own, and checks it on the way. */
final class Walker {
  private int depth;
  private int reach = Integer.MAX_VALUE;

  /** The earliest place that a back reference has pointed to. */
  int reach() {
    return reach;
  }

  /**
   * @param floor the first place to which a back reference may point
   */
  void skip(WireReader in, int floor) {
    int start = in.position;
    TypeCode type = TypeCode.of(in.readByte());
    TypeCode element = type.element();
    if (type == TypeCode.BACK_REFERENCE) {
      reach = Math.min(reach, target(in.array, start, in.readInt(), floor));
    } else if (type.width() >= 0) {
      in.skip(type.width());
    } else if (element == null) {
      skipOther(type, in, start, floor);
    } else if (element.isPrimitive()) {
      in.skip((long) in.readInt() * element.width());
    } else {
      for (int left = in.readCount(); left > 0; left--) {
        skipElement(in, element);
      }
    }
  }

  static int target(byte[] array, int reference, int distance, int floor) {
    if (distance > 0 && distance <= reference - floor) {
      TypeCode type = TypeCode.of(array[reference - distance]);
      if (type == TypeCode.COMPLEX
          || type.isContainer()
          || type.element() != null
          || type == TypeCode.JAVA_SERIALIZED) {
        return reference - distance;
      }
    }
    throw new MalformedException(
        "A back reference over " + distance + " bytes finds no earlier object");
  }

  /** Passes the start of a container, and returns the number of objects in it. */
  static int enter(TypeCode container, WireReader in) {
    if (container == TypeCode.OBJECT_ARRAY || container == TypeCode.ENUM_ARRAY) {
      in.readTypeId();
      return in.readCount();
    }
    int count = in.readCount();
    in.readByte();
    return container == TypeCode.MAP ? Math.multiplyExact(2, count) : count;
  }

  /** Passes the payload of a wrapper. Returns a reader of its bytes, placed at its object. */
  static WireReader unwrap(WireReader in) {
    int length = in.readInt();
    int start = in.skip(length);
    WireReader inside = new WireReader(in.array, start, start + length);
    inside.skip(in.readInt());
    return inside;
  }

  private void skipElement(WireReader in, TypeCode expected) {
    int start = in.skip(1);
    TypeCode found = TypeCode.of(in.array[start]);
    if (found != expected && found != TypeCode.NULL) {
      throw new MalformedException("An array of " + expected + " holds a " + found);
    }
    in.position = start;
    skip(in, start);
  }

  private void skipOther(TypeCode type, WireReader in, int start, int floor) {
    switch (type) {
      case STRING, JAVA_SERIALIZED -> in.skip(in.readInt());
      case DECIMAL -> {
        in.readInt();
        in.skip(in.readInt());
      }
      case CLASS -> in.readTypeId();
      case ENUM, BINARY_ENUM -> {
        in.readTypeId();
        in.readInt();
      }
      default -> skipNested(type, in, start, floor);
    }
  }

  private void skipNested(TypeCode type, WireReader in, int start, int floor) {
    if (++depth > DataObject.MAX_DEPTH) {
      throw MalformedException.overLimit(
          "A value is nested more than " + DataObject.MAX_DEPTH + " deep");
    }
    switch (type) {
      case WRAPPED -> {
        int content = in.position + Integer.BYTES;
        skip(unwrap(in), content);
      }
      case PROXY -> {
        for (int left = in.readCount(); left > 0; left--) {
          in.readTypeId();
        }
        skip(in, floor);
      }
      case COMPLEX -> {
        ComplexHeader header = ComplexHeader.read(in.array, start, in.limit);
        in.position = header.end();
        WireReader fields = new WireReader(in.array, header.fieldsStart(), header.fieldsEnd());
        while (fields.hasRemaining()) {
          skip(fields, floor);
        }
      }
      default -> {
        for (int left = enter(type, in); left > 0; left--) {
          skip(in, floor);
        }
      }
    }
    depth--;
  }
}
