package io.rowlock.thinclient.cache;

import io.rowlock.query.access.Privilege;
import io.rowlock.query.account.Principal;
import io.rowlock.query.catalog.ObjectName;
import java.util.List;

/** What a request does to a cache, and so which privileges it needs on the cache's table. */
public enum Use {
  READ(Privilege.SELECT),
  WRITE(Privilege.INSERT, Privilege.UPDATE),
  READ_AND_WRITE(Privilege.SELECT, Privilege.INSERT, Privilege.UPDATE),
  REMOVE(Privilege.DELETE),
  READ_AND_REMOVE(Privilege.SELECT, Privilege.DELETE),
  /** A data streamer's batch, which may put and remove. */
  WRITE_AND_REMOVE(Privilege.INSERT, Privilege.UPDATE, Privilege.DELETE);

  private final List<Privilege> privileges;

  Use(Privilege... privileges) {
    this.privileges = List.of(privileges);
  }

  public boolean writes() {
    return this != READ;
  }

  public void require(Principal principal, ObjectName table) {
    for (Privilege privilege : privileges) {
      principal.require(privilege, table);
    }
  }
}
