package io.rowlock.query.account;

import io.rowlock.engine.lock.LockKey;
import io.rowlock.engine.lock.LockMode;
import io.rowlock.engine.row.StoredRow;
import io.rowlock.engine.tx.Attempt;
import io.rowlock.query.access.Privilege;
import io.rowlock.query.catalog.SystemTrees;
import io.rowlock.sql.ast.AccountCommand;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Password;
import io.rowlock.sql.error.GeneralError;
import io.rowlock.sql.error.Warning;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs one statement about accounts, as one step. The caller commits. */
public final class AccountEditor {
  private static final int MAX_USER_LENGTH = 32;
  private static final int MAX_HOST_LENGTH = 255;

  /** All changes to accounts take turns. They are rare. */
  private static final LockKey LOCK = LockKey.name(new byte[] {'a'});

  private final Attempt attempt;
  private final Principal principal;
  private final Function<AccountCommand.Level, GrantTarget> targets;
  private final Consumer<Warning> notes;

  /**
   * @param targets resolves the names in a level
   */
  public AccountEditor(
      Attempt attempt,
      Principal principal,
      Function<AccountCommand.Level, GrantTarget> targets,
      Consumer<Warning> notes) {
    this.attempt = attempt;
    this.principal = principal;
    this.targets = targets;
    this.notes = notes;
  }

  public void run(AccountCommand command) {
    attempt.requireWorker();
    attempt.lock(LOCK, LockMode.EXCLUSIVE);
    if (command instanceof AccountCommand.CreateUsers create) {
      create.users().forEach(user -> create(user, create));
    } else if (command instanceof AccountCommand.AlterUsers alter) {
      alter.users().forEach(user -> alter(user, alter));
    } else if (command instanceof AccountCommand.DropUsers drop) {
      drop.accounts().forEach(name -> drop(name, drop.ifExists()));
    } else if (command instanceof AccountCommand.Grant grant) {
      change(grant.accounts(), targets.apply(grant.level()), grant.privileges(), true);
    } else if (command instanceof AccountCommand.Revoke revoke) {
      change(revoke.accounts(), targets.apply(revoke.level()), revoke.privileges(), false);
    } else if (command instanceof AccountCommand.RevokeAll revoke) {
      revoke.accounts().forEach(this::revokeAll);
    } else {
      principal.require(Privilege.RELOAD, GrantTarget.SERVER);
    }
  }

  private void create(AccountCommand.User user, AccountCommand.CreateUsers command) {
    principal.require(Privilege.CREATE_USER, GrantTarget.SERVER);
    AccountName name = Objects.requireNonNullElse(user.account(), principal.account());
    if (name.user().length() > MAX_USER_LENGTH || name.host().length() > MAX_HOST_LENGTH) {
      throw name.user().length() > MAX_USER_LENGTH
          ? AccountError.NAME_TOO_LONG.error("user name", MAX_USER_LENGTH)
          : AccountError.NAME_TOO_LONG.error("host name", MAX_HOST_LENGTH);
    }
    if (name.user().isEmpty()) {
      throw GeneralError.NOT_SUPPORTED.error("anonymous accounts");
    }
    if (read(name) != null || name.user().contains("\0")) {
      fail("CREATE USER", name, command.ifNotExists());
      return;
    }
    Account blank =
        new Account(name, Credential.of(Credential.DEFAULT_PLUGIN, ""), false, false, Map.of());
    write(name, changed(blank, user, command.options()));
  }

  private void alter(AccountCommand.User user, AccountCommand.AlterUsers command) {
    AccountName name = Objects.requireNonNullElse(user.account(), principal.account());
    if (name.equals(new AccountName(Accounts.ROOT.user(), "localhost")) && read(name) == null) {
      name = Accounts.ROOT; // What MySQL calls its first account.
    }
    boolean ownPassword =
        name.equals(principal.account())
            && user.plugin() == null
            && command.options().equals(new AccountCommand.Options(null, null));
    if (!ownPassword) {
      principal.require(Privilege.CREATE_USER, GrantTarget.SERVER);
    }
    Account account = read(name);
    if (account == null) {
      fail("ALTER USER", name, command.ifExists());
    } else {
      write(name, changed(account, user, command.options()));
    }
  }

  private static Account changed(
      Account account, AccountCommand.User user, AccountCommand.Options options) {
    Credential credential = account.credential();
    Password password = user.password();
    if (password != null || user.plugin() != null) {
      credential =
          Credential.of(
              Objects.requireNonNullElse(user.plugin(), credential.plugin()),
              password == null ? "" : password.clearText());
    }
    return new Account(
        account.name(),
        credential,
        Objects.requireNonNullElse(options.requireTls(), account.requiresTls()),
        Objects.requireNonNullElse(options.locked(), account.locked()),
        account.grants());
  }

  private void drop(AccountName name, boolean ifExists) {
    principal.require(Privilege.CREATE_USER, GrantTarget.SERVER);
    if (read(name) == null) {
      fail("DROP USER", name, ifExists);
    } else {
      write(name, null);
    }
  }

  private void change(
      List<AccountName> names, GrantTarget target, List<String> words, boolean grant) {
    Set<Privilege> privileges = privilegesOf(words, target);
    principal.require(Privilege.GRANT_OPTION, target);
    privileges.forEach(privilege -> principal.require(privilege, target));
    for (AccountName name : names) {
      Account account = read(name);
      if (account == null
          || (!grant
              && !target.equals(GrantTarget.SERVER)
              && account.grantedOn(target).isEmpty())) {
        throw grant
            ? AccountError.GRANT_TO_NOBODY.error()
            : (target.table().isEmpty()
                    ? AccountError.NO_SUCH_GRANT
                    : AccountError.NO_SUCH_TABLE_GRANT)
                .error(name.user(), name.host(), target.table());
      }
      Set<Privilege> held = new HashSet<>(account.grantedOn(target));
      if (grant) {
        held.addAll(privileges);
      } else {
        held.removeAll(privileges);
      }
      write(name, account.withGrant(target, held));
    }
  }

  private void revokeAll(AccountName name) {
    principal.require(Privilege.CREATE_USER, GrantTarget.SERVER);
    Account account = read(name);
    if (account == null) {
      throw AccountError.NO_SUCH_GRANT.error(name.user(), name.host());
    }
    write(
        name,
        new Account(name, account.credential(), account.requiresTls(), account.locked(), Map.of()));
  }

  private static Set<Privilege> privilegesOf(List<String> words, GrantTarget target) {
    Set<Privilege> privileges = EnumSet.noneOf(Privilege.class);
    for (String word : words) {
      if (word.equals("ALL")) {
        privileges.addAll(target.all());
      } else if (!word.equals("USAGE")) {
        Privilege privilege =
            Stream.of(Privilege.values())
                .filter(each -> each.sql().equals(word))
                .findFirst()
                .orElseThrow(() -> GeneralError.NOT_SUPPORTED.error("the " + word + " privilege"));
        if (privilege != Privilege.GRANT_OPTION && !target.all().contains(privilege)) {
          throw (target.table().isEmpty()
                  ? AccountError.SERVER_PRIVILEGE_ON_SCHEMA
                  : AccountError.ILLEGAL_GRANT)
              .error(word, target);
        }
        privileges.add(privilege);
      }
    }
    return privileges;
  }

  private void fail(String operation, AccountName name, boolean excused) {
    if (!excused) {
      throw AccountError.OPERATION_FAILED.error(operation, name);
    }
    notes.accept(
        Warning.note(
            (read(name) == null ? AccountError.NO_SUCH_ACCOUNT : AccountError.ACCOUNT_EXISTS)
                .error(name)));
  }

  private @Nullable Account read(AccountName name) {
    attempt.work(1); // A long list of accounts, each with a password to hash, can be cancelled.

    StoredRow row = attempt.current(SystemTrees.ACCOUNTS, AccountCodec.keyOf(name));
    return row == null ? null : AccountCodec.decode(row.value());
  }

  private void write(AccountName name, @Nullable Account account) {
    byte[] key = AccountCodec.keyOf(name);
    StoredRow old = attempt.current(SystemTrees.ACCOUNTS, key);
    attempt.write(
        SystemTrees.ACCOUNTS,
        key,
        old == null ? null : old.value(),
        account == null ? null : AccountCodec.encode(account));
  }
}
