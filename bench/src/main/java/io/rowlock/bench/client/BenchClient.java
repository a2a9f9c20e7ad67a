package io.rowlock.bench.client;

import java.sql.SQLException;

/**
 * What the workloads do. Accounts are numbered from 0, start with a balance of 0, and take about
 * 200 bytes. Every write is committed, and synced, before its method returns.
 */
public interface BenchClient extends AutoCloseable {
  /** The schema, or the cache, that a run makes anew. */
  String SCHEMA = "rowlock_bench";

  String FILLER = "x".repeat(150);

  /** What is read of an account. */
  record Account(long balance, long stamp) {}

  /** Drops what an earlier run left. */
  void createTables() throws Exception;

  void addAccounts(int from, int until) throws Exception;

  Account read(int id) throws Exception;

  /** Sets the stamp of an account whose balance is still 0. */
  void write(int id, long stamp) throws Exception;

  /** Locks two accounts, the lower id first, and moves 1 from the first to the second. */
  void transfer(int low, int high) throws Exception;

  long totalBalance(int accounts) throws Exception;

  @Override
  void close() throws SQLException;
}
