package io.rowlock.query.catalog;

import io.rowlock.engine.row.TreeId;

/** The trees with fixed ids. These numbers are part of the data format. */
public final class SystemTrees {
  /** Definitions, as {@link CatalogCodec} writes them. */
  public static final TreeId CATALOG = new TreeId(1);

  /** Counters that commits raise: ids, and AUTO_INCREMENT values. */
  public static final TreeId COUNTERS = new TreeId(2);

  public static final TreeId ACCOUNTS = new TreeId(3);

  /** Global variables that were set to persist. */
  public static final TreeId VARIABLES = new TreeId(4);

  /** Ids from here up to {@link #FIRST_USER_ID} are for the frontends' own metadata. */
  public static final long FIRST_FRONTEND_ID = 512;

  /** Tables and indexes get ids from here up, and no id is used twice. */
  public static final long FIRST_USER_ID = 1024;

  private SystemTrees() {}
}
