package io.rowlock.thinclient.operation;

import io.rowlock.engine.memory.Reservation;
import io.rowlock.protocol.thin.data.DataObject;
import io.rowlock.protocol.thin.data.WireWriter;
import io.rowlock.query.layout.EntryKey;
import io.rowlock.query.result.Rows;
import io.rowlock.thinclient.reply.Response;
import io.rowlock.thinclient.transaction.Entries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * The response to operation 1003: {@code n × (obj key, obj value)}. It can be a third of the heap,
 * so it is encoded as it is read, into small blocks that go to the socket as they are.
 */
final class GetAll implements Response {
  /** Small enough for the collector to move, whatever the sizes of the values. */
  private static final int BLOCK_BYTES = 64 << 10;

  private final List<byte[]> blocks = new ArrayList<>(0);

  /** The entries that are not in a block yet. */
  private WireWriter rest = new WireWriter();

  private int count;

  private GetAll() {}

  /** The values of the keys that have any, each key once. */
  static Response read(Entries entries, List<EntryKey> keys, Reservation memory) {
    GetAll response = new GetAll();
    // A tree, since a client can choose keys whose hash codes are all the same.
    Set<EntryKey> seen = new TreeSet<>(EntryKey.LOCK_ORDER);
    long bytes = 0;
    for (EntryKey key : keys) {
      DataObject value = seen.add(key) ? entries.get(key) : null;
      if (value == null) {
        continue;
      }
      bytes += (long) key.object().size() + value.size();
      memory.resize(bytes + (long) Rows.COPIES * value.size());
      response.add(key.object(), value);
    }
    if (!response.blocks.isEmpty()) {
      response.endBlocks();
    }
    return response;
  }

  @Override
  public void writeTo(WireWriter out) {
    out.writeInt(count).writeBytes(rest.array(), 0, rest.size());
  }

  @Override
  public List<byte[]> tail() {
    return blocks;
  }

  private void add(DataObject key, DataObject value) {
    rest.writeObject(key).writeObject(value);
    count++;
    if (rest.size() >= BLOCK_BYTES) {
      endBlocks();
    }
  }

  private void endBlocks() {
    for (int at = 0; at < rest.size(); at += BLOCK_BYTES) {
      blocks.add(Arrays.copyOfRange(rest.array(), at, Math.min(at + BLOCK_BYTES, rest.size())));
    }
    if (rest.size() > 2 * BLOCK_BYTES) {
      rest = new WireWriter();
    } else {
      rest.truncate(0);
    }
  }
}
