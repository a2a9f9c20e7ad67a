package io.rowlock.sql.parser;

import io.rowlock.sql.ast.AccountCommand;
import io.rowlock.sql.ast.AccountCommand.Level;
import io.rowlock.sql.ast.AccountCommand.Options;
import io.rowlock.sql.ast.AccountCommand.User;
import io.rowlock.sql.ast.AccountName;
import io.rowlock.sql.ast.Password;
import io.rowlock.sql.ast.QualifiedName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Accounts and privileges. */
record AccountParser(Tokens in) {
  private static final String GRANT_OPTION = "GRANT OPTION";
  private static final Options NO_OPTIONS = new Options(null, null);

  /** No privilege has a longer name, in words. */
  private static final int MAX_PRIVILEGE_WORDS = 3;

  private static final Map<String, String> UNSUPPORTED_OPTIONS =
      Map.of(
          "PASSWORD", "password policies",
          "FAILED_LOGIN_ATTEMPTS", "password policies",
          "PASSWORD_LOCK_TIME", "password policies",
          "RETAIN", "second passwords",
          "DISCARD", "second passwords",
          "REPLACE", "REPLACE of the current password",
          "WITH", "resource limits",
          "DEFAULT", "roles",
          "COMMENT", "account attributes",
          "ATTRIBUTE", "account attributes");

  AccountCommand command() {
    if (in.accept("CREATE", "USER")) {
      boolean ifNotExists = in.ifNotExists();
      return new AccountCommand.CreateUsers(
          in.commaSeparated(() -> user(account())), ifNotExists, options());
    }
    if (in.accept("ALTER", "USER")) {
      boolean ifExists = in.ifExists();
      return new AccountCommand.AlterUsers(
          in.commaSeparated(() -> user(accountOrCurrent())), ifExists, options());
    }
    if (in.accept("DROP", "USER")) {
      boolean ifExists = in.ifExists();
      return new AccountCommand.DropUsers(accounts(), ifExists);
    }
    if (in.accept("GRANT")) {
      return grant();
    }
    if (in.accept("REVOKE")) {
      return revoke();
    }
    throw Tokens.unsupported("RENAME USER");
  }

  /** What follows the {@code SET} of {@code SET PASSWORD}. */
  AccountCommand setPassword() {
    in.expect("PASSWORD");
    AccountName account = in.accept("FOR") ? accountOrCurrent() : null;
    in.refuse("random passwords", "TO", "RANDOM");
    in.expect("=");
    User user = new User(account, null, new Password(in.string()));
    in.refuse(UNSUPPORTED_OPTIONS);
    return new AccountCommand.AlterUsers(List.of(user), false, NO_OPTIONS);
  }

  /** Null stands for the current user. */
  @Nullable AccountName accountOrCurrent() {
    if (in.accept("CURRENT_USER")) {
      in.accept("(", ")");
      return null;
    }
    return in.accept("USER", "(", ")") ? null : account();
  }

  private AccountName account() {
    String user = in.at(Token.Kind.STRING) ? in.string() : in.identifier();
    return new AccountName(
        user, in.at(Token.Kind.AT_NAME) ? in.next().text().toLowerCase(Locale.ROOT) : "%");
  }

  private List<AccountName> accounts() {
    return in.commaSeparated(this::account);
  }

  private User user(@Nullable AccountName account) {
    if (in.thin() && in.accept("WITH", "PASSWORD")) {
      return new User(account, null, new Password(in.string()));
    }
    if (!in.accept("IDENTIFIED")) {
      return new User(account, null, null);
    }
    String plugin = in.accept("WITH") ? in.wordOrString().toLowerCase(Locale.ROOT) : null;
    in.refuse("passwords given as hashes", "AS");
    in.refuse("random passwords", "BY", "RANDOM");
    if (plugin != null && !in.at("BY")) {
      return new User(account, plugin, null);
    }
    in.expect("BY");
    return new User(account, plugin, new Password(in.string()));
  }

  private Options options() {
    Boolean requireTls = null;
    if (in.accept("REQUIRE")) {
      requireTls = in.at("SSL");
      if (!in.acceptAny("SSL", "NONE")) {
        throw Tokens.unsupported(
            "REQUIRE " + SyntaxError.excerpt(in.expect(Token.Kind.WORD).key()));
      }
    }
    Boolean locked = null;
    while (true) {
      if (in.accept("ACCOUNT")) {
        locked = in.at("LOCK");
        in.expectAny("LOCK", "UNLOCK");
      } else if (!in.accept("PASSWORD", "EXPIRE", "NEVER")
          && !in.accept("PASSWORD", "EXPIRE", "DEFAULT")) {
        in.refuse(UNSUPPORTED_OPTIONS);
        return new Options(requireTls, locked);
      }
    }
  }

  private AccountCommand grant() {
    List<String> privileges = in.commaSeparated(this::privilege);
    in.refuse("roles", "TO");
    Level level = level();
    in.expect("TO");
    List<AccountName> accounts = accounts();
    if (in.accept("WITH", "GRANT", "OPTION")) {
      privileges.add(GRANT_OPTION);
    }
    return new AccountCommand.Grant(privileges, level, accounts);
  }

  private AccountCommand revoke() {
    in.refuse("REVOKE IF EXISTS", "IF", "EXISTS");
    List<String> privileges = in.commaSeparated(this::privilege);
    if (privileges.equals(List.of("ALL", GRANT_OPTION)) && in.accept("FROM")) {
      return new AccountCommand.RevokeAll(accounts());
    }
    in.refuse("roles", "FROM");
    Level level = level();
    in.expect("FROM");
    return new AccountCommand.Revoke(privileges, level, accounts());
  }

  private String privilege() {
    if (in.accept("ALL")) {
      in.accept("PRIVILEGES");
      return "ALL";
    }
    in.refuse("proxy users", "PROXY");
    if (in.at(Token.Kind.STRING) || in.at(Token.Kind.QUOTED_NAME)) {
      throw Tokens.unsupported("roles");
    }
    List<String> words = new ArrayList<>();
    do {
      words.add(in.expect(Token.Kind.WORD).key());
    } while (words.size() < MAX_PRIVILEGE_WORDS
        && in.at(Token.Kind.WORD)
        && !in.at("ON")
        && !in.at("TO")
        && !in.at("FROM"));
    in.refuse("column privileges", "(");
    return String.join(" ", words);
  }

  private Level level() {
    in.expect("ON");
    if (in.at("PROCEDURE") || in.at("FUNCTION")) {
      throw Tokens.unsupported("routine privileges");
    }
    in.accept("TABLE");
    if (in.accept("*")) {
      return in.accept(".", "*") ? new Level.Server() : new Level.Schema(null);
    }
    QualifiedName name = in.qualifiedName();
    return name.schema() == null && in.accept(".", "*")
        ? new Level.Schema(name.name())
        : new Level.Table(name);
  }
}
