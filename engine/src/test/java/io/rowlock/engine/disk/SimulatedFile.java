package io.rowlock.engine.disk;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A file's bytes twice: as the kernel's cache has them, and as the medium does. */
final class SimulatedFile {
  /** Smaller than a real sector, so that tiny pages and records tear too. */
  private static final int SECTOR_BYTES = 32;

  /** A write, or with no bytes a truncation to the offset. */
  private record Unsynced(int offset, byte @Nullable [] bytes) {}

  private static final class Image {
    byte[] bytes = {};
    int size;

    void write(int offset, byte[] source, int from, int length) {
      resize(Math.max(size, offset + length));
      System.arraycopy(source, from, bytes, offset, length);
    }

    void resize(int newSize) {
      if (newSize > bytes.length) {
        bytes = Arrays.copyOf(bytes, newSize + newSize / 2);
      } else if (newSize < size) {
        Arrays.fill(bytes, newSize, size, (byte) 0);
      }
      size = newSize;
    }

    void apply(Unsynced change) {
      if (change.bytes == null) {
        resize(change.offset);
      } else {
        write(change.offset, change.bytes, 0, change.bytes.length);
      }
    }
  }

  private final Image cached = new Image();
  private final Image durable = new Image();
  private final List<Unsynced> unsynced = new ArrayList<>();

  int size() {
    return cached.size;
  }

  void read(int offset, ByteBuffer into) {
    if (offset < cached.size) {
      into.put(cached.bytes, offset, Math.min(into.remaining(), cached.size - offset));
    }
  }

  void write(int offset, byte[] bytes) {
    change(new Unsynced(offset, bytes));
  }

  void truncate(int size) {
    change(new Unsynced(size, null));
  }

  private void change(Unsynced change) {
    cached.apply(change);
    unsynced.add(change);
  }

  void sync() {
    unsynced.forEach(durable::apply);
    unsynced.clear();
  }

  /** What Linux does when a sync fails: the bytes stay readable, but will never be written. */
  void loseUnsynced() {
    unsynced.clear();
  }

  SimulatedFile afterPowerCut(Random random) {
    Image image = new Image();
    image.write(0, durable.bytes, 0, durable.size);
    for (Unsynced change : unsynced) {
      int fate = random.nextInt(3);
      if (fate == 0) {
        image.apply(change);
      } else if (fate == 1 && change.bytes != null) {
        tear(change.offset, change.bytes, image, random);
      }
    }
    SimulatedFile survivor = new SimulatedFile();
    survivor.write(0, Arrays.copyOf(image.bytes, image.size));
    survivor.sync();
    return survivor;
  }

  private static void tear(int offset, byte[] bytes, Image image, Random random) {
    if (random.nextBoolean()) {
      image.resize(Math.max(image.size, offset + bytes.length));
    }
    for (int done = 0; done < bytes.length; ) {
      int length = Math.min(SECTOR_BYTES - (offset + done) % SECTOR_BYTES, bytes.length - done);
      if (random.nextInt(4) > 0) {
        image.write(offset + done, bytes, done, length);
      }
      done += length;
    }
  }
}
