package io.rowlock.protocol.thin.data;

import java.util.Iterator;
import java.util.NoSuchElementException;

/** Walks the elements of an array or a container. */
final class Elements implements Iterator<DataObject> {
  private final DataObject whole;
  private final WireReader in;
  private int left;

  Elements(DataObject whole) {
    TypeCode type = whole.type();
    if (!type.isContainer() && type.element() == null) {
      throw new MalformedException("A " + type + " has no elements");
    }
    this.whole = whole;
    this.in = whole.payload();
    this.left = type.isContainer() ? Walker.enter(type, in) : in.readCount();
  }

  @Override
  public boolean hasNext() {
    return left > 0;
  }

  @Override
  public DataObject next() {
    if (left == 0) {
      throw new NoSuchElementException();
    }
    left--;
    TypeCode type = whole.type().element();
    if (type != null && type.isPrimitive()) {
      int start = in.skip(type.width());
      return DataObject.begin(type).writeBytes(in.array, start, in.position).toObject();
    }
    DataObject element = whole.partAt(in.position);
    in.position = element.end;
    return element;
  }
}
