package io.rowlock.query.spill;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A set of keys that tells at once whether a key is new. Those that do not fit in memory go into a
 * hash table in a temporary file, as their SHA-256 digests, so that all entries have one size.
 */
public final class KeySet implements AutoCloseable {
  private static final int ENTRY_BYTES = 112;
  private static final int DIGEST_BYTES = 32;
  private static final long FIRST_CAPACITY = 1 << 16;
  private static final byte[] VACANT = new byte[DIGEST_BYTES];

  private final WorkSpace.Share share;
  private final Runnable progress;
  private final Set<ByteBuffer> inMemory = new HashSet<>();
  private long bytes;
  private @Nullable SpillFile file;
  private long capacity;
  private long inFile;

  /**
   * @param progress called for each entry that is moved; may throw to stop that
   */
  public KeySet(WorkSpace.Share share, Runnable progress) {
    this.share = share;
    this.progress = progress;
  }

  /** Takes over the key. False if the set had it. */
  public boolean add(byte[] key) {
    if (file != null) {
      return !inMemory.contains(ByteBuffer.wrap(key)) && addToFile(file, key);
    }
    if (!inMemory.add(ByteBuffer.wrap(key))) {
      return false;
    }
    bytes += ENTRY_BYTES + key.length;
    if (!share.add(ENTRY_BYTES + key.length)) {
      file = share.newFile();
      capacity = FIRST_CAPACITY;
    }
    return true;
  }

  @Override
  public void close() {
    share.remove(bytes);
    bytes = 0;
    inMemory.clear();
    inFile = 0;
    if (file != null) {
      file.close();
      file = null;
    }
  }

  private boolean addToFile(SpillFile table, byte[] key) {
    if (!insert(table, capacity, digest(key))) {
      return false;
    }
    if (++inFile > capacity / 2) {
      SpillFile larger = share.newFile();
      for (long i = 0; i < capacity; i++) {
        progress.run();
        byte[] entry = table.readAt(i * DIGEST_BYTES, DIGEST_BYTES);
        if (!Arrays.equals(entry, VACANT)) {
          insert(larger, 4 * capacity, entry);
        }
      }
      table.close();
      file = larger;
      capacity *= 4;
    }
    return true;
  }

  private static boolean insert(SpillFile table, long capacity, byte[] digest) {
    for (long i = ByteBuffer.wrap(digest).getLong(); ; i++) {
      long offset = (i & (capacity - 1)) * DIGEST_BYTES;
      byte[] entry = table.readAt(offset, DIGEST_BYTES);
      if (Arrays.equals(entry, digest)) {
        return false;
      }
      if (Arrays.equals(entry, VACANT)) {
        table.writeAt(offset, digest);
        return true;
      }
    }
  }

  private static byte[] digest(byte[] key) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(key);
    } catch (NoSuchAlgorithmException impossible) {
      throw new AssertionError("Every JVM has SHA-256", impossible);
    }
  }
}
