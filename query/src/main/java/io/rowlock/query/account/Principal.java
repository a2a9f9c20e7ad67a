package io.rowlock.query.account;

import io.rowlock.query.access.Authorizer;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.ObjectName;
import io.rowlock.sql.ast.AccountName;

/** Somebody who has logged in. A change to the account's grants applies at once. Thread-safe. */
public final class Principal implements Authorizer {
  private final Accounts accounts;
  private final AccountName account;
  private final String host;

  Principal(Accounts accounts, AccountName account, String host) {
    this.accounts = accounts;
    this.account = account;
    this.host = host;
  }

  public AccountName account() {
    return account;
  }

  /** Where the client is. */
  public String host() {
    return host;
  }

  public boolean has(Privilege privilege, GrantTarget target) {
    Account now = accounts.find(account);
    return now != null && now.has(privilege, target);
  }

  /** Whether it has any privilege on the table or schema, or on something in it. */
  public boolean canSee(GrantTarget target) {
    Account now = accounts.find(account);
    return now != null
        && (target.all().stream().anyMatch(privilege -> now.has(privilege, target))
            || (target.table().isEmpty()
                && now.grants().keySet().stream()
                    .anyMatch(granted -> granted.schema().equals(target.schema()))));
  }

  @Override
  public void require(Privilege privilege, ObjectName table) {
    require(privilege, GrantTarget.of(table));
  }

  /** Fails with 1142 for a table, 1044 for a schema and 1227 for the server. */
  public void require(Privilege privilege, GrantTarget target) {
    if (has(privilege, target)) {
      return;
    }
    if (!target.table().isEmpty()) {
      throw AccountError.TABLE_DENIED.error(
          privilege.sql(), new AccountName(account.user(), host), target.table());
    }
    throw target.schema().isEmpty()
        ? AccountError.PRIVILEGE_NEEDED.error(privilege.sql())
        : AccountError.SCHEMA_DENIED.error(account, target.schema());
  }

  /** Fails with 1044 unless it {@link #canSee} the schema. */
  public void requireAccessTo(String schema) {
    if (!canSee(GrantTarget.of(schema))) {
      throw AccountError.SCHEMA_DENIED.error(account, schema);
    }
  }
}
