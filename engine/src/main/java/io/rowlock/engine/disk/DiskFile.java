package io.rowlock.engine.disk;

import java.nio.ByteBuffer;

/**
 * An open file. Any thread may call it, and every failure is a {@link StorageException}.
 *
 * <p>A power cut may drop, tear or reorder any write or truncation since the last {@link #sync}.
 */
public interface DiskFile extends AutoCloseable {
  /** The file's name, for messages. */
  String name();

  long size();

  /** Fills what remains of the buffer, or as much of it as the file has. */
  void read(long offset, ByteBuffer into);

  /** Writes all that remains of the buffer. After a failure any part may have been written. */
  void write(long offset, ByteBuffer from);

  void truncate(long size);

  /** Makes the content and the length durable. A failure is never reported as a full disk. */
  void sync();

  @Override
  void close();
}
