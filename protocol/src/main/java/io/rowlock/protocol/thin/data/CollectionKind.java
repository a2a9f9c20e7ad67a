package io.rowlock.protocol.thin.data;

/** The byte by which a collection or a map tells its class. */
public final class CollectionKind {
  static final int ANY_SET = -1;
  static final int ANY_OTHER = 0;
  public static final int ARRAY_LIST = 1;
  static final int HASH_SET = 3;
  public static final int LINKED_SET = 4;

  public static final int HASH_MAP = 1;
  public static final int LINKED_MAP = 2;

  private CollectionKind() {}

  static int of(DataObject collection) {
    WireReader in = collection.payload();
    in.readInt();
    return in.readByte();
  }

  public static boolean isSet(DataObject collection) {
    int kind = of(collection);
    return kind == ANY_SET || kind == HASH_SET || kind == LINKED_SET;
  }
}
