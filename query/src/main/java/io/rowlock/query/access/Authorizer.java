package io.rowlock.query.access;

import io.rowlock.query.catalog.ObjectName;

/** The privileges of one account, as they are at the moment of asking. */
@FunctionalInterface
public interface Authorizer {
  /** Fails with 1142 unless the account has the privilege on the table or view. */
  void require(Privilege privilege, ObjectName table);
}
