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

  private static final byte[] NO_KEY = {};

  private final Space space;
  private final long id;
  private final byte[] key;
  private final int hash;

  private LockKey(Space space, long id, byte[] key) {
    this.space = space;
    this.id = id;
    this.key = key;
    // Keys are often dense integers, for which a multiplier as small as 31 collides constantly.
    long mixed = id;
    for (byte b : key) {
      mixed = mixed * 0x9E3779B97F4A7C15L + b;
    }
    this.hash = (int) ((mixed * 0x9E3779B97F4A7C15L) >>> 32);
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
