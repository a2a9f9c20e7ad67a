package io.rowlock.engine.disk;

import static java.util.Objects.requireNonNull;

import io.rowlock.engine.disk.StorageException.Reason;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A disk in memory that can fail any call, fill up and lose power. At a power cut each write,
 * truncation and folder entry that was not synced is kept or lost on its own, and writes tear.
 */
public final class SimulatedDisk implements Disk {
  /** The calls that a disk takes. */
  public enum Kind {
    CREATE,
    RENAME,
    DELETE,
    SYNC_FOLDER,
    READ,
    WRITE,
    TRUNCATE,
    SYNC
  }

  /** One call. The file is empty for the folder, and the offset 0 unless bytes are moved. */
  public record Call(Kind kind, String file, long offset) {
    public boolean onLog() {
      return file.startsWith("log-");
    }

    public boolean onData() {
      return file.equals(DATA_FILE);
    }
  }

  /** What happens to a call. */
  public enum Fate {
    PROCEED,
    /** It reports success and does nothing, as if the caller had left it out. */
    SKIP,
    /** It fails; a write may be done in part. */
    FAIL,
    /** It and all later calls fail. */
    POWER_CUT
  }

  public static final String DATA_FILE = "rowlock.data";

  private final Random random;
  private final Map<String, SimulatedFile> files;
  private final List<Consumer<Map<String, SimulatedFile>>> unsyncedEntries = new ArrayList<>();
  private Map<String, SimulatedFile> durableFiles;
  private Function<Call, Fate> script = call -> Fate.PROCEED;
  private long capacityBytes = Long.MAX_VALUE;
  private @Nullable Call cutAt;

  public SimulatedDisk(long seed) {
    this(new Random(seed), Map.of());
  }

  private SimulatedDisk(Random random, Map<String, SimulatedFile> files) {
    this.random = random;
    this.files = new TreeMap<>(files);
    this.durableFiles = new TreeMap<>(files);
  }

  /** Decides the fate of each call from now on. Calls reach it one at a time. */
  public synchronized void script(Function<Call, Fate> script) {
    this.script = script;
  }

  /** Lets the files grow by only this much in all. */
  public synchronized void leaveRoom(long bytes) {
    capacityBytes = usedBytes() + bytes;
  }

  @Override
  public synchronized long freeBytes() {
    return Math.max(0, capacityBytes - usedBytes());
  }

  public synchronized long usedBytes() {
    return files.values().stream().mapToLong(SimulatedFile::size).sum();
  }

  /** The call at which the script cut the power, if it has. */
  public synchronized @Nullable Call cutAt() {
    return cutAt;
  }

  /** What a machine finds when it starts after a power cut now. This disk is dead from then on. */
  public synchronized SimulatedDisk afterPowerCut() {
    script = call -> Fate.POWER_CUT;
    Map<String, SimulatedFile> survivors = new TreeMap<>(durableFiles);
    for (Consumer<Map<String, SimulatedFile>> entry : unsyncedEntries) {
      if (random.nextBoolean()) {
        entry.accept(survivors);
      }
    }
    survivors.replaceAll((name, file) -> file.afterPowerCut(random));
    return new SimulatedDisk(new Random(random.nextLong()), survivors);
  }

  /** What a process finds after its predecessor was killed: all writes, but no more syncs. */
  public synchronized SimulatedDisk afterKill() {
    script = call -> Fate.POWER_CUT;
    SimulatedDisk next = new SimulatedDisk(new Random(random.nextLong()), files);
    next.durableFiles = durableFiles;
    next.unsyncedEntries.addAll(unsyncedEntries);
    return next;
  }

  /** The file's bytes as a reader would see them. */
  public synchronized byte[] content(String name) {
    ByteBuffer bytes = ByteBuffer.allocate(files.get(name).size());
    files.get(name).read(0, bytes);
    return bytes.array();
  }

  /** Changes stored bytes behind the store's back. */
  public synchronized void overwrite(String name, long offset, byte... bytes) {
    files.get(name).write((int) offset, bytes);
    files.get(name).sync();
  }

  public synchronized void flipBit(String name, long offset) {
    overwrite(name, offset, (byte) (content(name)[(int) offset] ^ (1 << random.nextInt(8))));
  }

  @Override
  public synchronized List<String> list() {
    return List.copyOf(files.keySet());
  }

  @Override
  public synchronized DiskFile create(String name) {
    SimulatedFile file = new SimulatedFile();
    changeEntries(new Call(Kind.CREATE, name, 0), entries -> entries.put(name, file));
    return new Handle(name, file);
  }

  @Override
  public synchronized DiskFile open(String name) {
    if (!files.containsKey(name)) {
      throw new StorageException(Reason.IO_FAILURE, "No such file: " + name);
    }
    return new Handle(name, files.get(name));
  }

  @Override
  public synchronized void rename(String from, String to) {
    SimulatedFile file = requireNonNull(files.get(from));
    changeEntries(
        new Call(Kind.RENAME, to, 0),
        entries -> {
          entries.remove(from);
          entries.put(to, file);
        });
  }

  @Override
  public synchronized void delete(String name) {
    if (files.containsKey(name)) {
      changeEntries(new Call(Kind.DELETE, name, 0), entries -> entries.remove(name));
    }
  }

  @Override
  public synchronized void syncFolder() {
    if (admit(new Call(Kind.SYNC_FOLDER, "", 0))) {
      durableFiles = new TreeMap<>(files);
      unsyncedEntries.clear();
    }
  }

  @Override
  public void close() {}

  private void changeEntries(Call call, Consumer<Map<String, SimulatedFile>> change) {
    if (admit(call)) {
      change.accept(files);
      unsyncedEntries.add(change);
    }
  }

  private boolean admit(Call call) {
    return admit(call, () -> {});
  }

  private boolean admit(Call call, Runnable onFailure) {
    Fate fate = cutAt == null ? script.apply(call) : Fate.POWER_CUT;
    if (fate == Fate.POWER_CUT && cutAt == null) {
      cutAt = call;
    } else if (fate == Fate.FAIL) {
      onFailure.run();
    }
    if (fate == Fate.POWER_CUT || fate == Fate.FAIL) {
      throw new StorageException(Reason.IO_FAILURE, "Simulated " + fate + " at " + call);
    }
    return fate == Fate.PROCEED;
  }

  private final class Handle implements DiskFile {
    private final String name;
    private final SimulatedFile file;

    Handle(String name, SimulatedFile file) {
      this.name = name;
      this.file = file;
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public long size() {
      synchronized (SimulatedDisk.this) {
        return file.size();
      }
    }

    @Override
    public void read(long offset, ByteBuffer into) {
      synchronized (SimulatedDisk.this) {
        if (admit(new Call(Kind.READ, name, offset))) {
          file.read((int) offset, into);
        }
      }
    }

    @Override
    public void write(long offset, ByteBuffer from) {
      byte[] bytes = new byte[from.remaining()];
      from.get(bytes);
      synchronized (SimulatedDisk.this) {
        Runnable half = () -> file.write((int) offset, Arrays.copyOf(bytes, bytes.length / 2));
        if (admit(new Call(Kind.WRITE, name, offset), half)) {
          long room = capacityBytes - usedBytes();
          if (offset + bytes.length - file.size() > Math.max(0, room)) {
            long fits = file.size() + room - offset;
            if (fits > 0) {
              file.write((int) offset, Arrays.copyOf(bytes, (int) fits));
            }
            throw new StorageException(Reason.DISK_FULL, "The disk is full: cannot write " + name);
          }
          file.write((int) offset, bytes);
        }
      }
    }

    @Override
    public void truncate(long size) {
      synchronized (SimulatedDisk.this) {
        if (admit(new Call(Kind.TRUNCATE, name, size)) && size < file.size()) {
          file.truncate((int) size);
        }
      }
    }

    @Override
    public void sync() {
      synchronized (SimulatedDisk.this) {
        if (admit(new Call(Kind.SYNC, name, 0), file::loseUnsynced)) {
          file.sync();
        }
      }
    }

    @Override
    public void close() {}
  }
}
