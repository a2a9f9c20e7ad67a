package io.rowlock.engine.lock;

import io.rowlock.engine.row.TreeId;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Names something that can be locked. It need not exist. */
public final class LockKey {
  /** What kind of thing is locked. */
  public enum Space {
    /** A key of a table's tree, or a value of a unique index. */
    ROW,
    /** A table as a whole: its users have intention locks, and DDL an exclusive one. */
    TABLE,
    /** A name in the catalog. */
    NAME,
    /** A name that a client has chosen, as with GET_LOCK(). */
    USER,
    /** A condition guard: exclusive for its owner, so that writers can queue behind it. */
    GUARD
  }

  /** Keys that differ only in so many last bits make up a block, and share a stripe. */
  static final int BLOCK_BITS = 6;

  private static final byte[] NO_KEY = {};
  private static final long MIX = 0x9E3779B97F4A7C15L;

  private final Space space;
  private final long id;
  private final byte[] key;
  private final int hash;
  final int blockHash;

  /** A row's key of up to seven bytes as a positive number of its own. Otherwise -1. */
  final long packedRow;

  private LockKey(Space space, long id, byte[] key) {
    this.space = space;
    this.id = id;
    this.key = key;
    // Keys are often dense integers, for which a multiplier as small as 31 collides constantly.
    long mixed = id;
    long packed = 1;
    for (byte b : key) {
      packed = (packed << Byte.SIZE) | (b & 0xff);
      mixed = mixed * MIX + b;
    }
    this.hash = (int) ((mixed * MIX) >>> 32);
    this.packedRow = space == Space.ROW && key.length < Long.BYTES ? packed : -1;
    int placeInBlock = key.length == 0 ? 0 : key[key.length - 1] & ((1 << BLOCK_BITS) - 1);
    this.blockHash = (int) (((mixed - placeInBlock) * MIX) >>> 32);
  }

  public static LockKey row(TreeId tree, byte[] key) {
    return new LockKey(Space.ROW, tree.value(), key);
  }

  public static LockKey table(long tableId) {
    return new LockKey(Space.TABLE, tableId, NO_KEY);
  }

  public static LockKey name(byte[] name) {
    return new LockKey(Space.NAME, 0, name);
  }

  public static LockKey user(byte[] name) {
    return new LockKey(Space.USER, 0, name);
  }

  public static LockKey guard(TreeId tree, long serial) {
    return new LockKey(Space.GUARD, tree.value(), ByteBuffer.allocate(8).putLong(serial).array());
  }

  public Space space() {
    return space;
  }

  /** The tree of a row or a guard, or the id of a table. */
  public long id() {
    return id;
  }

  /** The key's bytes, which nobody may change. */
  public byte[] key() {
    return key;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LockKey that
        && hash == that.hash
        && id == that.id
        && space == that.space
        && Arrays.equals(key, that.key);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  @Override
  public String toString() {
    return space + " " + id + ":" + HexFormat.of().formatHex(key);
  }
}
