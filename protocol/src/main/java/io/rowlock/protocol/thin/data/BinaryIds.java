package io.rowlock.protocol.thin.data;

import java.util.List;

/** The hashes by which the protocol names things. */
public final class BinaryIds {
  private static final int FNV_BASIS = 0x811C9DC5;
  private static final int FNV_PRIME = 0x01000193;

  private BinaryIds() {}

  public static int ofCache(String name) {
    int hash = name.hashCode();
    return hash == 0 ? 1 : hash;
  }

  /** The id of a type or a field, which ignores case. */
  public static int ofName(String name) {
    int hash = 0;
    for (int i = 0; i < name.length(); i++) {
      hash = 31 * hash + Character.toLowerCase(name.charAt(i));
    }
    return hash;
  }

  /** The id of these fields in this order. */
  public static int ofSchema(List<Integer> fieldIds) {
    int hash = FNV_BASIS;
    for (int id : fieldIds) {
      for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
        hash = (hash ^ ((id >>> shift) & 0xff)) * FNV_PRIME;
      }
    }
    return hash;
  }
}
