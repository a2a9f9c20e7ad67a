package io.rowlock.query.script;

/** A server with one session, which starts as root in an empty schema. */
interface SqlServer extends AutoCloseable {
  String SCHEMA = "rowlock_script";

  Answer run(String sql);

  /** Replaces the session by one of this account, with no current schema. */
  Answer logIn(String user, String password);

  /** Restarts the server if it can, and starts a new session as root in the schema. */
  void restart();

  @Override
  void close();
}
