package io.rowlock.query.spill;

import io.rowlock.sql.codec.SpillCodec;
import io.rowlock.sql.value.Value;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rows in a temporary file, to be found by a hash code. The file is in the order of the codes, and
 * the heap holds only the first code of each block, so a lookup is about one read.
 */
public final class RowsByHash {
  private static final int BLOCK_BYTES = 8 * 1024;

  private final SpillFile file;

  /** Where each block starts, by its first code. The rows of one code are in one block. */
  private final NavigableMap<Long, Long> blocks = new TreeMap<>(Long::compareUnsigned);

  /** The file lasts as long as the share. The rows were sorted by {@link #keyOf} their codes. */
  public RowsByHash(WorkSpace.Share share, Iterator<Sorter.Keyed> sorted, Runnable progress) {
    file = share.newFile();
    long blockStart = -BLOCK_BYTES;
    byte[] last = null;
    while (sorted.hasNext()) {
      progress.run();
      Sorter.Keyed entry = sorted.next();
      if (file.length() - blockStart >= BLOCK_BYTES && !Arrays.equals(entry.key(), last)) {
        blockStart = file.length();
        blocks.put(codeIn(entry.key()), blockStart);
      }
      last = entry.key();
      file.append(last);
      file.append(SpillCodec.encode(entry.row()));
    }
  }

  public static byte[] keyOf(long code) {
    return ByteBuffer.allocate(Long.BYTES).putLong(code).array();
  }

  /** The rows with this code, in the order in which they were added. */
  public Iterator<Value[]> find(long code) {
    Map.Entry<Long, Long> block = blocks.floorEntry(code);
    if (block == null) {
      return Collections.emptyIterator();
    }
    Map.Entry<Long, Long> next = blocks.higherEntry(code);
    SpillFile.Reader reader =
        file.read(block.getValue(), next == null ? file.length() : next.getValue());
    return Stream.iterate(nextWith(code, reader), Objects::nonNull, row -> nextWith(code, reader))
        .iterator();
  }

  private static Value @Nullable [] nextWith(long code, SpillFile.Reader reader) {
    for (int order = -1; order < 0 && reader.hasNext(); ) {
      order = Long.compareUnsigned(codeIn(reader.next()), code);
      byte[] row = reader.next();
      if (order == 0) {
        return SpillCodec.decode(row);
      }
    }
    return null;
  }

  private static long codeIn(byte[] key) {
    return ByteBuffer.wrap(key).getLong();
  }
}
