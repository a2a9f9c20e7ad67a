package io.rowlock.query.memory;

import io.rowlock.sql.error.MemoryError;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/**
 * The server's budget for what its clients make it hold. Each connection draws on it through a
 * {@link ClientAccount}. Thread-safe.
 *
 * <table>
 *   <caption>Its parts</caption>
 *   <tr><th>What<th>Size<th>When it is used up
 *   <tr><td>Large requests that run<td>The setting<td>They wait: {@link Turnstile}
 *   <tr><td>Large thin results that are being built<td>A half<td>They wait too
 *   <tr><td>Large frames that arrive or wait; rows read ahead<td>A quarter<td>Frames go to disk:
 *       {@link Parcel}. Batches get small
 *   <tr><td>What sessions keep<td>A half<td>An error
 *   <tr><td>Backlogs, mostly off the heap<td>One and a half<td>Connections close: {@link Backlogs}
 * </table>
 *
 * A small request with a small result touches none of them.
 */
public final class ClientMemory {
  /** A frame of up to so many bytes runs without asking. */
  public static final int SMALL_FRAME_BYTES = 4096;

  /** For all the frames that wait on disk. */
  private static final long DISK_BYTES = 4L << 30;

  final Path folder;
  final Pool spare;
  final Pool kept;
  final Pool disk = new Pool(DISK_BYTES);
  final Backlogs backlogs;

  private final long ceilingBytes;
  private final long lightBytes;

  /** Requests of a few pages have a queue of their own, and so never wait behind huge ones. */
  private final Turnstile light;

  private final Turnstile heavy;

  /** The same for results. Their requests may hold turns already, and would wait for each other. */
  private final Turnstile lightResults;

  private final Turnstile heavyResults;

  /**
   * @param folder for temporary files, made when first needed
   */
  public ClientMemory(
      long requestBytes, long heapBytes, Path folder, Supplier<LockWaits> lockWaits) {
    this.folder = folder;
    spare = new Pool(requestBytes / 4);
    kept = new Pool(requestBytes / 2);
    backlogs = new Backlogs(requestBytes / 2 * 3, heapBytes / 8 * 3);
    ceilingBytes = heapBytes / 4 * 3;
    lightBytes = requestBytes / 16;
    light = new Turnstile(requestBytes / 4, ceilingBytes, lockWaits, System::nanoTime);
    heavy =
        new Turnstile(requestBytes - requestBytes / 4, ceilingBytes, lockWaits, System::nanoTime);
    lightResults = new Turnstile(requestBytes / 8, ceilingBytes, lockWaits, System::nanoTime);
    heavyResults = new Turnstile(requestBytes / 8 * 3, ceilingBytes, lockWaits, System::nanoTime);
  }

  /**
   * @param home the connection's thread
   */
  public ClientAccount open(long connectionId, ScheduledExecutorService home) {
    return new ClientAccount(this, connectionId, home);
  }

  /** Its figures, by their names in SHOW STATUS. */
  public Map<String, LongSupplier> figures() {
    List<Turnstile> all = List.of(light, heavy, lightResults, heavyResults);
    return Map.of(
        "Rowlock_request_bytes", () -> all.stream().mapToLong(Turnstile::usedBytes).sum(),
        "Rowlock_requests_waiting", () -> all.stream().mapToLong(Turnstile::waitingCount).sum(),
        "Rowlock_request_disk_bytes", disk::usedBytes,
        "Rowlock_read_ahead_bytes", spare::usedBytes,
        "Rowlock_session_bytes", kept::usedBytes,
        "Rowlock_backlog_bytes", backlogs::totalBytes,
        "Rowlock_backlog_evictions", backlogs::evictions);
  }

  /** Fails if one request cannot have so much, even alone. */
  public void requirePossible(long leastBytes) {
    if (leastBytes > ceilingBytes) {
      throw MemoryError.REQUEST_TOO_LARGE.error((leastBytes >> 20) + 1, ceilingBytes >> 20);
    }
  }

  Turnstile turnstileFor(long bytes) {
    return bytes <= lightBytes ? light : heavy;
  }

  Turnstile resultTurnstileFor(long bytes) {
    return bytes <= lightBytes ? lightResults : heavyResults;
  }
}
