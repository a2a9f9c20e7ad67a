package io.rowlock.server.monitor;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the console shows one account at one moment. It becomes the page's JSON as it stands.
 *
 * @param run differs at each start of the server, as transactions' numbers start again
 * @param latency null if nothing was committed lately
 * @param locking null for an account without the PROCESS privilege
 */
public record Overview(
    String run,
    String user,
    long uptimeMillis,
    Counts counts,
    @Nullable Latency latency,
    Some<Client> connections,
    @Nullable Locking locking,
    Some<Table> tables,
    long dataFileBytes) {

  /** The first rows of a list, and how many it has. */
  public record Some<T>(List<T> rows, int total) {}

  /** Since the start, but for the commits, which count from the making of the data folder. */
  public record Counts(long requests, long commits, long deadlocks) {}

  public record Latency(long medianMicros, long p99Micros) {}

  /**
   * A connection. It has no user or host until it logs in.
   *
   * @param program what the client calls itself
   */
  public record Client(
      long id,
      String protocol,
      @Nullable String user,
      @Nullable String host,
      @Nullable String program,
      long ageMillis,
      @Nullable String statement) {}

  public record Locking(Some<Open> transactions, Some<Wait> waits, List<Deadlock> deadlocks) {}

  /**
   * A transaction.
   *
   * @param idleMillis null while it is in use
   */
  public record Open(
      TransactionOwner party,
      long ageMillis,
      @Nullable Long idleMillis,
      boolean waiting,
      int locks,
      @Nullable String statement,
      boolean mayEnd) {}

  public record Wait(TransactionOwner waiter, String lock, Some<TransactionOwner> blockers) {}

  /**
   * @param cycle starts with the victim; each waits for the next, and the last for the first
   * @param length of the whole cycle, which may be more than is kept
   */
  public record Deadlock(long epochMillis, int length, List<Link> cycle) {}

  /** A member of a cycle, and the lock that it waited for. */
  public record Link(TransactionOwner party, String lock, @Nullable String statement) {}

  /**
   * @param bytes of its rows, estimated from a sample; null for who may not read them
   */
  public record Table(String name, long rows, @Nullable Long bytes) {}
}
