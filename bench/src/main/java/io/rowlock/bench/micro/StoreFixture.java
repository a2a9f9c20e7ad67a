package io.rowlock.bench.micro;

import io.rowlock.bench.system.Scratch;
import io.rowlock.engine.disk.FileDisk;
import io.rowlock.engine.row.TreeId;
import io.rowlock.engine.store.Change;
import io.rowlock.engine.store.Store;
import io.rowlock.engine.store.StoreOptions;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** A real store in a temporary folder. */
record StoreFixture(Scratch scratch, Store store) implements AutoCloseable {
  static final TreeId TREE = new TreeId(1);
  static final int VALUE_BYTES = 200;

  private static final int LOAD_BATCH = 2000;

  static StoreFixture open(StoreOptions options, int rows) throws IOException {
    Scratch scratch = Scratch.in(Path.of(System.getProperty("java.io.tmpdir")));
    Store store = Store.open(FileDisk.open(scratch.folder()), options);
    for (int from = 0; from < rows; from += LOAD_BATCH) {
      store
          .commitLog()
          .submit(
              IntStream.range(from, Math.min(rows, from + LOAD_BATCH))
                  .mapToObj(StoreFixture::put)
                  .toList())
          .join();
    }
    return new StoreFixture(scratch, store);
  }

  static Change put(int row) {
    return new Change.Put(TREE, key(row), new byte[VALUE_BYTES]);
  }

  static byte[] key(int row) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(row).array();
  }

  @Override
  public void close() throws IOException {
    store.close();
    scratch.close();
  }
}
