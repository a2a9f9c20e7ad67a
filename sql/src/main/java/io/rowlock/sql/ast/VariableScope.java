package io.rowlock.sql.ast;

/** Which value of a system variable or status counter is meant. */
public enum VariableScope {
  /** None was named: the session's value if there is one, else the global. */
  UNSPECIFIED,
  SESSION,
  GLOBAL,
  /** Only in {@code SET}: the global value, now and after a restart. */
  PERSIST,
  /** Only in {@code SET}: the global value after a restart. */
  PERSIST_ONLY
}
