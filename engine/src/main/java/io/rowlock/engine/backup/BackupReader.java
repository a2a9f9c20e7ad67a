package io.rowlock.engine.backup;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.Store;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Reads a backup's rows, and checks its checksums, counts and order on the way. Every failure is a
 * {@link StorageException}. The backup is whole only once {@link #next} has returned null.
 */
public final class BackupReader {
  private final BlockInput in;
  private final BackupSummary summary;
  private @Nullable TreeId tree;
  private byte @Nullable [] lastKey;
  private long rowsLeftInTree;
  private long treesRead;
  private long rowsRead;

  /**
   * @param name the file's, for messages
   */
  public BackupReader(InputStream file, String name) {
    in = new BlockInput(file, name);
    summary = BackupSummary.decode(in.take(BackupSummary.BYTES));
  }

  public BackupSummary summary() {
    return summary;
  }

  /** The next row, or null after the last. */
  public Change.@Nullable Put next() {
    while (rowsLeftInTree == 0) {
      if (treesRead == summary.trees()) {
        in.requireEnd();
        if (rowsRead != summary.rows()) {
          throw in.damaged("it has " + rowsRead + " rows, and says " + summary.rows());
        }
        return null;
      }
      beginTree();
    }
    ByteBuffer lengths = in.take(2 * Integer.BYTES);
    byte[] key = bytes(lengths.getInt(), Store.MAX_KEY_BYTES);
    byte[] value = bytes(lengths.getInt(), Store.MAX_VALUE_BYTES);
    if (lastKey != null && Arrays.compareUnsigned(lastKey, key) >= 0) {
      throw in.damaged("the keys are out of order");
    }
    lastKey = key;
    rowsLeftInTree--;
    rowsRead++;
    return new Change.Put(requireNonNull(tree), key, value);
  }

  private void beginTree() {
    ByteBuffer head = in.take(2 * Long.BYTES);
    TreeId next = new TreeId(head.getLong());
    if (tree != null && next.value() <= tree.value()) {
      throw in.damaged("the trees are out of order");
    }
    tree = next;
    rowsLeftInTree = head.getLong();
    lastKey = null;
    treesRead++;
  }

  private byte[] bytes(int length, int limit) {
    if (length < 0 || length > limit) {
      throw in.damaged("a row is longer than a store allows");
    }
    return in.take(length).array();
  }
}
