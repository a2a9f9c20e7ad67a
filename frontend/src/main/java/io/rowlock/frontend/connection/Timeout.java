package io.rowlock.frontend.connection;

/** What the server waits for from a client. The protocol says for how long. */
public enum Timeout {
  /** To log in, from connecting or from logging out. */
  LOGIN,
  /** The next bytes of a frame that has begun. */
  READ,
  /** The next request. */
  IDLE,
  /** To take the next bytes that the server has for it. */
  WRITE
}
