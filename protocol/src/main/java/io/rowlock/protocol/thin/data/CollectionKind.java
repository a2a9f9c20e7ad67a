package io.rowlock.protocol.thin.data;

/** The byte by which a collection tells its class. */
final class CollectionKind {
  static final int ANY_SET = -1;
  static final int ANY_OTHER = 0;
  static final int ARRAY_LIST = 1;
  static final int HASH_SET = 3;
  static final int LINKED_SET = 4;

  private CollectionKind() {}

  static int of(DataObject collection) {
    WireReader in = collection.payload();
    in.readInt();
    return in.readByte();
  }

  static boolean isSet(int kind) {
    return kind == ANY_SET || kind == HASH_SET || kind == LINKED_SET;
  }
}
