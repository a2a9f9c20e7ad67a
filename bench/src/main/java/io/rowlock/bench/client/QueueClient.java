package io.rowlock.bench.client;

/** A client of a system that has SKIP LOCKED. Its transactions are READ COMMITTED. */
public interface QueueClient extends BenchClient {
  void enqueue(int jobs) throws Exception;

  /** Claims the oldest free job, deletes it and commits. False if there is none. */
  boolean claim() throws Exception;

  long countJobs() throws Exception;

  /** Begins a transaction in which every {@link #countJobs} reads the same snapshot. */
  void pinSnapshot() throws Exception;
}
