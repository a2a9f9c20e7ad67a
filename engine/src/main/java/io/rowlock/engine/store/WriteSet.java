package io.rowlock.engine.store;

import io.rowlock.engine.disk.StorageException;
import io.rowlock.engine.log.RecordInput;
import io.rowlock.engine.log.RecordOutput;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.tree.Edit;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One commit's changes, as the log stores them and as they are applied. Numbers are varints, and
 * byte strings have their length in front.
 *
 * <pre>
 * commit: step... | 0
 * step:   1 tree id      the following steps are on this tree
 *         2 key value    put
 *         3 key          delete
 *         4 key number   raise
 *         5              drop
 * </pre>
 */
final class WriteSet {
  private static final int END = 0;
  private static final int TREE = 1;
  private static final int PUT = 2;
  private static final int DELETE = 3;
  private static final int RAISE = 4;
  private static final int DROP = 5;

  /** Replaying a change takes about as long as reading this many bytes of log. */
  static final int REPLAY_COST_OF_CHANGE = 64;

  private WriteSet() {}

  /** The size in the log. Throws if a key or a value is too large. */
  static long measure(List<Change> changes) {
    long bytes = 1;
    TreeId tree = null;
    for (Change change : changes) {
      if (!change.tree().equals(tree)) {
        tree = change.tree();
        bytes += 1 + RecordOutput.sizeOfNumber(tree.value());
      }
      bytes++;
      if (change instanceof Change.Put put) {
        bytes += measureKey(put.key());
        bytes += measure("value", put.value(), Store.MAX_VALUE_BYTES);
      } else if (change instanceof Change.Delete delete) {
        bytes += measureKey(delete.key());
      } else if (change instanceof Change.Raise raise) {
        bytes += measureKey(raise.key()) + RecordOutput.sizeOfNumber(raise.atLeast());
      }
    }
    return bytes;
  }

  private static int measureKey(byte[] key) {
    return measure("key", key, Store.MAX_KEY_BYTES);
  }

  private static int measure(String what, byte[] bytes, int limit) {
    if (bytes.length > limit) {
      throw new StorageException(
          StorageException.Reason.TOO_LARGE,
          "A " + what + " of " + bytes.length + " bytes is longer than the limit of " + limit);
    }
    return RecordOutput.sizeOfBytes(bytes);
  }

  static void write(List<Change> changes, RecordOutput out) {
    TreeId tree = null;
    for (Change change : changes) {
      if (!change.tree().equals(tree)) {
        tree = change.tree();
        out.putNumber(TREE);
        out.putNumber(tree.value());
      }
      if (change instanceof Change.Put put) {
        out.putNumber(PUT);
        out.putBytes(put.key());
        out.putBytes(put.value());
      } else if (change instanceof Change.Delete delete) {
        out.putNumber(DELETE);
        out.putBytes(delete.key());
      } else if (change instanceof Change.Raise raise) {
        out.putNumber(RAISE);
        out.putBytes(raise.key());
        out.putNumber(raise.atLeast());
      } else {
        out.putNumber(DROP);
      }
    }
    out.putNumber(END);
  }

  /** Applies one commit from the log, and returns its log cost. */
  static long replay(RecordInput in, Edit edit, long commit) {
    long start = in.position();
    long changes = 0;
    TreeId tree = null;
    for (long step = in.getNumber(); step != END; step = in.getNumber()) {
      if (step == TREE) {
        tree = new TreeId(in.getNumber());
      } else if (tree == null) {
        throw in.damaged("a change names no tree");
      } else {
        apply(read(step, tree, in), edit, commit);
        changes++;
      }
    }
    return in.position() - start + changes * REPLAY_COST_OF_CHANGE;
  }

  private static Change read(long step, TreeId tree, RecordInput in) {
    if (step == DROP) {
      return new Change.Drop(tree);
    }
    byte[] key = in.getBytes(Store.MAX_KEY_BYTES);
    if (step == PUT) {
      return new Change.Put(tree, key, in.getBytes(Store.MAX_VALUE_BYTES));
    } else if (step == DELETE) {
      return new Change.Delete(tree, key);
    } else if (step == RAISE) {
      return new Change.Raise(tree, key, in.getNumber());
    }
    throw in.damaged("unknown kind of change " + step);
  }

  static void apply(Change change, Edit edit, long commit) {
    if (change instanceof Change.Put put) {
      edit.put(put.tree(), put.key(), put.value(), commit);
    } else if (change instanceof Change.Delete delete) {
      edit.delete(delete.tree(), delete.key(), commit);
    } else if (change instanceof Change.Raise raise) {
      if (isBelow(edit.get(raise.tree(), raise.key()), raise.atLeast())) {
        byte[] value = ByteBuffer.allocate(Long.BYTES).putLong(raise.atLeast()).array();
        edit.put(raise.tree(), raise.key(), value, commit);
      }
    } else {
      edit.drop(change.tree());
    }
  }

  /** A row that is missing, or is no counter, is below every value. */
  private static boolean isBelow(@Nullable StoredRow counter, long value) {
    return counter == null
        || counter.value().length != Long.BYTES
        || Long.compareUnsigned(ByteBuffer.wrap(counter.value()).getLong(), value) < 0;
  }
}
