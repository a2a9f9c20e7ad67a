package io.rowlock.sql.ast;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement about accounts and their privileges. */
public sealed interface AccountCommand extends Statement {
  /** An account and its {@code IDENTIFIED} clause. A null account is the current user. */
  record User(
      @Nullable AccountName account, @Nullable String plugin, @Nullable Password password) {}

  /** {@code REQUIRE SSL|NONE} and {@code ACCOUNT LOCK|UNLOCK}. Null means not given. */
  record Options(@Nullable Boolean requireTls, @Nullable Boolean locked) {}

  /** {@code CREATE USER}. */
  record CreateUsers(List<User> users, boolean ifNotExists, Options options)
      implements AccountCommand {
    public CreateUsers {
      users = List.copyOf(users);
    }
  }

  /** {@code ALTER USER}, and {@code SET PASSWORD}. */
  record AlterUsers(List<User> users, boolean ifExists, Options options) implements AccountCommand {
    public AlterUsers {
      users = List.copyOf(users);
    }
  }

  /** {@code DROP USER}. */
  record DropUsers(List<AccountName> accounts, boolean ifExists) implements AccountCommand {
    public DropUsers {
      accounts = List.copyOf(accounts);
    }
  }

  /** What privileges are on. */
  sealed interface Level {
    /** Every schema. */
    record Server() implements Level {}

    /** Every table of a schema, of the current one if there is no name. */
    record Schema(@Nullable Name name) implements Level {}

    /** One table or view. */
    record Table(QualifiedName name) implements Level {}
  }

  /**
   * {@code GRANT}.
   *
   * @param privileges in upper case, such as {@code ALL} and {@code CREATE VIEW}, and not checked;
   *     {@code WITH GRANT OPTION} adds {@code GRANT OPTION}
   */
  record Grant(List<String> privileges, Level level, List<AccountName> accounts)
      implements AccountCommand {
    public Grant {
      privileges = List.copyOf(privileges);
      accounts = List.copyOf(accounts);
    }
  }

  /** {@code REVOKE ... ON}, the privileges as in {@link Grant}. */
  record Revoke(List<String> privileges, Level level, List<AccountName> accounts)
      implements AccountCommand {
    public Revoke {
      privileges = List.copyOf(privileges);
      accounts = List.copyOf(accounts);
    }
  }

  /** {@code REVOKE ALL, GRANT OPTION FROM}: everything, at every level. */
  record RevokeAll(List<AccountName> accounts) implements AccountCommand {
    public RevokeAll {
      accounts = List.copyOf(accounts);
    }
  }

  /** {@code FLUSH PRIVILEGES}. */
  record FlushPrivileges() implements AccountCommand {}
}
