package io.rowlock.frontend.connection;

import io.rowlock.query.variable.Variable;

/** What the server waits for from a client. The protocol says for how long. */
public enum Timeout {
  /** To log in, from connecting or from logging out. */
  LOGIN(Variable.MYSQLX_CONNECT_TIMEOUT),
  /** The next bytes of a frame that has begun. */
  READ(Variable.MYSQLX_READ_TIMEOUT),
  /** The next request. */
  IDLE(Variable.MYSQLX_WAIT_TIMEOUT),
  /** To take the next bytes that the server has for it. */
  WRITE(Variable.MYSQLX_WRITE_TIMEOUT);

  private final Variable variable;

  Timeout(Variable variable) {
    this.variable = variable;
  }

  /** The one that says how long, for both of MySQL's protocols. */
  public Variable variable() {
    return variable;
  }
}
