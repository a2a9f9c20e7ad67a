package io.rowlock.query.access;

/** Something that can be granted, on the server, a schema or a table. Stored by name. */
public enum Privilege {
  SELECT,
  INSERT,
  UPDATE,
  DELETE,
  CREATE,
  DROP,
  ALTER,
  INDEX,
  REFERENCES,
  CREATE_VIEW,
  SHOW_VIEW,
  CREATE_ROUTINE,
  ALTER_ROUTINE,
  EXECUTE,
  CREATE_USER,
  RELOAD,
  PROCESS,
  SHOW_DATABASES,
  SUPER,
  GRANT_OPTION;

  /** As SQL spells it. */
  public String sql() {
    return name().replace('_', ' ');
  }
}
