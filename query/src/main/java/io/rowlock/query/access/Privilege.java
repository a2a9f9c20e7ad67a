package io.rowlock.query.access;

/** Something that can be granted, on the server, a schema or a table. Stored by name. */
public enum Privilege {
  SELECT,
  INSERT,
  UPDATE,
  DELETE,
  CREATE,
  DROP,
  RELOAD,
  PROCESS,
  REFERENCES,
  INDEX,
  ALTER,
  SHOW_DATABASES,
  SUPER,
  CREATE_TEMPORARY_TABLES,
  LOCK_TABLES,
  EXECUTE,
  CREATE_VIEW,
  SHOW_VIEW,
  CREATE_ROUTINE,
  ALTER_ROUTINE,
  CREATE_USER,
  GRANT_OPTION;

  /** As SQL spells it. */
  public String sql() {
    return name().replace('_', ' ');
  }
}
